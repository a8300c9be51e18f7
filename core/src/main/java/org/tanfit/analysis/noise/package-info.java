/** Tests of a fit's residuals: which noise they show, which samples are outliers, and which parts the model misses. */
package org.tanfit.analysis.noise;
