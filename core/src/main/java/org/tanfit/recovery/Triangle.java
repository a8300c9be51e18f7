package org.tanfit.recovery;

import static org.tanfit.linalg.shared.Columns.dot;

import java.util.Arrays;
import org.tanfit.linalg.shared.Columns;

/**
 * A linear least-squares problem {@code |J d + r|} reduced to {@code |R d + z|} with R triangular, and its damped
 * solutions. It allocates nothing, which is why it does not call a backend.
 */
final class Triangle {
    /** Below this share of a column's square, the normal equations would keep too few digits. */
    private static final double SAFE_PIVOT = 1e-7;

    private final int p;

    /** Rows of {@code [R, z]}. */
    private final double[][] rows;

    private final double[][] work;
    private final double[] extra;
    private final double[] scales;

    /** The right-hand side that {@link #solve} uses: z, or z with the curvature along a step. */
    private final double[] side;

    /** J, or after Gram-Schmidt its orthogonalised columns. */
    private double[][] basis = {};

    private boolean orthogonal;

    /** The squared norm of each column of J. */
    final double[] squares;

    /** {@code J' r}. */
    final double[] gradient;

    Triangle(int p) {
        this.p = p;
        rows = new double[p][p + 1];
        work = new double[p][p + 1];
        extra = new double[p + 1];
        scales = new double[p];
        side = new double[p];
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
        straighten();
        return true;
    }

    /** Goes back to the linear problem. */
    void straighten() {
        for (int i = 0; i < p; i++) {
            side[i] = rows[i][p];
        }
    }

    /** Adds to r what the residual {@code reached} by the step d has beyond {@code J d + r}. */
    void bend(double[] d, double[] reached) {
        for (int i = 0; i < p; i++) {
            double rest = rows[i][i] == 0 ? 0 : dot(basis[i], reached, reached.length);
            for (int k = 0; k < i && !orthogonal; k++) {
                rest -= rows[k][i] * side[k];
            }
            side[i] = rows[i][i] == 0 ? 0 : rest / rows[i][i];
        }
        for (int i = 0; i < p; i++) {
            side[i] -= change(i, d);
        }
    }

    private double change(int i, double[] d) {
        double change = 0;
        for (int j = i; j < p; j++) {
            change += rows[i][j] * scales[j] * d[j];
        }
        return change;
    }

    private boolean cholesky(double[][] columns, int n) {
        for (int i = 0; i < p; i++) {
            double[] row = rows[i];
            Arrays.fill(row, 0);
            if (squares[i] == 0) {
                continue;
            }
            for (int j = i; j <= p; j++) {
                double rest = j == p
                        ? gradient[i]
                        : j == i ? squares[i] : squares[j] == 0 ? 0 : dot(columns[i], columns[j], n);
                for (int k = 0; k < i; k++) {
                    rest -= rows[k][i] * rows[k][j];
                }
                if (j == i && !(rest > SAFE_PIVOT * squares[i])) {
                    return false;
                }
                row[j] = j == i ? Math.sqrt(rest) : rest / row[i];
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
            work[i][p] = side[i];
            for (int j = i; j < p; j++) {
                work[i][j] = pinned[j] ? 0 : rows[i][j] * scales[j];
                work[i][p] += pinned[j] ? rows[i][j] * scales[j] * d[j] : 0;
            }
        }
        for (int i = 0; i < p; i++) {
            Arrays.fill(extra, 0);
            extra[i] = pinned[i] ? 1 : damping[i];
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

    /** Givens' rotation that moves entry k of the extra row into this one. */
    private void rotate(double[] row, int k) {
        double length = Math.sqrt(row[k] * row[k] + extra[k] * extra[k]);
        if (extra[k] == 0 || length == 0) {
            return;
        }
        double c = row[k] / length;
        double s = extra[k] / length;
        for (int j = k; j <= p; j++) {
            double upper = row[j];
            row[j] = c * upper + s * extra[j];
            extra[j] = c * extra[j] - s * upper;
        }
    }

    /** How much the step d lowers the sum of squares, if the problem is linear. */
    double gain(double[] d) {
        double gain = 0;
        for (int i = 0; i < p; i++) {
            double change = change(i, d);
            gain -= change * (2 * rows[i][p] + change);
        }
        return gain;
    }
}
