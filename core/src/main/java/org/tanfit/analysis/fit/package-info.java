/** From a solver's candidates to solutions, intervals, a verdict and warnings. */
package org.tanfit.analysis.fit;
