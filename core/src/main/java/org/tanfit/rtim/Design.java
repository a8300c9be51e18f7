package org.tanfit.rtim;

import java.util.Arrays;
import java.util.List;

/**
 * The matrix Phi whose row k holds all signals at time k. It is never stored: each product makes it anew, a strip of
 * rows at a time, so memory does not grow with the record.
 */
final class Design {
    /** Takes {@code count} rows from {@code from} on, as one array for each column. */
    @FunctionalInterface
    interface Visitor {
        void visit(int from, int count, double[][] strip);
    }

    private static final int STRIP = 128;

    final List<Waves> blocks;

    /** Each block's first column, and at the end the number of columns. */
    final int[] starts;

    private final double[] t;

    /** The times are in rising order, and count from the first. */
    Design(List<Waves> blocks, double[] t) {
        this.blocks = blocks;
        this.t = t;
        starts = new int[blocks.size() + 1];
        for (int b = 0; b < blocks.size(); b++) {
            starts[b + 1] = starts[b] + blocks.get(b).size();
        }
    }

    int rows() {
        return t.length;
    }

    int columns() {
        return starts[blocks.size()];
    }

    /** The block that holds a column. */
    int blockOf(int column) {
        int found = Arrays.binarySearch(starts, column);
        return found < 0 ? -found - 2 : found;
    }

    /** Visits the rows from {@code begin} up to {@code end}. */
    void sweep(int begin, int end, Visitor visitor) {
        double[][] strip = new double[columns()][Math.min(STRIP, end - begin)];
        double[] times = new double[STRIP];
        for (int from = begin; from < end; from += STRIP) {
            int count = Math.min(STRIP, end - from);
            for (int k = 0; k < count; k++) {
                times[k] = t[from + k] - t[0];
            }
            for (int b = 0; b < blocks.size(); b++) {
                blocks.get(b).sample(times, count, strip, starts[b]);
            }
            visitor.visit(from, count, strip);
        }
    }

    /** {@code Phi' x} over a range of rows, for each signal x. */
    double[][] project(double[][] signals, int begin, int end) {
        double[][] sums = new double[signals.length][columns()];
        sweep(begin, end, (from, count, strip) -> {
            for (int c = 0; c < signals.length; c++) {
                gather(strip, Arrays.copyOfRange(signals[c], from, from + count), sums[c]);
            }
        });
        return sums;
    }

    /** Takes {@code Phi c} off each signal, for its coefficients c. */
    void subtract(double[][] coefficients, double[][] signals) {
        sweep(0, rows(), (from, count, strip) -> {
            for (int c = 0; c < signals.length; c++) {
                double[] fitted = combine(strip, coefficients[c], count);
                for (int k = 0; k < count; k++) {
                    signals[c][from + k] -= fitted[k];
                }
            }
        });
    }

    /** {@code Phi' Phi c} for each vector c. */
    double[][] normal(double[][] vectors) {
        double[][] sums = new double[vectors.length][columns()];
        sweep(0, rows(), (from, count, strip) -> {
            for (int c = 0; c < vectors.length; c++) {
                gather(strip, combine(strip, vectors[c], count), sums[c]);
            }
        });
        return sums;
    }

    private static double[] combine(double[][] strip, double[] weights, int count) {
        double[] sum = new double[count];
        for (int j = 0; j < strip.length; j++) {
            double[] column = strip[j];
            double weight = weights[j];
            for (int k = 0; k < count; k++) {
                sum[k] += weight * column[k];
            }
        }
        return sum;
    }

    private static void gather(double[][] strip, double[] samples, double[] sums) {
        for (int j = 0; j < strip.length; j++) {
            sums[j] += dot(strip[j], samples, samples.length);
        }
    }

    /** The product of the first n entries, in two chains that the processor overlaps. */
    static double dot(double[] a, double[] b, int n) {
        double even = 0;
        double odd = n % 2 == 0 ? 0 : a[n - 1] * b[n - 1];
        for (int k = 1; k < n; k += 2) {
            even += a[k - 1] * b[k - 1];
            odd += a[k] * b[k];
        }
        return even + odd;
    }
}
