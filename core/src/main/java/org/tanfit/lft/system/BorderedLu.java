package org.tanfit.lft.system;

import java.util.Arrays;

/**
 * The complex {@code L D U} of a reduced Sxx, grown by one row and column at a time, so that it can stop at any size.
 * That leaves no choice of pivots, and its user must watch for growth. The workspace of one thread.
 */
final class BorderedLu {
    /** A complex vector, with its parts apart so that the JIT vectorises loops over it. */
    @SuppressWarnings("ArrayRecordComponent") // A workspace.
    record Split(double[] re, double[] im) {
        Split(int size) {
            this(new double[size], new double[size]);
        }

        void clear(int from, int to) {
            Arrays.fill(re, from, to, 0);
            Arrays.fill(im, from, to, 0);
        }

        /** Adds a complex multiple of a real vector. */
        void add(int from, int to, double factorRe, double factorIm, double[] x) {
            for (int i = from; i < to; i++) {
                re[i] += factorRe * x[i];
            }
            for (int i = from; i < to; i++) {
                im[i] += factorIm * x[i];
            }
        }
    }

    /** The reciprocals of D. */
    final Split inverses;

    private final ReducedSystem system;

    /** The columns of L and the rows of U, from after the diagonal. */
    private final Split[] lower;

    private final Split[] upper;
    private final Split column;
    private final Split row;

    /** The coefficient of each distinct matrix. */
    private final double[] factors;

    private int size;

    BorderedLu(ReducedSystem system) {
        this.system = system;
        int most = system.capacity;
        inverses = new Split(most);
        lower = new Split[most];
        upper = system.symmetric ? lower : new Split[most];
        column = new Split(most);
        row = system.symmetric ? column : new Split(most);
        factors = new double[2 * system.columns.length];
    }

    /** Starts again, with these coefficients of the terms. */
    void restart(double[] coefficients) {
        size = 0;
        Arrays.fill(factors, 0);
        for (int t = 0; t < system.groups.groupOf.length; t++) {
            int g = system.groups.groupOf[t];
            if (g >= 0) {
                factors[2 * g] += system.groups.shares[t] * coefficients[2 * t];
                factors[2 * g + 1] += system.groups.shares[t] * coefficients[2 * t + 1];
            }
        }
    }

    void growTo(int wanted) {
        for (; size < wanted; size++) {
            int j = size;
            if (lower[j] == null) {
                lower[j] = new Split(system.capacity);
                upper[j] = system.symmetric ? lower[j] : new Split(system.capacity);
            }
            border(system.columns, column, lower, upper);
            if (!system.symmetric) {
                border(system.rows, row, upper, lower);
            }
            double re = column.re[j];
            double im = column.im[j];
            for (int k = 0; k < j; k++) {
                re -= column.re[k] * lower[k].re[j] - column.im[k] * lower[k].im[j];
                im -= column.re[k] * lower[k].im[j] + column.im[k] * lower[k].re[j];
            }
            inverses.re[j] = re / (re * re + im * im);
            inverses.im[j] = -im / (re * re + im * im);
        }
    }

    /** Assembles the next column or row, solves with one factor, and appends the result to the other. */
    private void border(double[][][] matrices, Split w, Split[] factor, Split[] other) {
        int j = size;
        w.clear(0, j + 1);
        for (int g = 0; g < matrices.length; g++) {
            w.add(0, j + 1, factors[2 * g], factors[2 * g + 1], matrices[g][j]);
        }
        substitute(factor, w, 0, j);
        for (int k = 0; k < j; k++) {
            other[k].re[j] = w.re[k] * inverses.re[k] - w.im[k] * inverses.im[k];
            other[k].im[j] = w.re[k] * inverses.im[k] + w.im[k] * inverses.re[k];
        }
    }

    /** Goes on with {@code L^-1 x}, or {@code U^-T x}, whose entries before {@code from} are done. */
    void forward(boolean transposed, Split x, int from, int to) {
        substitute(transposed ? upper : lower, x, from, to);
    }

    /** Takes two columns at a time, which halves the passes over x. */
    private static void substitute(Split[] factor, Split x, int from, int to) {
        for (int k = 0; k + 1 < to; k += 2) {
            Split p = factor[k];
            Split q = factor[k + 1];
            double a = x.re[k];
            double b = x.im[k];
            if (k + 1 >= from) {
                x.re[k + 1] -= a * p.re[k + 1] - b * p.im[k + 1];
                x.im[k + 1] -= a * p.im[k + 1] + b * p.re[k + 1];
            }
            double c = x.re[k + 1];
            double d = x.im[k + 1];
            int first = Math.max(from, k + 2);
            Updates.subtract(x.re, first, to, a, p.re, -b, p.im, c, q.re, -d, q.im);
            Updates.subtract(x.im, first, to, a, p.im, b, p.re, c, q.im, d, q.re);
        }
    }

    /** Finishes a solve: sets x to {@code U^-1 D^-1 y}, or {@code L^-T D^-1 y}. */
    void backward(boolean transposed, Split y, Split x) {
        Split[] factor = transposed ? lower : upper;
        for (int k = size - 1; k >= 0; k--) {
            double re = y.re[k] * inverses.re[k] - y.im[k] * inverses.im[k];
            double im = y.re[k] * inverses.im[k] + y.im[k] * inverses.re[k];
            double[] a = factor[k].re;
            double[] b = factor[k].im;
            for (int j = size - 1; j > k; j--) {
                re -= a[j] * x.re[j] - b[j] * x.im[j];
                im -= a[j] * x.im[j] + b[j] * x.re[j];
            }
            x.re[k] = re;
            x.im[k] = im;
        }
    }
}
