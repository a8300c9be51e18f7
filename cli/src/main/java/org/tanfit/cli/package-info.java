/**
 * The entry points. Each package below uses only those after it: {@code command}, {@code option}, {@code output},
 * {@code report}.
 */
package org.tanfit.cli;
