package org.tanfit.rtim.steadystate;

import java.util.Arrays;
import java.util.List;
import org.tanfit.linalg.shared.Columns;

/**
 * The regressor (or design) matrix Phi, whose row k holds all signals of the generator at time k. It is never stored:
 * each product makes it anew, a strip of rows at a time, so memory does not grow with the record.
 */
final class RegressorMatrix {
    /** Takes {@code count} rows from {@code from} on, as one array for each column. */
    @FunctionalInterface
    interface Visitor {
        void visit(int from, int count, double[][] strip);
    }

    /** Long enough for fast inner loops, and short enough for a strip of some hundred columns to stay in the cache. */
    private static final int STRIP_ROWS = 128;

    final List<GeneratorSignals> blocks;

    /** Each block's first column, and at the end the number of columns. */
    final int[] starts;

    private final double[] t;

    /** The times are in rising order, and count from the first. */
    RegressorMatrix(List<GeneratorSignals> blocks, double[] t) {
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
    void forEachStrip(int begin, int end, Visitor visitor) {
        double[][] strip = new double[columns()][Math.min(STRIP_ROWS, end - begin)];
        double[] times = new double[STRIP_ROWS];
        for (int from = begin; from < end; from += STRIP_ROWS) {
            int count = Math.min(STRIP_ROWS, end - from);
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
        forEachStrip(begin, end, (from, count, strip) -> {
            for (int c = 0; c < signals.length; c++) {
                addProjection(strip, Arrays.copyOfRange(signals[c], from, from + count), sums[c]);
            }
        });
        return sums;
    }

    /** Takes {@code Phi c} off each signal, for its coefficients c. */
    void subtract(double[][] coefficients, double[][] signals) {
        forEachStrip(0, rows(), (from, count, strip) -> {
            for (int c = 0; c < signals.length; c++) {
                double[] fitted = combine(strip, coefficients[c], count);
                for (int k = 0; k < count; k++) {
                    signals[c][from + k] -= fitted[k];
                }
            }
        });
    }

    /** {@code Phi' Phi c} for each vector c. */
    double[][] gramTimes(double[][] vectors) {
        double[][] sums = new double[vectors.length][columns()];
        forEachStrip(0, rows(), (from, count, strip) -> {
            for (int c = 0; c < vectors.length; c++) {
                addProjection(strip, combine(strip, vectors[c], count), sums[c]);
            }
        });
        return sums;
    }

    private static double[] combine(double[][] strip, double[] weights, int count) {
        double[] sum = new double[count];
        for (int j = 0; j < strip.length; j++) {
            Columns.subtract(sum, -weights[j], strip[j]);
        }
        return sum;
    }

    private static void addProjection(double[][] strip, double[] samples, double[] sums) {
        for (int j = 0; j < strip.length; j++) {
            sums[j] += Columns.dot(strip[j], samples, samples.length);
        }
    }
}
