/** The subcommands, and the fitting of files that they drive. */
package org.tanfit.cli.command;
