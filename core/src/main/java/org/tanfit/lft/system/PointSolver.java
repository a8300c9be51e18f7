package org.tanfit.lft.system;

import java.util.Arrays;
import org.tanfit.expression.Tape;
import org.tanfit.linalg.LinearAlgebra;
import org.tanfit.linalg.shared.Columns;

/**
 * Solves a system at one point, as Taylor series in s. For each input it gives {@code R = [-Sxx^-1 Sxu; I]}, for each
 * output {@code L' = [-Syx Sxx^-1, I]}; then {@code H = L' S R} and {@code dH = L' dS R}, which is the adjoint method
 * (Director and Rohrer, 1969). The workspace of one thread.
 */
final class PointSolver {
    private final SparsityPattern pattern;
    private final ComplexLu lu;

    /** The Taylor coefficients of S, by order and slot. */
    private final double[][] entries;

    private final Side right;
    private final Side left;
    private int order;

    /** Counts the moves, so that a column is solved once at each point, and only if it is asked for. */
    private long pointStamp;

    PointSolver(SparsityPattern pattern, int highestOrder, LinearAlgebra algebra) {
        this.pattern = pattern;
        lu = Factorisations.of(pattern, algebra);
        entries = new double[highestOrder + 1][2 * pattern.rows.length];
        right = new Side(false, pattern.inputs, pattern.outputs);
        left = new Side(true, pattern.outputs, pattern.inputs);
    }

    /** Moves to the point that is number {@code lane} of the machine's last run; false if Sxx is singular there. */
    boolean moveTo(Tape tape, Tape.Machine machine, int lane, int pointOrder, double[] tabulated) {
        order = pointOrder;
        pointStamp++;
        for (int k = 0; k <= order; k++) {
            double[] s = entries[k];
            Arrays.fill(s, 0);
            for (int e = 0, from = 2 * k * pattern.tableSlots.length; e < pattern.tableSlots.length; e++) {
                s[2 * pattern.tableSlots[e]] = tabulated[from + 2 * e];
                s[2 * pattern.tableSlots[e] + 1] = tabulated[from + 2 * e + 1];
            }
            for (int t = 0; t < pattern.slots.length; t++) {
                int register = tape.register(t, k);
                add(s, pattern.slots[t], pattern.weights[t], machine.re(register)[lane], machine.im(register)[lane]);
            }
        }
        return lu.factor(entries[0]);
    }

    private static void add(double[] s, int[] slots, double[] weights, double re, double im) {
        for (int e = 0; e < slots.length; e++) {
            s[2 * slots[e]] += weights[e] * re;
            s[2 * slots[e] + 1] += weights[e] * im;
        }
    }

    /** The Taylor coefficients of one column of H, by order and output. */
    double[][] response(int input) {
        right.series(input);
        return right.responses[input];
    }

    /** The Taylor coefficients of one column of R. */
    double[][] right(int input) {
        return right.series(input);
    }

    /** The Taylor coefficients of one column of L. */
    double[][] left(int output) {
        return left.series(output);
    }

    /** {@code |L|' |S| |R|}: to first order, the most that H moves if each entry of S is off by its own size. */
    double componentwiseCondition(int output, int input) {
        double[] l = left(output)[0];
        double[] r = right(input)[0];
        double sum = 0;
        for (int e = 0; e < pattern.rows.length; e++) {
            sum += Columns.complexSize(l, pattern.rows[e])
                    * Columns.complexSize(entries[0], e)
                    * Columns.complexSize(r, pattern.columns[e]);
        }
        return sum;
    }

    /** R, or L, which is the R of the transposed system. */
    private final class Side {
        private final boolean transposed;
        private final int[] to;
        private final int[] from;
        private final long[] solvedAt;
        private final double[][][] vectors;
        private final double[][][] responses;
        private final int others;

        Side(boolean transposed, int channels, int others) {
            this.transposed = transposed;
            this.others = others;
            to = transposed ? pattern.columns : pattern.rows;
            from = transposed ? pattern.rows : pattern.columns;
            solvedAt = new long[channels];
            vectors = new double[channels][][];
            responses = new double[channels][][];
        }

        double[][] series(int channel) {
            if (solvedAt[channel] == 0) {
                vectors[channel] = new double[entries.length][2 * (pattern.unknowns + solvedAt.length)];
                responses[channel] = new double[entries.length][2 * others];
                vectors[channel][0][2 * (pattern.unknowns + channel)] = 1;
            }
            for (int k = 0; solvedAt[channel] != pointStamp && k <= order; k++) {
                solve(vectors[channel], k);
                if (!transposed) {
                    respond(vectors[channel], k, responses[channel][k]);
                }
            }
            solvedAt[channel] = pointStamp;
            return vectors[channel];
        }

        /** {@code Sxx_0 x_k = -Sxu_k e - sum(Sxx_j x_(k-j))}, over j from 1. */
        private void solve(double[][] series, int k) {
            double[] x = series[k];
            Arrays.fill(x, 0, 2 * pattern.unknowns, 0);
            multiply(
                    entries[k],
                    transposed ? pattern.xu : pattern.xx,
                    transposed ? pattern.yx : pattern.xu,
                    -1,
                    series[0],
                    x,
                    0);
            for (int j = 1; j <= k; j++) {
                multiply(entries[j], 0, pattern.xx, -1, series[k - j], x, 0);
            }
            if (transposed) {
                lu.solveTransposed(x);
            } else {
                lu.solve(x);
            }
        }

        private void respond(double[][] series, int k, double[] y) {
            Arrays.fill(y, 0);
            for (int j = 0; j <= k; j++) {
                multiply(entries[j], pattern.xu, to.length, 1, series[k - j], y, pattern.unknowns);
            }
        }

        private void multiply(double[] s, int start, int end, double sign, double[] x, double[] y, int offset) {
            for (int e = start; e < end; e++) {
                int i = 2 * (to[e] - offset);
                int j = 2 * from[e];
                y[i] += sign * (s[2 * e] * x[j] - s[2 * e + 1] * x[j + 1]);
                y[i + 1] += sign * (s[2 * e] * x[j + 1] + s[2 * e + 1] * x[j]);
            }
        }
    }
}
