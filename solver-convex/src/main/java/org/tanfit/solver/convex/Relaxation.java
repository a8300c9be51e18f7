package org.tanfit.solver.convex;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import java.util.stream.IntStream;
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
    private final Hull hull;
    private final NearestPoint nearest;

    /** The relaxed fit: a weight for each control point, which is first divided by its size. */
    private final double[] weights;

    private double[] pointSizes;

    /** What {@code |D_k|} is taken to be at the relaxed fit. */
    private final double[] rowSizes;

    private final List<double[]> cuts = new ArrayList<>();
    private double estimate;

    Relaxation(ResidualPolynomials polynomials, Function<Hull, NearestPoint> method) {
        net = new ControlNet(polynomials);
        hull = new Hull(net.f);
        nearest = method.apply(hull);
        weights = new double[net.points];
        pointSizes = new double[net.points];
        rowSizes = new double[net.rows];
    }

    /** Whether it is proven that no point of the box has {@code sum |r_k|^2 <= radius^2}. */
    boolean excludes(Box box, double radius) {
        net.cover(box);
        balance();
        cuts.clear();
        estimate = Double.POSITIVE_INFINITY;
        for (int round = 0; round < MAX_CUTS; round++) {
            if (round > 0) {
                reweigh(cuts.get(round - 1));
            }
            cuts.add(nearestCut(radius));
            if (net.excludes(cuts.get(round), radius)) {
                return true;
            }
            estimate = Math.min(estimate, relaxedFit().radius());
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

    /** The relaxed fit in the last box that was kept. */
    RelaxedFit relaxedFit() {
        int[] support =
                IntStream.range(0, net.points).filter(j -> weights[j] > 0).toArray();
        return new RelaxedFit(
                net,
                support,
                Arrays.stream(support)
                        .mapToDouble(j -> weights[j] / pointSizes[j])
                        .toArray());
    }

    /**
     * Shrinks the last box that was kept to where fits may lie, which may be nowhere (optimisation-based bound tightening).
     * If the relaxation of a face holds no fit, its cut also excludes a slab beside that face.
     */
    Optional<Box> tightened(Box box, double radius, BooleanSupplier stop) {
        Clipping clipping = new Clipping(net, box, radius);
        cuts.forEach(clipping::apply);
        TensorGrid grid = net.grid();
        for (int face = 0; face < 2 * grid.axes() && !stop.getAsBoolean(); face++) {
            int axis = face / 2;
            int level = face % 2 * (grid.count(axis) - 1);
            hull.restrictTo(j -> grid.level(j, axis) == level);
            double[] point = nearest.find(new double[net.points], radius, Double.POSITIVE_INFINITY);
            if (Columns.dot(point, point, point.length) > radius * radius) {
                clipping.apply(toCut(point));
            }
        }
        return clipping.rest();
    }

    /** Sizes for the rows and the control points that equilibrate the table of |D_kj|, by scaling each in turn. */
    private void balance() {
        Arrays.fill(weights, 1.0 / net.points);
        double[] even = new double[net.rows];
        for (int pass = 0; pass < BALANCING_PASSES; pass++) {
            for (int k = 0; k < net.rows; k++) {
                rowSizes[k] = Math.sqrt(Columns.dot(weights, net.dSquared[k], net.points));
                even[k] = 1 / (rowSizes[k] * Math.sqrt(net.rows));
            }
            pointSizes = net.denominatorNorms(even);
            Arrays.setAll(weights, j -> 1 / (net.points * pointSizes[j] * pointSizes[j]));
        }
        Arrays.fill(weights, 0);
    }

    /** The best cut if the present sizes were the right ones, with {@code sum |c_k|^2 rowSizes_k^2 = 1}. */
    private double[] nearestCut(double radius) {
        for (int k = 0; k < net.rows; k++) {
            hull.axisScales[k] = 1 / rowSizes[k];
            hull.axisScales[net.rows + k] = hull.axisScales[k];
        }
        for (int j = 0; j < net.points; j++) {
            hull.pointScales[j] = 1 / pointSizes[j];
        }
        hull.measure();
        hull.restrictTo(j -> true);
        return toCut(nearest.find(weights, NEAR * radius, FAR * radius));
    }

    /** Turns a nearest point into its cut, in place. */
    private double[] toCut(double[] cut) {
        double length = Math.sqrt(Columns.dot(cut, cut, cut.length));
        for (int i = 0; i < cut.length; i++) {
            cut[i] *= hull.axisScales[i] / length;
        }
        return cut;
    }

    /** Moves the sizes towards those that a cut implies, and keeps the relaxed fit. */
    private void reweigh(double[] cut) {
        double[] implied = net.denominatorNorms(net.sizes(cut));
        double total = 0;
        for (int j = 0; j < net.points; j++) {
            weights[j] *= implied[j] / pointSizes[j];
            total += weights[j];
        }
        Columns.divide(weights, total);
        pointSizes = implied;
        double[] squares = new double[net.rows];
        for (int j = 0; j < net.points; j++) {
            for (int k = 0; weights[j] > 0 && k < net.rows; k++) {
                squares[k] += weights[j] / (implied[j] * implied[j]) * net.dSquared[k][j];
            }
        }
        Arrays.setAll(rowSizes, k -> Math.sqrt(rowSizes[k] * Math.sqrt(squares[k])));
    }
}
