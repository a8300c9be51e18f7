package org.tanfit.solver.convex;

import org.tanfit.linalg.shared.Columns;

/** A mix of some control points of a net, which shows where to fit and to split. It holds until the net moves. */
final class RelaxedFit {
    private final ControlNet net;
    private final TensorGrid grid;
    private final int[] support;
    private final double[] weights;

    /** The weights are for the control points as the net has scaled them. */
    RelaxedFit(ControlNet net, int[] support, double[] weights) {
        this.net = net;
        this.support = support;
        this.weights = weights;
        grid = net.grid();
    }

    /** {@code sqrt(sum_k |F_k / D_k|^2)}. */
    double radius() {
        double[] sums = new double[3 * net.rows];
        for (int a = 0; a < support.length; a++) {
            net.add(support[a], weights[a], sums);
        }
        return length(residuals(sums));
    }

    /** The point of the box at which it lies. */
    double[] point(Box box) {
        double[] theta = box.centre();
        for (int axis = 0; axis < theta.length; axis++) {
            double share = share(axis);
            theta[axis] = Double.isNaN(share) ? theta[axis] : (1 - share) * box.low(axis) + share * box.high(axis);
        }
        return theta;
    }

    private double share(int axis) {
        double total = 0;
        double sum = 0;
        for (int a = 0; a < support.length; a++) {
            double weight = weights[a] * net.scales[support[a]];
            total += weight;
            sum += weight * grid.level(support[a], axis);
        }
        return sum / total / (grid.count(axis) - 1);
    }

    /** How far the residuals travel as the fit is moved along an axis, from face to face. */
    double change(int axis) {
        double change = 0;
        double[] previous = residualsAt(axis, 0);
        for (int level = 1; level < grid.count(axis); level++) {
            double[] next = residualsAt(axis, level);
            Columns.subtract(previous, 1, next);
            change += length(previous);
            previous = next;
        }
        return change;
    }

    /** The residuals if each control point's weight went to its neighbour at this level. */
    private double[] residualsAt(int axis, int level) {
        double[] sums = new double[3 * net.rows];
        for (int a = 0; a < support.length; a++) {
            int from = support[a];
            int to = from + (level - grid.level(from, axis)) * grid.stride(axis);
            net.add(to, weights[a] * (net.scales[from] / net.scales[to]), sums);
        }
        return residuals(sums);
    }

    private double[] residuals(double[] sums) {
        double[] residuals = new double[2 * net.rows];
        for (int k = 0; k < net.rows; k++) {
            residuals[k] = sums[k] / sums[2 * net.rows + k];
            residuals[net.rows + k] = sums[net.rows + k] / sums[2 * net.rows + k];
        }
        return residuals;
    }

    private static double length(double[] x) {
        return Math.sqrt(Columns.dot(x, x, x.length));
    }
}
