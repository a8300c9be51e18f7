/** Results as JSON and CSV, for the command alone. */
package org.tanfit.formats.results;
