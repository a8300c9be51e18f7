/** The groups of options that commands share, and the set-up that they resolve to. */
package org.tanfit.cli.option;
