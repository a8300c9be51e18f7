package org.tanfit.rtim;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.stream.IntStream;
import org.tanfit.linalg.Complex;

/** Finds the lines that a periodic input excites. A spectrum is its real and its imaginary parts. */
final class Lines {
    /** Noise passes the threshold at some line with a chance of about exp(-this). */
    private static final double RARITY = 8;

    private static final double STRONG = 1e-4;
    private static final double WEAKEST = 1e-10;
    private static final double ISOLATED = 100;
    private static final double SMOOTH = 0.3;
    private static final int NEIGHBOURS = 16;
    private static final int NOISE_FREEDOM = 32;
    private static final int FEW_LINES = 10;

    private Lines() {}

    static double power(double[][] spectrum, int line) {
        return spectrum[0][line] * spectrum[0][line] + spectrum[1][line] * spectrum[1][line];
    }

    /**
     * The lines that stand out of the noise in some input, and are either within 40 dB of its strongest line or 20 dB
     * above their neighbours. The second rule keeps out the input's distortion, which repeats but drowns in the output's.
     */
    static int[] excited(double[][][] spectra, double[][] inputs, LineScatter scatter, boolean broadband) {
        BitSet excited = new BitSet();
        for (int j = 0; j < inputs.length; j++) {
            double[][] spectrum = spectra[j];
            double[] powers = IntStream.range(1, spectrum[0].length)
                    .mapToDouble(k -> power(spectrum, k))
                    .toArray();
            double top = Arrays.stream(powers).max().orElseThrow();
            double least = Math.max(WEAKEST * top, Noise.FLOOR * Noise.FLOOR * Noise.variance(inputs[j]));
            double factor = Math.log(powers.length) + RARITY;
            double floor = scatter.isEmpty() && !broadband ? floor(powers, factor, top) : 0;
            for (int k = 0; k < powers.length; k++) {
                if (powers[k] > Math.max(least, factor * floor)
                        && (powers[k] >= STRONG * top || isolated(powers, k))
                        && (scatter.isEmpty()
                                || powers[k]
                                        > 1.5
                                                * factor
                                                * scatter.near(k + 1, NOISE_FREEDOM)
                                                        .get(j, j)
                                                        .re())) {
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
    private static double floor(double[] powers, double factor, double top) {
        double[] sorted = powers.clone();
        Arrays.sort(sorted);
        double floor = sorted[sorted.length / FEW_LINES] / -Math.log(0.9);
        for (int round = 0; round < 3; round++) {
            double limit = factor * floor;
            floor = sorted[
                            (int) Arrays.stream(sorted)
                                            .filter(power -> power <= limit)
                                            .count()
                                    / 2]
                    / Math.log(2);
        }
        return top > factor * floor ? floor : 0;
    }

    /**
     * Whether the lines that were passed over hold a weak input rather than noise, as those of a square wave or a chirp
     * do. Then an output over an input changes little from a line to the next, which noise does once in forty.
     */
    static boolean broadband(double[][][] spectra, int inputs, int[] excited) {
        return IntStream.range(0, inputs).anyMatch(j -> {
            int[] strongest = IntStream.range(2, spectra[j][0].length)
                    .filter(k -> Arrays.binarySearch(excited, k) < 0)
                    .boxed()
                    .sorted(Comparator.comparingDouble(k -> -power(spectra[j], k)))
                    .limit(NOISE_FREEDOM)
                    .mapToInt(k -> k)
                    .toArray();
            return IntStream.range(inputs, spectra.length)
                    .anyMatch(c -> 3
                                    * Arrays.stream(strongest)
                                            .filter(k -> follows(spectra[j], spectra[c], k))
                                            .count()
                            > Math.max(strongest.length, FEW_LINES));
        });
    }

    private static boolean follows(double[][] input, double[][] output, int line) {
        Complex here = amplitude(output, line).times(amplitude(input, line - 1));
        Complex before = amplitude(output, line - 1).times(amplitude(input, line));
        return here.minus(before).abs() < SMOOTH * before.abs();
    }

    static Complex amplitude(double[][] spectrum, int line) {
        return new Complex(spectrum[0][line], spectrum[1][line]);
    }

    private static boolean isolated(double[] powers, int k) {
        int from = Math.max(0, k - NEIGHBOURS);
        int to = Math.min(powers.length, k + NEIGHBOURS + 1);
        int below = 0;
        for (int i = from; i < to; i++) {
            below += ISOLATED * powers[i] < powers[k] ? 1 : 0;
        }
        return 3 * below >= to - from;
    }
}
