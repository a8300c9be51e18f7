/** Residual blocks: what lies between a data set and the sum of squares that solvers minimise. */
package org.tanfit.recovery.residual;
