package org.tanfit.recovery;

import java.util.Arrays;
import org.tanfit.linalg.shared.Columns;

/**
 * The normal equations {@code (J'J + D) d = -J'r} of a damped least-squares problem, solved by Cholesky's method in its
 * form without square roots. That takes a quarter of the work of rotations, but squares the condition number.
 */
final class NormalEquations {
    /** Below this share of a diagonal entry, a pivot would keep too few digits. */
    private static final double SMALLEST_PIVOT = 1e-7;

    private final int p;

    /** The symmetric matrix {@code [J, r]' [J, r]}. */
    private final double[][] gram;

    /** The columns of {@code [J, r]} that are not left out, and their numbers. */
    private final double[][] active;

    private final int[] numbers;
    private final double[] scales;

    /** {@code J'r}, or that with the curvature along a step. */
    private final double[] gradient;

    /** The columns that are not pinned, and the rows of their system as it is eliminated. */
    private final int[] free;

    private final double[][] work;
    private int count;

    NormalEquations(int p) {
        this.p = p;
        gram = new double[p + 1][p + 1];
        active = new double[p + 1][];
        numbers = new int[p + 1];
        scales = new double[p + 1];
        gradient = new double[p];
        free = new int[p];
        work = new double[p][p + 1];
    }

    /** Forms them for the problem whose column i is {@code units[i] * columns[i]}. It keeps the columns. */
    void form(double[][] columns, double[] units, double[] residual) {
        count = 0;
        for (int i = 0; i <= p; i++) {
            Arrays.fill(gram[i], 0);
            scales[i] = i < p ? units[i] : 1;
            if (scales[i] != 0) {
                numbers[count] = i;
                active[count++] = i < p ? columns[i] : residual;
            }
        }
        for (int i = 0; i < count - 1; i += 2) {
            for (int j = i; j < count; j += 3) {
                formBlock(i, i + 1, j, Math.min(j + 1, count - 1), Math.min(j + 2, count - 1));
            }
        }
        dropCurvature();
    }

    /** Six inner products at once, so that each number that is loaded serves two or three. */
    private void formBlock(int i0, int i1, int j0, int j1, int j2) {
        double[] a = active[i0];
        double[] b = active[i1];
        double[] x = active[j0];
        double[] y = active[j1];
        double[] z = active[j2];
        double ax = 0;
        double ay = 0;
        double az = 0;
        double bx = 0;
        double by = 0;
        double bz = 0;
        for (int k = 0; k < a.length; k++) {
            ax += a[k] * x[k];
            ay += a[k] * y[k];
            az += a[k] * z[k];
            bx += b[k] * x[k];
            by += b[k] * y[k];
            bz += b[k] * z[k];
        }
        set(i0, j0, ax);
        set(i0, j1, ay);
        set(i0, j2, az);
        set(i1, j0, bx);
        set(i1, j1, by);
        set(i1, j2, bz);
    }

    private void set(int first, int second, double product) {
        int i = numbers[first];
        int j = numbers[second];
        gram[i][j] = product * scales[i] * scales[j];
        gram[j][i] = gram[i][j];
    }

    /** The squared norm of a column of J. */
    double square(int i) {
        return gram[i][i];
    }

    /** An entry of {@code J'r}. */
    double gradient(int i) {
        return gram[i][p];
    }

    /** Goes back to the linear problem. */
    void dropCurvature() {
        System.arraycopy(gram[p], 0, gradient, 0, p);
    }

    /** Adds to r what the residual {@code reached} by the step d has beyond {@code J d + r}. */
    void addCurvature(double[] d, double[] reached) {
        for (int k = 0; k < count - 1; k++) {
            int i = numbers[k];
            gradient[i] = scales[i] * Columns.dot(active[k], reached, reached.length) - Columns.dot(gram[i], d, p);
        }
    }

    /** Solves for the entries of d that are not pinned; false, with d as it was, if too few digits would be left. */
    boolean solve(double[] damping, boolean[] pinned, double[] d) {
        int m = 0;
        for (int i = 0; i < p; i++) {
            if (!pinned[i]) {
                free[m++] = i;
            }
        }
        for (int a = 0; a < m; a++) {
            double[] whole = gram[free[a]];
            double[] row = work[a];
            for (int b = a; b < m; b++) {
                row[b] = whole[free[b]];
            }
            row[a] += damping[free[a]];
            row[m] = -gradient[free[a]];
            for (int j = 0; m < p && j < p; j++) {
                row[m] -= pinned[j] ? whole[j] * d[j] : 0;
            }
        }
        for (int a = 0; a < m; a++) {
            double[] row = work[a];
            if (!(row[a] > SMALLEST_PIVOT * square(free[a]))) {
                return false;
            }
            double reciprocal = 1 / row[a];
            for (int b = a + 1; b < m; b++) {
                Columns.subtract(work[b], row[b] * reciprocal, row, b, m + 1);
            }
        }
        for (int a = m - 1; a >= 0; a--) {
            double rest = work[a][m];
            for (int b = a + 1; b < m; b++) {
                rest -= work[a][b] * d[free[b]];
            }
            d[free[a]] = rest / work[a][a];
        }
        return true;
    }

    /** How much the step d lowers the sum of squares, if the problem is linear. */
    double predictedGain(double[] d) {
        double gain = 0;
        for (int i = 0; i < p; i++) {
            gain -= d[i] * (2 * gram[i][p] + Columns.dot(gram[i], d, p));
        }
        return gain;
    }
}
