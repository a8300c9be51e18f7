package org.tanfit.analysis.design;

import java.util.List;
import org.tanfit.linalg.Complex;
import org.tanfit.rtim.Rtim;

/**
 * A design, and the errors that it predicts.
 *
 * @param points the values of s, by rising frequency
 * @param directions the complex amplitude of each input, for each point
 * @param even the errors with as many evenly spaced points
 * @param logarithmic whether spacing is measured in the logarithm of the frequency
 */
public record DesignResult(
        Rtim experiment,
        List<Complex> points,
        List<List<Complex>> directions,
        Errors errors,
        Errors even,
        boolean logarithmic,
        List<String> warnings) {
    /**
     * Relative standard errors at unit noise, as geometric means over the scenarios.
     *
     * @param criterion the root of their sum of squares
     */
    public record Errors(double criterion, List<Double> parameters) {}
}
