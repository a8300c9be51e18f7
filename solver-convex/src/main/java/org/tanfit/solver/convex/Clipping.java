package org.tanfit.solver.convex;

import java.util.Arrays;
import java.util.Optional;

/**
 * Cuts slabs off a box with cuts that fail at some of its control points (Bezier clipping: Sederberg and Nishita, 1990).
 * The slacks of a cut are the Bernstein coefficients of a polynomial that is at most zero at any fit. Along one axis, it
 * is a convex combination of those of the lines of control points. So a fit lies where, for some line, the convex hull of
 * the slacks reaches zero. For one thread, and until the net moves.
 */
final class Clipping {
    /** The share of the numbers in a crossing that covers its rounding. */
    private static final double ROUNDING = 16 * RationalResidual.EPSILON;

    private final ControlNet net;
    private final Box box;
    private final double radius;
    private final double[] low;
    private final double[] high;

    /** For the box that the net covers. */
    Clipping(ControlNet net, Box box, double radius) {
        this.net = net;
        this.box = box;
        this.radius = radius;
        low = new double[box.axes()];
        high = new double[box.axes()];
        Arrays.setAll(low, box::low);
        Arrays.setAll(high, box::high);
    }

    /** Removes what this cut excludes. */
    void apply(double[] cut) {
        double[] slacks = net.slacks(cut, radius);
        for (int j = 0; j < slacks.length; j++) {
            slacks[j] = net.vanishing[j] ? 0 : slacks[j] / net.scales[j];
            if (!Double.isFinite(slacks[j]) || (slacks[j] > 0 && slacks[j] < Double.MIN_NORMAL)) {
                return;
            }
        }
        for (int axis = 0; axis < low.length; axis++) {
            if (net.grid().count(axis) > 1) {
                low[axis] = Math.max(low[axis], firstFit(slacks, axis, false));
                high[axis] = Math.min(high[axis], -firstFit(slacks, axis, true));
            }
        }
    }

    /** What is left; empty if nothing is. */
    Optional<Box> rest() {
        for (int axis = 0; axis < low.length; axis++) {
            if (low[axis] > high[axis]) {
                return Optional.empty();
            }
        }
        return Optional.of(box.within(low.clone(), high.clone()));
    }

    /** A lower bound on the parameter at any fit, or if {@code mirrored} on its negative; infinite if none can lie here. */
    private double firstFit(double[] slacks, int axis, boolean mirrored) {
        int degree = net.grid().count(axis) - 1;
        int stride = net.grid().stride(axis);
        int step = mirrored ? -stride : stride;
        double from = mirrored ? -box.high(axis) : box.low(axis);
        double to = mirrored ? -box.low(axis) : box.high(axis);
        double first = Double.POSITIVE_INFINITY;
        for (int line = 0; line < slacks.length / (degree + 1); line++) {
            int start = line / stride * stride * (degree + 1) + line % stride + (mirrored ? degree * stride : 0);
            if (slacks[start] <= 0) {
                return from;
            }
            for (int b = 1; b <= degree; b++) {
                double below = -slacks[start + b * step];
                for (int a = 0; a < b && below >= 0; a++) {
                    double above = slacks[start + a * step];
                    if (above > 0) {
                        double sum = degree * (above + below);
                        double near = (below * (degree - a) + above * (degree - b)) / sum * from;
                        double far = (below * a + above * b) / sum * to;
                        double crossing = near + far - ROUNDING * (Math.abs(near) + Math.abs(far));
                        first = Math.min(first, Double.isFinite(sum) ? crossing : from);
                    }
                }
            }
        }
        return first;
    }
}
