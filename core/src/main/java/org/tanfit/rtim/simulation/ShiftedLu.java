package org.tanfit.rtim.simulation;

import org.tanfit.linalg.Complex;
import org.tanfit.linalg.Matrix;

/** The LU factors of a small {@code A - shift I} with row pivoting, for inverse iteration. A vector is {re, im}. */
final class ShiftedLu {
    private final int n;
    private final double[][] re;
    private final double[][] im;
    private final int[] swaps;

    /** A pivot below {@code tiny} becomes that, since the shift is meant to be an eigenvalue. Pivots are kept inverted. */
    ShiftedLu(Matrix a, Complex shift, double tiny) {
        n = a.rows();
        re = a.toArray();
        im = new double[n][n];
        swaps = new int[n];
        for (int k = 0; k < n; k++) {
            re[k][k] -= shift.re();
            im[k][k] = -shift.im();
        }
        for (int k = 0; k < n; k++) {
            swaps[k] = k;
            for (int i = k + 1; i < n; i++) {
                swaps[k] = size(i, k) > size(swaps[k], k) ? i : swaps[k];
            }
            swap(re, k, swaps[k]);
            swap(im, k, swaps[k]);
            double size = size(k, k);
            double x = size < tiny ? 1 : re[k][k] / size;
            double y = size < tiny ? 0 : im[k][k] / size;
            double scale = 1 / ((x * x + y * y) * Math.max(size, tiny));
            re[k][k] = x * scale;
            im[k][k] = -y * scale;
            for (int i = k + 1; i < n; i++) {
                eliminate(i, k);
            }
        }
    }

    private double size(int i, int j) {
        return Math.abs(re[i][j]) + Math.abs(im[i][j]);
    }

    private static void swap(double[][] rows, int i, int j) {
        double[] held = rows[i];
        rows[i] = rows[j];
        rows[j] = held;
    }

    private void eliminate(int i, int k) {
        double x = re[i][k] * re[k][k] - im[i][k] * im[k][k];
        double y = re[i][k] * im[k][k] + im[i][k] * re[k][k];
        re[i][k] = x;
        im[i][k] = y;
        for (int j = k + 1; (x != 0 || y != 0) && j < n; j++) {
            re[i][j] -= x * re[k][j] - y * im[k][j];
            im[i][j] -= x * im[k][j] + y * re[k][j];
        }
    }

    /** Overwrites v with the inverse of the matrix, or of its transpose, times v. */
    void solve(double[][] v, boolean transposed) {
        for (int k = 0; !transposed && k < n; k++) {
            exchange(v, k);
        }
        for (int i = 0; i < n; i++) {
            substitute(v, i, 0, i, transposed, transposed);
        }
        for (int i = n - 1; i >= 0; i--) {
            substitute(v, i, i + 1, n, transposed, !transposed);
        }
        for (int k = n - 1; transposed && k >= 0; k--) {
            exchange(v, k);
        }
    }

    private void exchange(double[][] v, int k) {
        for (double[] part : v) {
            double held = part[k];
            part[k] = part[swaps[k]];
            part[swaps[k]] = held;
        }
    }

    private void substitute(double[][] v, int i, int from, int to, boolean transposed, boolean divide) {
        double x = v[0][i];
        double y = v[1][i];
        for (int j = from; j < to; j++) {
            double a = transposed ? re[j][i] : re[i][j];
            double b = transposed ? im[j][i] : im[i][j];
            x -= a * v[0][j] - b * v[1][j];
            y -= a * v[1][j] + b * v[0][j];
        }
        v[0][i] = divide ? x * re[i][i] - y * im[i][i] : x;
        v[1][i] = divide ? x * im[i][i] + y * re[i][i] : y;
    }
}
