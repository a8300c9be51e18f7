package org.tanfit.rtim.steadystate;

import java.util.Arrays;
import org.tanfit.input.InputException;
import org.tanfit.statistics.Quantiles;

/** The statistics of noise that both estimators use. */
final class NoiseStatistics {
    /** The least standard deviation, as a share of its channel's: it gives exact data a regular covariance. */
    static final double RELATIVE_FLOOR = 1e-9;

    /** Added to the variances as a share, so that two channels with the same noise leave a regular covariance. */
    static final double VARIANCE_RIDGE = 1e-9;

    /** With fewer degrees of freedom no covariance is given: a variance is then uncertain by over 80 %. */
    static final int LEAST_NOISE_FREEDOM = 4;

    /** The end of the warning that the record does not show its noise. */
    static final String NO_COVARIANCE =
            "so the estimate has no covariance, and a fit takes the noise level from its own residual";

    /** The probability outside the 95 % intervals that a fit reports. */
    private static final double TAIL = 0.05;

    /** {@code 1.96^2}: what the square of Student's quantile tends to. */
    private static final double SQUARED_NORMAL_QUANTILE = Quantiles.ofSquares(1, Double.POSITIVE_INFINITY, TAIL);

    private NoiseStatistics() {}

    /** The factor on an estimated variance that makes a normal 95 % interval as wide as Student's. */
    static double studentFactor(double freedom) {
        return Quantiles.ofSquares(1, freedom, TAIL) / SQUARED_NORMAL_QUANTILE;
    }

    static double median(double[] values) {
        double[] sorted = values.clone();
        Arrays.sort(sorted);
        return sorted[sorted.length / 2];
    }

    static double meanSquare(double[] x, int from, int to) {
        return Arrays.stream(x, from, to).map(value -> value * value).sum() / (to - from);
    }

    /** The mean square about the mean. */
    static double variance(double[] x) {
        double mean = Arrays.stream(x).map(value -> value - x[0]).average().orElseThrow();
        return Arrays.stream(x)
                .map(value -> (value - x[0] - mean) * (value - x[0] - mean))
                .average()
                .orElseThrow();
    }

    /** The least variance of a coefficient of each output. A silent output takes that of the largest. */
    static double[] varianceFloors(double[][] outputs) {
        double[] squares = Arrays.stream(outputs)
                .mapToDouble(y ->
                        RELATIVE_FLOOR * RELATIVE_FLOOR * (variance(y) + RELATIVE_FLOOR * meanSquare(y, 0, y.length)))
                .toArray();
        double largest = Arrays.stream(squares).max().orElseThrow();
        if (largest == 0) {
            throw new InputException("the output is zero throughout; check the columns that were read");
        }
        return Arrays.stream(squares)
                .map(square -> square > 0 ? square : largest)
                .toArray();
    }

    /**
     * With several inputs, a sample shows H along one direction only, while their noise acts along all. Taking the
     * other directions to have the same gain, in units of each input's power, this gives the factor that turns an
     * output's squared amplitude into the variance that the inputs add to it.
     */
    static double inputNoiseRatio(double[] noise, double[] squaredAmplitudes, double[] power) {
        double disturbance = 0;
        double signal = 0;
        for (int j = 0; j < power.length; j++) {
            disturbance += power[j] > 0 ? noise[j] / power[j] : 0;
            signal += power[j] > 0 ? squaredAmplitudes[j] / power[j] : 0;
        }
        return signal > 0 ? disturbance / signal : 0;
    }
}
