package org.tanfit.rtim.steadystate;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.tanfit.linalg.Complex;

/**
 * The sample covariance {@code E[a conj(b)]} of the noise on the channels' mean spectra, pooled over neighbouring
 * lines: the nonparametric noise model of Pintelon and Schoukens, System Identification: A Frequency Domain Approach
 * (2012).
 */
final class SpectralNoise {
    /** The complex degrees of freedom that a pool aims at. They give a variance to 18 %, over a narrow band. */
    static final int POOLED_FREEDOM = 32;

    private final int channels;
    private final int[] lines;

    /** The complex degrees of freedom at each line. */
    private final int freedom;

    /** For each pair of channels and each line, the real part at or below the diagonal and the imaginary above it. */
    private final double[][] products;

    private SpectralNoise(int channels, int[] lines, int freedom) {
        this.channels = channels;
        this.lines = lines;
        this.freedom = freedom;
        products = new double[channels * channels][lines.length];
    }

    /** An estimate from no line, for a record that does not show its noise. */
    static SpectralNoise none() {
        return new SpectralNoise(0, new int[0], 0);
    }

    /** From the differences of each period from the mean period. Empty for a single period. */
    static SpectralNoise betweenPeriods(double[][] residuals, int period, Fft fft) {
        int periods = residuals[0].length / period;
        int[] lines = IntStream.range(1, periods == 1 ? 0 : (period + 1) / 2).toArray();
        SpectralNoise noise = new SpectralNoise(residuals.length, lines, periods - 1);
        for (int start = 0; periods > 1 && start < periods * period; start += period) {
            int from = start;
            noise.add(
                    Arrays.stream(residuals)
                            .map(x -> fft.amplitudes(Arrays.copyOfRange(x, from, from + period)))
                            .toArray(double[][][]::new),
                    1 / (periods * (periods - 1.0)));
        }
        return noise;
    }

    /** From the lines that are not excited. These show rounding and distortion too, which repeat in every period. */
    static SpectralNoise atIdleLines(double[][][] spectra, int[] excited) {
        int[] lines = IntStream.range(1, spectra[0][0].length)
                .filter(k -> Arrays.binarySearch(excited, k) < 0)
                .toArray();
        SpectralNoise noise = new SpectralNoise(spectra.length, lines, 1);
        noise.add(spectra, 1);
        return noise;
    }

    private void add(double[][][] spectra, double weight) {
        for (int c = 0; c < channels; c++) {
            for (int d = 0; d < channels; d++) {
                double[][] a = spectra[c];
                double[][] b = spectra[d];
                double[] sums = products[c * channels + d];
                for (int i = 0; i < lines.length; i++) {
                    int k = lines[i];
                    sums[i] += weight
                            * (c >= d ? a[0][k] * b[0][k] + a[1][k] * b[1][k] : a[1][k] * b[0][k] - a[0][k] * b[1][k]);
                }
            }
        }
    }

    boolean isEmpty() {
        return lines.length == 0;
    }

    /** The real degrees of freedom of each pool. */
    int pooledFreedom() {
        return 2 * width() * freedom;
    }

    /** The number of lines in a pool. */
    private int width() {
        return isEmpty() ? 0 : Math.min(lines.length, (POOLED_FREEDOM + freedom - 1) / freedom);
    }

    /** The nearest lines that give {@link #POOLED_FREEDOM}, or all there are. */
    Pool near(int line) {
        int found = Arrays.binarySearch(lines, line);
        int from = found < 0 ? -found - 1 : found;
        int to = from;
        while (to - from < width()) {
            if (from == 0 || (to < lines.length && lines[to] - line <= line - lines[from - 1])) {
                to++;
            } else {
                from--;
            }
        }
        return new Pool(from, to);
    }

    /** A run of lines. */
    final class Pool {
        private final int from;
        private final int to;

        private Pool(int from, int to) {
            this.from = from;
            this.to = to;
        }

        /** How far the farthest of them is from a line. */
        int farthestFrom(int line) {
            return Math.max(line - lines[from], lines[to - 1] - line);
        }

        /** The covariance of two channels. */
        Complex get(int c, int d) {
            return new Complex(
                    mean(Math.max(c, d) * channels + Math.min(c, d)),
                    c == d ? 0 : Math.signum(d - c) * mean(Math.min(c, d) * channels + Math.max(c, d)));
        }

        private double mean(int pair) {
            double sum = 0;
            for (int i = from; i < to; i++) {
                sum += products[pair][i];
            }
            return sum / (to - from);
        }
    }
}
