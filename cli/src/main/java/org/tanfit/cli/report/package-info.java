/** Results as self-contained HTML pages, with their figures as inline SVG. Not exported. */
package org.tanfit.cli.report;
