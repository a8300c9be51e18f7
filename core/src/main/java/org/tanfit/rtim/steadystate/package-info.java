/**
 * Estimates an RTIM and its covariance from a time record in steady state. It is not part of the API. Start at {@code
 * RegressionEstimator} (known signals, at any times) or {@code PeriodicEstimator} (whole periods of even samples).
 */
package org.tanfit.rtim.steadystate;
