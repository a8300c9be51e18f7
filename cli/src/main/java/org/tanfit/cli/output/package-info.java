/** Results as text, JSON and CSV, and the terminal and files to which they go. */
package org.tanfit.cli.output;
