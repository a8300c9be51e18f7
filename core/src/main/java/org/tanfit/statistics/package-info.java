/** Distributions and statistical tests. */
package org.tanfit.statistics;
