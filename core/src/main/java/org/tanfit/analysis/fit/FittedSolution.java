package org.tanfit.analysis.fit;

import java.util.List;
import org.tanfit.analysis.Interval;
import org.tanfit.linalg.Matrix;
import org.tanfit.recovery.Optimum;

/**
 * What a {@code Solution} shows.
 *
 * @param combinations what the data fix of its undetermined parameters
 * @param relabelled whether it is an earlier solution under other labels
 * @param enclosure the range of each parameter that a proof left to it; empty without a certificate
 */
public record FittedSolution(
        Optimum optimum,
        List<ParameterEstimate> estimates,
        Matrix covariance,
        List<FixedCombination> combinations,
        List<ParameterEstimate> derived,
        boolean relabelled,
        List<Interval> enclosure) {
    FittedSolution enclosedIn(List<Interval> box) {
        return new FittedSolution(optimum, estimates, covariance, combinations, derived, relabelled, box);
    }
}
