package org.tanfit.solver.convex;

import java.util.Arrays;
import java.util.function.IntPredicate;

/**
 * The convex hull of the points j with coordinates {@code columns[i][j] * axisScales[i] * pointScales[j]}. The scales
 * change from one search to the next, so the points are never written out. An instance is the workspace of one thread.
 */
final class Hull {
    final double[] axisScales;
    final double[] pointScales;
    private final double[][] columns;
    private final double[] factors;
    private final double[] norms;

    /** Infinite for a point that is left out, and otherwise zero. */
    private final double[] penalties;

    /** With scales of one. The caller may change the columns and the scales between searches. */
    Hull(double[][] columns) {
        this.columns = columns;
        axisScales = new double[columns.length];
        pointScales = new double[columns[0].length];
        factors = new double[columns.length];
        norms = new double[pointScales.length];
        penalties = new double[pointScales.length];
        Arrays.fill(axisScales, 1);
        Arrays.fill(pointScales, 1);
        measure();
    }

    int dimension() {
        return columns.length;
    }

    int points() {
        return pointScales.length;
    }

    /** Leaves out all other points: their lengths and inner products become infinite. */
    void restrictTo(IntPredicate kept) {
        for (int j = 0; j < penalties.length; j++) {
            penalties[j] = kept.test(j) ? 0 : Double.POSITIVE_INFINITY;
        }
    }

    /** Writes one point. */
    void point(int j, double[] target) {
        for (int i = 0; i < target.length; i++) {
            target[i] = columns[i][j] * axisScales[i] * pointScales[j];
        }
    }

    /** Writes the inner product of x with each point. */
    void project(double[] x, double[] products) {
        for (int i = 0; i < factors.length; i++) {
            factors[i] = x[i] * axisScales[i];
        }
        Combinations.sum(factors, columns, products);
        for (int j = 0; j < products.length; j++) {
            products[j] = products[j] * pointScales[j] + penalties[j];
        }
    }

    /** Measures the points under the present scales, after they or the columns have changed. */
    void measure() {
        Arrays.fill(norms, 0);
        for (int i = 0; i < columns.length; i++) {
            addSquares(norms, axisScales[i], columns[i]);
        }
        for (int j = 0; j < norms.length; j++) {
            norms[j] = Math.sqrt(norms[j]) * pointScales[j];
        }
    }

    /** Writes the length of each point, and gives the index of the shortest. */
    int lengths(double[] lengths) {
        int shortest = 0;
        for (int j = 0; j < lengths.length; j++) {
            lengths[j] = norms[j] + penalties[j];
            shortest = lengths[j] < lengths[shortest] ? j : shortest;
        }
        return shortest;
    }

    private static void addSquares(double[] sums, double scale, double[] column) {
        for (int j = 0; j < sums.length; j++) {
            double entry = scale * column[j];
            sums[j] += entry * entry;
        }
    }
}
