package org.tanfit.recovery;

import static org.tanfit.linalg.shared.Columns.dot;

import java.util.Arrays;
import org.tanfit.linalg.shared.Cholesky;
import org.tanfit.linalg.shared.Columns;

/**
 * A linear least-squares problem {@code |J d + r|} reduced to {@code |R d + z|} with R triangular, and its damped
 * solutions by Givens rotations, as in MINPACK (Moré 1978). It allocates nothing, which is why it does not call a backend.
 */
final class DampedLeastSquares {
    /** Below this share of a column's square, the normal equations would keep too few digits. */
    private static final double SMALLEST_PIVOT = 1e-7;

    private final int p;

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

    DampedLeastSquares(int p) {
        this.p = p;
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
        int n = residual.length;
        basis = columns;
        System.arraycopy(units, 0, scales, 0, p);
        for (int i = 0; i < p; i++) {
            squares[i] = scales[i] == 0 ? 0 : dot(columns[i], columns[i], n);
            gradient[i] = scales[i] == 0 ? 0 : dot(columns[i], residual, n);
            if (!Double.isFinite(squares[i])) {
                return false;
            }
        }
        orthogonal = !cholesky(columns, n);
        if (orthogonal) {
            gramSchmidt(columns, residual);
        }
        for (int j = 0; j < p; j++) {
            squares[j] *= scales[j] * scales[j];
            gradient[j] *= scales[j];
        }
        dropCurvature();
        return true;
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
            double rest = rows[i][i] == 0 ? 0 : dot(basis[i], reached, reached.length);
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
        for (int j = i; j < p; j++) {
            product += rows[i][j] * scales[j] * d[j];
        }
        return product;
    }

    /** The fast route, by the normal equations; false if they would keep too few digits. */
    private boolean cholesky(double[][] columns, int n) {
        for (int i = 0; i < p; i++) {
            for (int j = 0; j < i; j++) {
                lower[i][j] = squares[i] == 0 || squares[j] == 0 ? 0 : dot(columns[j], columns[i], n);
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
    private void gramSchmidt(double[][] columns, double[] residual) {
        int n = residual.length;
        for (int i = 0; i < p; i++) {
            double[] column = columns[i];
            Arrays.fill(rows[i], 0);
            double norm = squares[i] == 0 ? 0 : Math.sqrt(dot(column, column, n));
            rows[i][i] = norm;
            for (int j = i + 1; norm > 0 && j <= p; j++) {
                if (j == p || squares[j] > 0) {
                    double[] other = j == p ? residual : columns[j];
                    rows[i][j] = dot(column, other, n) / norm;
                    Columns.subtract(other, rows[i][j] / norm, column);
                }
            }
        }
    }

    /** Minimises {@code |R d + z|^2 + sum((damping_i d_i)^2)} over the entries of d that are not pinned. */
    void solve(double[] damping, boolean[] pinned, double[] d) {
        for (int i = 0; i < p; i++) {
            work[i][p] = rightSide[i];
            for (int j = i; j < p; j++) {
                work[i][j] = pinned[j] ? 0 : rows[i][j] * scales[j];
                work[i][p] += pinned[j] ? rows[i][j] * scales[j] * d[j] : 0;
            }
        }
        for (int i = 0; i < p; i++) {
            Arrays.fill(dampingRow, 0);
            dampingRow[i] = pinned[i] ? 1 : damping[i];
            for (int k = i; k < p; k++) {
                rotate(work[k], k);
            }
        }
        for (int i = p - 1; i >= 0; i--) {
            if (!pinned[i]) {
                double rest = -work[i][p];
                for (int j = i + 1; j < p; j++) {
                    rest -= pinned[j] ? 0 : work[i][j] * d[j];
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
        for (int j = k; j <= p; j++) {
            double upper = row[j];
            row[j] = c * upper + s * dampingRow[j];
            dampingRow[j] = c * dampingRow[j] - s * upper;
        }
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
