/** The commands, their shared options, and text output. */
package org.tanfit.cli;
