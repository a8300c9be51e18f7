package org.tanfit.solver.gradient.cccp;

import java.util.Arrays;

/** The bounds on theta, which may be infinite. For use by one thread. */
final class BoxConstraints {
    /** Convergence is only linear, so the cap is high. The result is clipped to the box in any case. */
    private static final int MAX_SWEEPS = 10_000;

    /** A relative change this small is a few dozen rounding errors. */
    private static final double TOLERANCE = 1e-14;

    private final double[] min;
    private final double[] max;
    private final double[] multipliers;

    BoxConstraints(double[] min, double[] max) {
        this.min = min;
        this.max = max;
        multipliers = new double[min.length];
    }

    /** No bounds. */
    static BoxConstraints none(int size) {
        double[] min = new double[size];
        double[] max = new double[size];
        Arrays.fill(min, Double.NEGATIVE_INFINITY);
        Arrays.fill(max, Double.POSITIVE_INFINITY);
        return new BoxConstraints(min, max);
    }

    double clip(int i, double value) {
        return value < min[i] ? min[i] : value > max[i] ? max[i] : value;
    }

    /**
     * Moves theta from the minimum of a quadratic to its minimum within the box, by Hildreth's method (1957):
     * coordinate ascent on the Lagrange multipliers of the bounds, starting from those of the last call.
     *
     * @param inverseHessian the inverse of the quadratic's Hessian
     */
    void constrain(double[] theta, double[][] inverseHessian) {
        for (int i = 0; i < theta.length; i++) {
            shift(theta, inverseHessian[i], multipliers[i]);
        }
        boolean converged = false;
        for (int sweep = 0; sweep < MAX_SWEEPS && !converged; sweep++) {
            converged = true;
            for (int i = 0; i < theta.length; i++) {
                double free = theta[i] - inverseHessian[i][i] * multipliers[i];
                double clipped = clip(i, free);
                double needed = clipped == free ? 0 : (clipped - free) / inverseHessian[i][i];
                converged &= !(Math.abs(clipped - theta[i]) > TOLERANCE * (Math.abs(clipped) + Math.abs(free)));
                shift(theta, inverseHessian[i], needed - multipliers[i]);
                multipliers[i] = needed;
            }
        }
        for (int i = 0; i < theta.length; i++) {
            theta[i] = multipliers[i] > 0 ? min[i] : multipliers[i] < 0 ? max[i] : clip(i, theta[i]);
        }
    }

    private static void shift(double[] theta, double[] direction, double amount) {
        for (int j = 0; amount != 0 && j < theta.length; j++) {
            theta[j] += amount * direction[j];
        }
    }
}
