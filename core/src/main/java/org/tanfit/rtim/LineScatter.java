package org.tanfit.rtim;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.tanfit.linalg.Complex;

/** The covariance {@code E[a conj(b)]} of the channels' mean spectra, as some lines show it, pooled near a line. */
final class LineScatter {
    private final int channels;
    private final int[] lines;

    /** The complex degrees of freedom at each line. */
    private final int freedom;

    /** For each pair of channels and each line, the real part at or below the diagonal and the imaginary above it. */
    private final double[][] products;

    private LineScatter(int channels, int[] lines, int freedom) {
        this.channels = channels;
        this.lines = lines;
        this.freedom = freedom;
        products = new double[channels * channels][lines.length];
    }

    /** From no line. */
    static LineScatter none() {
        return new LineScatter(0, new int[0], 0);
    }

    /** From what each period differs from the mean period. Empty for a single period. */
    static LineScatter between(double[][] residuals, int period, Fourier fourier) {
        int periods = residuals[0].length / period;
        int[] lines = IntStream.range(1, periods == 1 ? 0 : (period + 1) / 2).toArray();
        LineScatter scatter = new LineScatter(residuals.length, lines, periods - 1);
        for (int start = 0; periods > 1 && start < periods * period; start += period) {
            int from = start;
            scatter.add(
                    Arrays.stream(residuals)
                            .map(x -> fourier.amplitudes(Arrays.copyOfRange(x, from, from + period)))
                            .toArray(double[][][]::new),
                    1 / (periods * (periods - 1.0)));
        }
        return scatter;
    }

    /** From the lines that are not excited. These show rounding and distortion too, which repeat in every period. */
    static LineScatter idle(double[][][] spectra, int[] excited) {
        int[] lines = IntStream.range(1, spectra[0][0].length)
                .filter(k -> Arrays.binarySearch(excited, k) < 0)
                .toArray();
        LineScatter scatter = new LineScatter(spectra.length, lines, 1);
        scatter.add(spectra, 1);
        return scatter;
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

    /** The real degrees of freedom of each pool that is asked for this many complex ones. */
    int freedom(int wanted) {
        return 2 * width(wanted) * freedom;
    }

    private int width(int wanted) {
        return isEmpty() ? 0 : Math.min(lines.length, (wanted + freedom - 1) / freedom);
    }

    /** The nearest lines that give the wanted degrees of freedom, or all there are. */
    Pool near(int line, int wanted) {
        int found = Arrays.binarySearch(lines, line);
        int from = found < 0 ? -found - 1 : found;
        int to = from;
        while (to - from < width(wanted)) {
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
        int reach(int line) {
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
