package org.tanfit.solver.gradient.cccp;

import java.util.Arrays;

/** The bounds on theta, which may be infinite. For use by one thread. */
final class Box {
    private static final int MAX_SWEEPS = 10_000;
    private static final double SETTLED = 1e-14;

    private final double[] min;
    private final double[] max;
    private final double[] push;

    Box(double[] min, double[] max) {
        this.min = min;
        this.max = max;
        push = new double[min.length];
    }

    /** No bounds. */
    static Box open(int size) {
        double[] min = new double[size];
        double[] max = new double[size];
        Arrays.fill(min, Double.NEGATIVE_INFINITY);
        Arrays.fill(max, Double.POSITIVE_INFINITY);
        return new Box(min, max);
    }

    double clip(int i, double value) {
        return value < min[i] ? min[i] : value > max[i] ? max[i] : value;
    }

    /**
     * Moves theta from the minimum of a quadratic to its minimum within the box, by Hildreth's method: each bound in
     * turn pushes just hard enough to hold. The pushes of the last call are the first guess.
     *
     * @param compliance the inverse of the quadratic's Hessian
     */
    void constrain(double[] theta, double[][] compliance) {
        for (int i = 0; i < theta.length; i++) {
            shift(theta, compliance[i], push[i]);
        }
        boolean settled = false;
        for (int sweep = 0; sweep < MAX_SWEEPS && !settled; sweep++) {
            settled = true;
            for (int i = 0; i < theta.length; i++) {
                double released = theta[i] - compliance[i][i] * push[i];
                double held = clip(i, released);
                double needed = held == released ? 0 : (held - released) / compliance[i][i];
                settled &= !(Math.abs(held - theta[i]) > SETTLED * (Math.abs(held) + Math.abs(released)));
                shift(theta, compliance[i], needed - push[i]);
                push[i] = needed;
            }
        }
        for (int i = 0; i < theta.length; i++) {
            theta[i] = push[i] > 0 ? min[i] : push[i] < 0 ? max[i] : clip(i, theta[i]);
        }
    }

    private static void shift(double[] theta, double[] direction, double amount) {
        for (int j = 0; amount != 0 && j < theta.length; j++) {
            theta[j] += amount * direction[j];
        }
    }
}
