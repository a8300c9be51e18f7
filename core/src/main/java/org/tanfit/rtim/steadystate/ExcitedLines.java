package org.tanfit.rtim.steadystate;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.stream.IntStream;
import org.tanfit.linalg.Complex;

/**
 * Finds the lines (the bins of the DFT) that a periodic input excites. A spectrum is two arrays: its real and its
 * imaginary parts.
 */
final class ExcitedLines {
    /**
     * The power of noise at a line is exponentially distributed, so it passes {@code ln(lines) + this} times its mean
     * at some line with a chance of about {@code exp(-this)}: once in 3,000 records.
     */
    private static final double FALSE_ALARM_EXPONENT = 8;

    /** 40 dB below the strongest line; a generator's distortion is usually weaker. */
    private static final double STRONG_POWER = 1e-4;

    /** 100 dB below the strongest line, which is beyond the range of a 16-bit converter. */
    private static final double WEAKEST_POWER = 1e-10;

    /** A weak line that is 20 dB above its neighbours is a tone, and no part of a floor of distortion. */
    private static final double ISOLATED_POWER = 100;

    /**
     * The relative change of the response between two lines below which it counts as smooth; noise does so once in
     * forty.
     */
    private static final double SMOOTH_CHANGE = 0.3;

    /** The lines on each side that a weak line is compared with: few enough for the floor to be flat. */
    private static final int NEIGHBOUR_LINES = 16;

    /**
     * Raises the threshold where the noise is itself an estimate, by about three of that estimate's standard errors.
     */
    private static final double ESTIMATED_NOISE_MARGIN = 1.5;

    /** Even a dense multisine is taken to leave one line in this many unexcited. */
    private static final int QUIET_ONE_IN = 10;

    /** The median of the unexcited lines hardly depends on the threshold, so a few rounds settle it. */
    private static final int FLOOR_ROUNDS = 3;

    /** Only this many of the strongest lines that were passed over are tested: a weak input shows there first. */
    private static final int TESTED_LINES = 32;

    /** Fewer tested lines count as this many, so that one or two chance hits decide nothing. */
    private static final int LEAST_TESTED_LINES = 10;

    /** A third of the lines decides a vote: far more than chance gives, and other tones may fill the rest. */
    private static final int ONE_IN = 3;

    private ExcitedLines() {}

    static double power(double[][] spectrum, int line) {
        return spectrum[0][line] * spectrum[0][line] + spectrum[1][line] * spectrum[1][line];
    }

    /**
     * The lines that stand out of the noise in some input, and are either within 40 dB of its strongest line or 20 dB
     * above their neighbours. The second rule keeps out the input's distortion, which repeats but drowns in the
     * output's.
     */
    static int[] excited(double[][][] spectra, double[][] inputs, SpectralNoise noise, boolean broadband) {
        BitSet excited = new BitSet();
        for (int j = 0; j < inputs.length; j++) {
            double[][] spectrum = spectra[j];
            double[] powers = IntStream.range(1, spectrum[0].length)
                    .mapToDouble(k -> power(spectrum, k))
                    .toArray();
            double top = Arrays.stream(powers).max().orElseThrow();
            double least = Math.max(
                    WEAKEST_POWER * top,
                    NoiseStatistics.RELATIVE_FLOOR
                            * NoiseStatistics.RELATIVE_FLOOR
                            * NoiseStatistics.variance(inputs[j]));
            double threshold = Math.log(powers.length) + FALSE_ALARM_EXPONENT;
            double noiseFloor = noise.isEmpty() && !broadband ? noiseFloor(powers, threshold, top) : 0;
            for (int k = 0; k < powers.length; k++) {
                if (powers[k] > Math.max(least, threshold * noiseFloor)
                        && (powers[k] >= STRONG_POWER * top || isIsolated(powers, k))
                        && (noise.isEmpty()
                                || powers[k]
                                        > ESTIMATED_NOISE_MARGIN
                                                * threshold
                                                * noise.near(k + 1).get(j, j).re())) {
                    excited.set(k + 1);
                }
            }
        }
        return excited.stream().toArray();
    }

    /**
     * The mean power of a line that holds only noise, which is exponentially distributed: first from the lowest tenth,
     * then from the median of the lines that this leaves. It is 0 if no line stands out, as then all are excited.
     */
    private static double noiseFloor(double[] powers, double threshold, double top) {
        double[] sorted = powers.clone();
        Arrays.sort(sorted);
        double noiseFloor = sorted[sorted.length / QUIET_ONE_IN] / -Math.log(1 - 1.0 / QUIET_ONE_IN);
        for (int round = 0; round < FLOOR_ROUNDS; round++) {
            double limit = threshold * noiseFloor;
            noiseFloor = sorted[
                            (int) Arrays.stream(sorted)
                                            .filter(power -> power <= limit)
                                            .count()
                                    / 2]
                    / Math.log(2);
        }
        return top > threshold * noiseFloor ? noiseFloor : 0;
    }

    /**
     * Whether the lines that were passed over hold a weak input rather than noise, as those of a square wave or a chirp
     * do. Then an output over an input changes little from a line to the next.
     */
    static boolean isBroadband(double[][][] spectra, int inputs, int[] excited) {
        return IntStream.range(0, inputs).anyMatch(j -> {
            int[] strongest = IntStream.range(2, spectra[j][0].length)
                    .filter(k -> Arrays.binarySearch(excited, k) < 0)
                    .boxed()
                    .sorted(Comparator.comparingDouble(k -> -power(spectra[j], k)))
                    .limit(TESTED_LINES)
                    .mapToInt(k -> k)
                    .toArray();
            return IntStream.range(inputs, spectra.length)
                    .anyMatch(c -> ONE_IN
                                    * Arrays.stream(strongest)
                                            .filter(k -> responseIsSmooth(spectra[j], spectra[c], k))
                                            .count()
                            > Math.max(strongest.length, LEAST_TESTED_LINES));
        });
    }

    /** Whether output over input is nearly the same at this line and the one before; written without a division. */
    private static boolean responseIsSmooth(double[][] input, double[][] output, int line) {
        Complex here = amplitude(output, line).times(amplitude(input, line - 1));
        Complex before = amplitude(output, line - 1).times(amplitude(input, line));
        return here.minus(before).abs() < SMOOTH_CHANGE * before.abs();
    }

    static Complex amplitude(double[][] spectrum, int line) {
        return new Complex(spectrum[0][line], spectrum[1][line]);
    }

    private static boolean isIsolated(double[] powers, int k) {
        int from = Math.max(0, k - NEIGHBOUR_LINES);
        int to = Math.min(powers.length, k + NEIGHBOUR_LINES + 1);
        int below = 0;
        for (int i = from; i < to; i++) {
            below += ISOLATED_POWER * powers[i] < powers[k] ? 1 : 0;
        }
        return ONE_IN * below >= to - from;
    }
}
