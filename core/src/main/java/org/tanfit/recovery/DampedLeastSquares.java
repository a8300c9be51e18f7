package org.tanfit.recovery;

import org.tanfit.linalg.shared.Cholesky;
import org.tanfit.linalg.shared.Columns;
import org.tanfit.recovery.residual.JacobianPattern;

/**
 * A linear least-squares problem {@code |J d + r|} reduced to {@code |R d + z|} with R triangular, and its damped
 * solutions by Givens rotations, as in MINPACK (Moré 1978). It allocates nothing, which is why it does not call a backend.
 * It keeps to the pattern of J, so that with separate parameters its work is in proportion to the number of data sets.
 */
final class DampedLeastSquares {
    /** Below this share of a column's square, the normal equations would keep too few digits. */
    private static final double SMALLEST_PIVOT = 1e-7;

    private final int p;
    private final JacobianPattern pattern;
    private final boolean dense;

    /** The columns in the order in which R is triangular. */
    private final int[] order;

    /** The columns in which each row of R has entries, its diagonal first. */
    private final int[][] entries;

    /** Rows of {@code [R, z]}. */
    private final double[][] rows;

    /** The Cholesky factor of {@code [J, r]' [J, r]}. */
    private final double[][] lower;

    private final double[][] work;
    private final double[] dampingRow;
    private final double[] scales;

    /** The right-hand side that {@link #solve} uses: z, or z with the curvature along a step. */
    private final double[] rightSide;

    /** J, or after Gram-Schmidt its orthogonalised columns. */
    private double[][] basis = {};

    private boolean orthogonal;

    /** The squared norm of each column of J. */
    final double[] squares;

    /** {@code J' r}. */
    final double[] gradient;

    DampedLeastSquares(JacobianPattern pattern) {
        this.pattern = pattern;
        dense = pattern.isDense();
        order = pattern.order();
        entries = pattern.factorRows();
        p = order.length;
        rows = new double[p][p + 1];
        lower = new double[p + 1][p + 1];
        work = new double[p][p + 1];
        dampingRow = new double[p + 1];
        scales = new double[p];
        rightSide = new double[p];
        squares = new double[p];
        gradient = new double[p];
    }

    /** Reduces the problem whose column i is {@code units[i] * columns[i]}. It keeps the columns, and may change them. */
    boolean reduce(double[][] columns, double[] units, double[] residual) {
        basis = columns;
        System.arraycopy(units, 0, scales, 0, p);
        for (int i = 0; i < p; i++) {
            squares[i] = scales[i] == 0 ? 0 : dot(i, columns[i]);
            gradient[i] = scales[i] == 0 ? 0 : dot(i, residual);
            if (!Double.isFinite(squares[i])) {
                return false;
            }
        }
        orthogonal = !dense || !cholesky();
        if (orthogonal) {
            gramSchmidt(residual);
        }
        for (int j = 0; j < p; j++) {
            squares[j] *= scales[j] * scales[j];
            gradient[j] *= scales[j];
        }
        dropCurvature();
        return true;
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
            double rest = rows[i][i] == 0 ? 0 : dot(i, reached);
            for (int k = 0; k < i && !orthogonal; k++) {
                rest -= rows[k][i] * rightSide[k];
            }
            rightSide[i] = rows[i][i] == 0 ? 0 : rest / rows[i][i];
        }
        for (int i = 0; i < p; i++) {
            rightSide[i] -= rowTimes(i, d);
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

    /** The fast route, by the normal equations; false if they would keep too few digits. */
    private boolean cholesky() {
        for (int i = 0; i < p; i++) {
            for (int j = 0; j < i; j++) {
                lower[i][j] = squares[i] == 0 || squares[j] == 0 ? 0 : dot(j, basis[i]);
            }
            lower[i][i] = squares[i];
            if (!(Cholesky.factoriseRow(lower, i) > SMALLEST_PIVOT * squares[i]) && squares[i] != 0) {
                return false;
            }
        }
        System.arraycopy(gradient, 0, lower[p], 0, p);
        Cholesky.factoriseRow(lower, p); // Its last pivot, the cost that is left, is not needed.
        for (int i = 0; i < p; i++) {
            for (int j = 0; j <= p; j++) {
                rows[i][j] = j < i ? 0 : lower[j][i];
            }
        }
        return true;
    }

    /** Modified Gram-Schmidt on {@code [J, r]}, which is as accurate for least squares as Householder's method. */
    private void gramSchmidt(double[] residual) {
        for (int i : order) {
            double norm = squares[i] == 0 ? 0 : Math.sqrt(dot(i, basis[i]));
            for (int j : entries[i]) {
                rows[i][j] = j == i ? norm : norm > 0 && squares[j] > 0 ? project(i, norm, basis[j]) : 0;
            }
            rows[i][p] = norm > 0 ? project(i, norm, residual) : 0;
        }
    }

    /** Takes from a vector its part along column i, and gives that part's length. */
    private double project(int i, double norm, double[] other) {
        double length = dot(i, other) / norm;
        Columns.subtract(other, length / norm, basis[i], pattern.from(i), pattern.to(i));
        return length;
    }

    /** Minimises {@code |R d + z|^2 + sum((damping_i d_i)^2)} over the entries of d that are not pinned. */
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
            dampingRow[i] = pinned[i] ? 1 : damping[i];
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
