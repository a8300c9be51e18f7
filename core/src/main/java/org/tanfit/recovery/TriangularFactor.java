package org.tanfit.recovery;

import org.tanfit.linalg.shared.Columns;
import org.tanfit.recovery.residual.JacobianPattern;

/**
 * A linear least-squares problem {@code |J d + r|} reduced to {@code |R d + z|} with R triangular, and its damped
 * solutions by Givens rotations, as in MINPACK (Moré 1978). It keeps to the pattern of J, so that with separate
 * parameters its work is in proportion to the number of data sets.
 */
final class TriangularFactor {
    private final int p;
    private final JacobianPattern pattern;

    /** The columns in the order in which R is triangular. */
    private final int[] order;

    /** The columns in which each row of R has entries, its diagonal first. */
    private final int[][] entries;

    /** Rows of {@code [R, z]}. */
    private final double[][] rows;

    private final double[][] work;
    private final double[] dampingRow;
    private final double[] scales;

    /** The right-hand side that {@link #solve} uses: z, or z with the curvature along a step. */
    private final double[] rightSide;

    /** The orthogonalised columns of J. */
    private double[][] basis = {};

    TriangularFactor(JacobianPattern pattern) {
        this.pattern = pattern;

        order = pattern.order();
        entries = pattern.factorRows();
        p = order.length;
        rows = new double[p][p + 1];

        work = new double[p][p + 1];
        dampingRow = new double[p + 1];
        scales = new double[p];
        rightSide = new double[p];
    }

    /**
     * Reduces the problem whose column i is {@code units[i] * columns[i]}, by modified Gram-Schmidt on {@code [J, r]}, which
     * is as accurate for least squares as Householder's method. It changes the columns and the residual, and keeps the columns.
     *
     * @param squares zero for each column that is to be left out
     */
    void reduce(double[][] columns, double[] units, double[] squares, double[] residual) {
        basis = columns;
        System.arraycopy(units, 0, scales, 0, p);
        for (int i : order) {
            double norm = squares[i] == 0 ? 0 : Math.sqrt(dot(i, basis[i]));
            for (int j : entries[i]) {
                rows[i][j] = j == i ? norm : norm > 0 && squares[j] > 0 ? project(i, norm, basis[j]) : 0;
            }
            rows[i][p] = norm > 0 ? project(i, norm, residual) : 0;
        }
        dropCurvature();
    }

    /** The inner product of column i with a vector. */
    private double dot(int i, double[] other) {
        return Columns.dot(basis[i], other, pattern.from(i), pattern.to(i));
    }

    /** Goes back to the linear problem. */
    void dropCurvature() {
        for (int i = 0; i < p; i++) {
            rightSide[i] = rows[i][p];
        }
    }

    /** Adds to r what the residual {@code reached} by the step d has beyond {@code J d + r}. */
    void addCurvature(double[] d, double[] reached) {
        for (int i = 0; i < p; i++) {
            rightSide[i] = (rows[i][i] == 0 ? 0 : dot(i, reached) / rows[i][i]) - rowTimes(i, d);
        }
    }

    /** Entry i of {@code R d}. */
    private double rowTimes(int i, double[] d) {
        double product = 0;
        for (int j : entries[i]) {
            product += rows[i][j] * scales[j] * d[j];
        }
        return product;
    }

    /** Takes from a vector its part along column i, and gives that part's length. */
    private double project(int i, double norm, double[] other) {
        double length = dot(i, other) / norm;
        Columns.subtract(other, length / norm, basis[i], pattern.from(i), pattern.to(i));
        return length;
    }

    /** Minimises {@code |R d + z|^2 + sum(damping_i d_i^2)} over the entries of d that are not pinned. */
    void solve(double[] damping, boolean[] pinned, double[] d) {
        for (int i = 0; i < p; i++) {
            work[i][p] = rightSide[i];
            for (int j : entries[i]) {
                work[i][j] = pinned[j] ? 0 : rows[i][j] * scales[j];
                work[i][p] += pinned[j] ? rows[i][j] * scales[j] * d[j] : 0;
            }
        }
        for (int i : order) {
            for (int j : entries[i]) {
                dampingRow[j] = 0;
            }
            dampingRow[p] = 0;
            dampingRow[i] = pinned[i] ? 1 : Math.sqrt(damping[i]);
            for (int k : entries[i]) {
                rotate(work[k], k);
            }
        }
        for (int k = p - 1; k >= 0; k--) {
            int i = order[k];
            if (!pinned[i]) {
                double rest = -work[i][p];
                for (int j : entries[i]) {
                    rest -= j == i || pinned[j] ? 0 : work[i][j] * d[j];
                }
                d[i] = rest / work[i][i];
            }
        }
    }

    /** Givens' rotation that moves entry k of the damping row into this one. */
    private void rotate(double[] row, int k) {
        double length = Math.sqrt(row[k] * row[k] + dampingRow[k] * dampingRow[k]);
        if (dampingRow[k] == 0 || length == 0) {
            return;
        }
        double c = row[k] / length;
        double s = dampingRow[k] / length;
        for (int j : entries[k]) {
            rotate(row, j, c, s);
        }
        rotate(row, p, c, s);
    }

    private void rotate(double[] row, int j, double c, double s) {
        double upper = row[j];
        row[j] = c * upper + s * dampingRow[j];
        dampingRow[j] = c * dampingRow[j] - s * upper;
    }

    /** How much the step d lowers the sum of squares, if the problem is linear. */
    double predictedGain(double[] d) {
        double gain = 0;
        for (int i = 0; i < p; i++) {
            double product = rowTimes(i, d);
            gain -= product * (2 * rows[i][p] + product);
        }
        return gain;
    }
}
