package org.tanfit.analysis.fit;

import java.util.List;
import org.tanfit.analysis.Interval;
import org.tanfit.linalg.Matrix;
import org.tanfit.recovery.Optimum;

/**
 * What a {@code Solution} shows.
 *
 * @param enclosure the range of each parameter that a proof left to it; empty without a certificate
 */
public record FittedSolution(
        Optimum optimum, List<ParameterEstimate> estimates, Matrix covariance, List<Interval> enclosure) {}
