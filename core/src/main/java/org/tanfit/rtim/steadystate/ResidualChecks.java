package org.tanfit.rtim.steadystate;

import java.util.Optional;
import java.util.stream.IntStream;
import org.tanfit.input.shared.Words;

/** Tests of the residuals of a record, in the order of time, and the warnings that they lead to. */
final class ResidualChecks {
    /** Noise on a measured input is seldom this share of its power (-13 dB); a missing tone is the likelier cause. */
    private static final double MOST_UNEXPLAINED_INPUT = 0.05;

    /** Up to this share of a variance, an approximation that is half wrong moves an error bar by only 5 %. */
    private static final double MOST_INPUT_NOISE_SHARE = 0.2;

    /** White noise passes this many standard errors, of {@code 1 / sqrt(n)} each, once in 16,000 records. */
    private static final double AUTOCORRELATION_SIGMAS = 4;

    /**
     * The least ratio of early to late power that counts as a transient, so that a slow change of the noise's level
     * does not.
     */
    private static final double TRANSIENT_RATIO_WHITE = 3;

    /** The same for correlated noise, whose power over a stretch scatters far more: twice the amplitude. */
    private static final double TRANSIENT_RATIO_COLOURED = 12;

    /**
     * The standard errors, of {@code sqrt(2 / length)} each, by which a stretch's power must stand out. It is high
     * because every stretch of every output is tested.
     */
    private static final double TRANSIENT_SIGMAS = 6;

    /** Added over the length: the power of a few samples is chi-squared, with a far longer tail than a normal one. */
    private static final double SHORT_STRETCH_MARGIN = 20;

    /** The length of the first stretch; in fewer samples one outlier would pass for a transient. */
    private static final int FIRST_STRETCH = 4;

    /** In a shorter record the later half is too short to give the level of the noise. */
    private static final int LEAST_TRANSIENT_SAMPLES = 24;

    private ResidualChecks() {}

    /** Whether the autocorrelation at lag one, from a sample on, is beyond what white noise gives (Bartlett, 1946). */
    static boolean isAutocorrelated(double[] residual, int from) {
        int n = residual.length - from;
        double product = IntStream.range(from + 1, residual.length)
                .mapToDouble(k -> residual[k - 1] * residual[k])
                .sum();
        return Math.abs(product)
                > AUTOCORRELATION_SIGMAS * Math.sqrt(n) * NoiseStatistics.meanSquare(residual, from, residual.length);
    }

    /** Warns if the fit leaves much of an input unexplained. */
    static Optional<String> unexplainedInput(SampledSignals record, double[][] residuals, String cure) {
        double share = IntStream.range(0, record.inputs())
                .filter(j -> NoiseStatistics.variance(record.u()[j]) > 0)
                .mapToDouble(j -> NoiseStatistics.variance(residuals[j]) / NoiseStatistics.variance(record.u()[j]))
                .min()
                .orElse(0);
        return share > MOST_UNEXPLAINED_INPUT ? Optional.of(unexplainedInput(share, cure)) : Optional.empty();
    }

    static String unexplainedInput(double share, String cure) {
        return Math.round(100 * share) + " % of the input's power is not explained; unless it is noise, " + cure;
    }

    /**
     * Warns if an output's residual is much larger at the start than later. The residuals are those of the record's
     * last samples.
     */
    static Optional<String> transientInOutput(SampledSignals record, double[][] residuals) {
        double[] varianceFloors = NoiseStatistics.varianceFloors(record.y());
        int n = residuals[0].length;
        int end = IntStream.range(0, record.outputs())
                .map(i -> transientEnd(residuals[record.inputs() + i], varianceFloors[i]))
                .max()
                .orElseThrow();
        if (end == 0) {
            return Optional.empty();
        }
        // Twice as long as it stands out, since it goes on below the noise; but half the record at most.
        double seconds = record.t()[record.size() - n + Math.min(2 * end, n / 2)] - record.t()[0];
        return Optional.of("a transient remains: the output is not in steady state at the start; skip about "
                + Words.rounded(seconds, 2) + " s more (--skip)");
    }

    /**
     * The sample at which a transient ends, or 0 if there is none. The power of stretches of doubling length is
     * compared with that of the later half, and with that of the like stretch at the end: a wrong frequency leaves
     * large residuals at both ends, a transient only at the start.
     */
    private static int transientEnd(double[] residual, double floor) {
        int n = residual.length;
        double late = Math.max(floor, NoiseStatistics.meanSquare(residual, n / 2, n));
        double least = isAutocorrelated(residual, n / 2) ? TRANSIENT_RATIO_COLOURED : TRANSIENT_RATIO_WHITE;
        int end = 0;
        for (int from = 0, to = FIRST_STRETCH; to <= n / 2 && n >= LEAST_TRANSIENT_SAMPLES; from = to, to *= 2) {
            double length = to - from;
            double limit =
                    Math.max(least, 1 + TRANSIENT_SIGMAS * Math.sqrt(2 / length) + SHORT_STRETCH_MARGIN / length);
            double early = NoiseStatistics.meanSquare(residual, from, to);
            if (early > limit * late
                    && early > TRANSIENT_RATIO_WHITE * NoiseStatistics.meanSquare(residual, n - to, n - from)) {
                end = to;
            }
        }
        return end;
    }

    /** Warns if the approximation of {@link NoiseStatistics#inputNoiseRatio} makes up this much of the variance. */
    static Optional<String> noisyInputs(double share) {
        return share > MOST_INPUT_NOISE_SHARE
                ? Optional.of("noise on the measured inputs makes up about " + Math.round(100 * share)
                        + " % of the variance; with several inputs that part, and so the error bars, are approximate")
                : Optional.empty();
    }
}
