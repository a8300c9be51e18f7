package org.tanfit.rtim;

import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;
import org.hipparchus.distribution.continuous.TDistribution;
import org.tanfit.input.InputException;
import org.tanfit.input.shared.Words;

/** What the residuals of a record, in the order of time, say of its noise; shared by both estimators. */
final class Noise {
    /** No estimate is taken to be better than this share of its channel's size, which rounding allows. */
    static final double FLOOR = 1e-9;

    /** Added to the variances as a share, so that two channels with the same noise leave a regular covariance. */
    static final double RIDGE = 1e-9;

    /** With fewer degrees of freedom the noise is not stated. */
    static final int LEAST_FREEDOM = 4;

    static final String UNKNOWN =
            "so the estimate has no covariance, and a fit takes the noise level from its own residual";

    private static final double NORMAL_QUANTILE = 1.959963984540054;
    private static final double UNEXPLAINED = 0.05;
    private static final double INPUT_SHARE = 0.2;

    private Noise() {}

    /** The factor on an estimated variance that makes a normal 95 % interval as wide as Student's. */
    static double caution(double freedom) {
        return Math.pow(new TDistribution(freedom).inverseCumulativeProbability(0.975) / NORMAL_QUANTILE, 2);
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
    static double[] floors(double[][] outputs) {
        double[] squares = Arrays.stream(outputs)
                .mapToDouble(y -> FLOOR * FLOOR * (variance(y) + FLOOR * meanSquare(y, 0, y.length)))
                .toArray();
        double largest = Arrays.stream(squares).max().orElseThrow();
        if (largest == 0) {
            throw new InputException("the output is zero throughout; check the columns that were read");
        }
        return Arrays.stream(squares)
                .map(square -> square > 0 ? square : largest)
                .toArray();
    }

    /** Whether neighbouring residuals are correlated beyond chance, from a sample on. */
    static boolean coloured(double[] residual, int from) {
        int n = residual.length - from;
        double product = IntStream.range(from + 1, residual.length)
                .mapToDouble(k -> residual[k - 1] * residual[k])
                .sum();
        return Math.abs(product) > 4 * Math.sqrt(n) * meanSquare(residual, from, residual.length);
    }

    /** Warns if the fit leaves much of an input unexplained. */
    static Optional<String> unexplained(TimeRecord record, double[][] residuals, String cure) {
        double share = IntStream.range(0, record.inputs())
                .filter(j -> variance(record.u[j]) > 0)
                .mapToDouble(j -> variance(residuals[j]) / variance(record.u[j]))
                .min()
                .orElse(0);
        return share > UNEXPLAINED ? Optional.of(unexplained(share, cure)) : Optional.empty();
    }

    static String unexplained(double share, String cure) {
        return Math.round(100 * share) + " % of the input's power is not explained; unless it is noise, " + cure;
    }

    /** Warns if an output's residual is much larger at the start than later. The times may begin before the residuals. */
    static Optional<String> transientPart(TimeRecord record, double[][] residuals) {
        double[] floors = floors(record.y);
        int n = residuals[0].length;
        int end = IntStream.range(0, record.outputs())
                .map(i -> transientEnd(residuals[record.inputs() + i], floors[i]))
                .max()
                .orElseThrow();
        if (end == 0) {
            return Optional.empty();
        }
        double seconds = record.t[record.size() - n + Math.min(2 * end, n / 2)] - record.t[0];
        return Optional.of("a transient remains: the output is not in steady state at the start; skip about "
                + Words.rounded(seconds, 2) + " s more (--skip)");
    }

    /** Compares stretches of doubling length with the later half and with their mirror image; 0 if none stands out. */
    private static int transientEnd(double[] residual, double floor) {
        int n = residual.length;
        double late = Math.max(floor, meanSquare(residual, n / 2, n));
        double least = coloured(residual, n / 2) ? 12 : 3;
        int end = 0;
        for (int from = 0, to = 4; to <= n / 2 && n >= 24; from = to, to *= 2) {
            double length = to - from;
            double limit = Math.max(least, 1 + 6 * Math.sqrt(2 / length) + 20 / length);
            double early = meanSquare(residual, from, to);
            if (early > limit * late && early > 3 * meanSquare(residual, n - to, n - from)) {
                end = to;
            }
        }
        return end;
    }

    /**
     * With several inputs, a sample shows H along one direction only, while their noise acts along all. Taking the
     * other directions to have the same gain, in units of each input's power, this gives the factor that turns an
     * output's squared amplitude into the variance that the inputs add to it.
     */
    static double inputShare(double[] noise, double[] squaredAmplitudes, double[] power) {
        double disturbance = 0;
        double signal = 0;
        for (int j = 0; j < power.length; j++) {
            disturbance += power[j] > 0 ? noise[j] / power[j] : 0;
            signal += power[j] > 0 ? squaredAmplitudes[j] / power[j] : 0;
        }
        return signal > 0 ? disturbance / signal : 0;
    }

    /** Warns if that approximation carries weight, given the mean share of the variance that it makes up. */
    static Optional<String> noisyInputs(double share) {
        return share > INPUT_SHARE
                ? Optional.of("noise on the measured inputs makes up about " + Math.round(100 * share)
                        + " % of the variance; with several inputs that part, and so the error bars, are approximate")
                : Optional.empty();
    }
}
