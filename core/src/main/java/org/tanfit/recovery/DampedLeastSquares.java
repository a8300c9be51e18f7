package org.tanfit.recovery;

import org.jspecify.annotations.Nullable;
import org.tanfit.linalg.shared.Columns;
import org.tanfit.recovery.residual.JacobianPattern;

/**
 * The damped solutions of a linear least-squares problem {@code |J d + r|}. It takes the normal equations for as long as
 * they keep enough digits, which the damping mostly ensures, and else a triangular factor. Its steps allocate nothing,
 * which is why it does not call a backend.
 */
final class DampedLeastSquares {
    private final JacobianPattern pattern;

    /** Null unless J is dense: the factor makes use of its zeros. */
    private final @Nullable NormalEquations normal;

    /** Null until it is first needed. */
    private @Nullable TriangularFactor workspace;

    /** The present problem's; null while the normal equations serve. */
    private @Nullable TriangularFactor factor;

    private double[][] columns = {};
    private double[] units = {};
    private double[] residual = {};

    /** The squared norm of each column of J. */
    final double[] squares;

    /** {@code J' r}. */
    final double[] gradient;

    DampedLeastSquares(JacobianPattern pattern, int p) {
        this.pattern = pattern;
        normal = pattern.isDense() ? new NormalEquations(p) : null;
        squares = new double[p];
        gradient = new double[p];
    }

    /**
     * Takes the problem whose column i is {@code units[i] * columns[i]}; false if that is not finite. It keeps all three
     * arrays, and may change the columns and the residual.
     */
    boolean reduce(double[][] columns, double[] units, double[] residual) {
        this.columns = columns;
        this.units = units;
        this.residual = residual;
        factor = null;
        if (normal != null) {
            normal.form(columns, units, residual);
        }
        for (int i = 0; i < squares.length; i++) {
            squares[i] = normal != null ? normal.square(i) : scaledDot(i, columns[i]) * units[i];
            gradient[i] = normal != null ? normal.gradient(i) : scaledDot(i, residual);
        }
        return Columns.allFinite(squares);
    }

    private double scaledDot(int i, double[] other) {
        return units[i] == 0 ? 0 : Columns.dot(columns[i], other, pattern.from(i), pattern.to(i)) * units[i];
    }

    private TriangularFactor factor() {
        if (factor == null) {
            workspace = workspace == null ? new TriangularFactor(pattern) : workspace;
            factor = workspace;
            factor.reduce(columns, units, squares, residual);
        }
        return factor;
    }

    /** Goes back to the linear problem. */
    void dropCurvature() {
        if (normal != null && factor == null) {
            normal.dropCurvature();
        } else {
            factor().dropCurvature();
        }
    }

    /** Adds to r what the residual {@code reached} by the step d has beyond {@code J d + r}. */
    void addCurvature(double[] d, double[] reached) {
        if (normal != null && factor == null) {
            normal.addCurvature(d, reached);
        } else {
            factor().addCurvature(d, reached);
        }
    }

    /** Minimises {@code |J d + r|^2 + sum(damping_i d_i^2)} over the entries of d that are not pinned. */
    void solve(double[] damping, boolean[] pinned, double[] d) {
        if (normal == null || factor != null || !normal.solve(damping, pinned, d)) {
            factor().solve(damping, pinned, d);
        }
    }

    /** How much the step d lowers the sum of squares, if the problem is linear. */
    double predictedGain(double[] d) {
        return normal != null && factor == null ? normal.predictedGain(d) : factor().predictedGain(d);
    }
}
