package org.tanfit.solver.convex;

import java.util.Arrays;

/** The shape of a tensor of coefficients or control points, one axis for each parameter, the last running fastest. */
final class TensorGrid {
    private final int[] counts;
    private final int[] strides;
    private final int size;

    /** By axis and entry; a table, as the inner loops ask for them. */
    private final int[][] levels;

    TensorGrid(int[] counts) {
        this.counts = counts.clone();
        strides = new int[counts.length];
        int product = 1;
        for (int i = counts.length - 1; i >= 0; i--) {
            strides[i] = product;
            product = Math.multiplyExact(product, counts[i]);
        }
        size = product;
        levels = new int[counts.length][size];
        for (int i = 0; i < counts.length; i++) {
            for (int j = 0; j < size; j++) {
                levels[i][j] = j / strides[i] % counts[i];
            }
        }
    }

    int axes() {
        return counts.length;
    }

    int size() {
        return size;
    }

    /** The length of an axis: the degree plus one. */
    int count(int axis) {
        return counts[axis];
    }

    int totalCount() {
        return Arrays.stream(counts).sum();
    }

    int stride(int axis) {
        return strides[axis];
    }

    /** Where an entry lies along an axis. */
    int level(int index, int axis) {
        return levels[axis][index];
    }

    /**
     * Turns the values of a polynomial at these nodes into its coefficients in the powers, by Newton's divided
     * differences along each axis (Björck and Pereyra, 1970).
     */
    void interpolate(BigComplex[] values, double[][] nodes, int bits) {
        for (int axis = 0; axis < axes(); axis++) {
            int n = counts[axis];
            int stride = strides[axis];
            BigComplex[] x = Arrays.stream(nodes[axis])
                    .mapToObj(t -> BigComplex.of(t, bits))
                    .toArray(BigComplex[]::new);
            for (int pass = 1; pass < n; pass++) {
                for (int a = n - 1; a >= pass; a--) {
                    BigComplex slope = x[a].minus(x[a - pass]).inverse();
                    for (int j : slice(axis, a)) {
                        values[j] = values[j].minus(values[j - stride]).times(slope);
                    }
                }
            }
            for (int pass = n - 2; pass >= 0; pass--) {
                for (int a = pass; a < n - 1; a++) {
                    for (int j : slice(axis, a)) {
                        values[j] = values[j].minus(values[j + stride].times(x[pass]));
                    }
                }
            }
        }
    }

    private int[] slice(int axis, int level) {
        int[] entries = new int[size / counts[axis]];
        int stride = strides[axis];
        Arrays.setAll(entries, k -> (k / stride * counts[axis] + level) * stride + k % stride);
        return entries;
    }
}
