package org.tanfit.solver.convex;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntUnaryOperator;
import org.tanfit.linalg.shared.Columns;

/**
 * Looks for a certificate that a box holds no fit. The relaxed fit is the mix of control points with the least
 * residuals. It is the nearest point of their hull once the sizes of the denominators are known, so the two are found
 * in turn, and each round gives a cut. If no cut suffices alone, a linear programme mixes them. Whatever is found goes
 * to {@link ControlNet} to be checked. An instance is the workspace of one thread.
 */
final class Relaxation {
    /** Each cut costs a search for the nearest point; after this many it is cheaper to aggregate them, or to split. */
    private static final int MAX_CUTS = 4;

    /** The scaling is only a first guess, which each round improves. */
    private static final int BALANCING_PASSES = 2;

    /**
     * The search for a cut ends once the hull comes within this many times the radius, as no certificate is then
     * likely.
     */
    private static final double NEAR = 0.7;

    /** It also ends once the hull stays beyond this many times the radius, as a rough cut then suffices. */
    private static final double FAR = 4;

    private final ControlNet net;
    private final double[][] vertices;
    private final MinimumNormPoint nearest;

    /** The relaxed fit: a weight for each control point, which is first divided by its size. */
    private final double[] weights;

    private final double[] pointSizes;

    /** What {@code |D_k|} is taken to be at the relaxed fit. */
    private final double[] rowSizes;

    private double estimate;

    Relaxation(ResidualPolynomials polynomials) {
        net = new ControlNet(polynomials);
        vertices = new double[net.points][2 * net.rows];
        nearest = new MinimumNormPoint(vertices);
        weights = new double[net.points];
        pointSizes = new double[net.points];
        rowSizes = new double[net.rows];
    }

    /** Whether it is proven that no point of the box has {@code sum |r_k|^2 <= radius^2}. */
    boolean excludes(Box box, double radius) {
        net.cover(box);
        balance();
        List<double[]> cuts = new ArrayList<>();
        estimate = Double.POSITIVE_INFINITY;
        for (int round = 0; round < MAX_CUTS; round++) {
            if (round > 0) {
                reweigh(net.sizes(cuts.get(round - 1)));
            }
            cuts.add(nearestCut(radius));
            if (net.excludes(cuts.get(round), radius)) {
                return true;
            }
            estimate = Math.min(estimate, relaxedRadius());
            if (!(estimate > radius)) {
                return false; // The relaxed fit is good enough, so no certificate exists.
            }
        }
        return CutAggregation.mix(net, cuts, radius)
                .filter(cut -> net.excludes(cut, radius))
                .isPresent();
    }

    /** The size of the residuals of the relaxed fit in the last box that was kept. Boxes with a small one are promising. */
    double estimate() {
        return estimate;
    }

    /** Sizes for the rows and the control points that equilibrate the table of |D_kj|, by scaling each in turn. */
    private void balance() {
        Arrays.fill(pointSizes, 1);
        Arrays.fill(weights, 1.0 / net.points);
        double[] even = new double[net.rows];
        for (int pass = 0; pass < BALANCING_PASSES; pass++) {
            sizeRows(rowSizes);
            Arrays.setAll(even, k -> 1 / (rowSizes[k] * Math.sqrt(net.rows)));
            Arrays.setAll(pointSizes, j -> net.weightedDenominatorNorm(even, j));
        }
        Arrays.fill(weights, 0);
    }

    /** The root mean square of each row's |D_kj| under the weights. */
    private void sizeRows(double[] sizes) {
        Arrays.fill(sizes, 0);
        for (int j = 0; j < net.points; j++) {
            if (weights[j] > 0) {
                double factor = weights[j] / (pointSizes[j] * pointSizes[j]);
                double[] d = net.d[j];
                for (int k = 0; k < sizes.length; k++) {
                    sizes[k] += factor * d[k] * d[k];
                }
            }
        }
        Arrays.setAll(sizes, k -> Math.sqrt(sizes[k]));
    }

    /** The best cut if the present sizes were the right ones, with {@code sum |c_k|^2 rowSizes_k^2 = 1}. */
    private double[] nearestCut(double radius) {
        double[] scales = new double[2 * net.rows];
        Arrays.setAll(scales, i -> 1 / rowSizes[i % net.rows]);
        for (int j = 0; j < net.points; j++) {
            double factor = 1 / pointSizes[j];
            double[] vertex = vertices[j];
            double[] f = net.f[j];
            for (int i = 0; i < vertex.length; i++) {
                vertex[i] = factor * scales[i] * f[i];
            }
        }
        double[] cut = nearest.find(weights, NEAR * radius, FAR * radius);
        double length = Math.sqrt(Columns.dot(cut, cut, cut.length));
        Arrays.setAll(cut, i -> cut[i] * scales[i] / length);
        return cut;
    }

    /** Moves the sizes towards those that a cut with these magnitudes implies, and keeps the relaxed fit. */
    private void reweigh(double[] cutSizes) {
        double total = 0;
        for (int j = 0; j < net.points; j++) {
            double ratio = net.weightedDenominatorNorm(cutSizes, j) / pointSizes[j];
            pointSizes[j] *= ratio;
            weights[j] *= ratio;
            total += weights[j];
        }
        for (int j = 0; j < net.points; j++) {
            weights[j] /= total;
        }
        double[] implied = new double[net.rows];
        sizeRows(implied);
        Arrays.setAll(rowSizes, k -> Math.sqrt(rowSizes[k] * implied[k]));
    }

    /** {@code sqrt(sum_k |F_k / D_k|^2)} for the relaxed fit. */
    private double relaxedRadius() {
        double[] residuals = residuals(j -> j);
        return Math.sqrt(Columns.dot(residuals, residuals, residuals.length));
    }

    /** The residuals if the relaxed fit's weight for each control point went to another. */
    private double[] residuals(IntUnaryOperator moved) {
        double[] f = new double[2 * net.rows];
        double[] d = new double[net.rows];
        for (int j = 0; j < net.points; j++) {
            if (weights[j] > 0) {
                int to = moved.applyAsInt(j);
                double weight = weights[j] / pointSizes[j] * (net.scales[j] / net.scales[to]);
                Columns.subtract(f, -weight, net.f[to]);
                Columns.subtract(d, -weight, net.d[to]);
            }
        }
        Arrays.setAll(f, i -> f[i] / d[i % net.rows]);
        return f;
    }

    /** The point of the last box that was kept at which its relaxed fit lies. */
    double[] relaxedPoint(Box box) {
        double[] theta = box.centre();
        for (int axis = 0; axis < theta.length; axis++) {
            int degree = net.grid().count(axis) - 1;
            double total = 0;
            double sum = 0;
            for (int j = 0; j < net.points; j++) {
                double weight = weights[j] / pointSizes[j] * net.scales[j];
                total += weight;
                sum += weight * net.grid().level(j, axis);
            }
            double share = sum / total / degree;
            theta[axis] = Double.isNaN(share) ? theta[axis] : (1 - share) * box.low(axis) + share * box.high(axis);
        }
        return theta;
    }

    /** How much the residuals change as the relaxed fit of the last box that was kept moves from face to face. */
    double change(int axis) {
        TensorGrid grid = net.grid();
        IntUnaryOperator bottom = j -> j - grid.level(j, axis) * grid.stride(axis);
        double[] change = residuals(bottom);
        Columns.subtract(change, 1, residuals(bottom.andThen(j -> j + (grid.count(axis) - 1) * grid.stride(axis))));
        return Math.sqrt(Columns.dot(change, change, change.length));
    }
}
