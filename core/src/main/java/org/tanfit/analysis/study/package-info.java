/** The parts of a Monte Carlo study: draws of noise, single fits, and bins for the tables. */
package org.tanfit.analysis.study;
