package org.tanfit.solver.convex;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.ojalgo.array.ArrayR064;
import org.ojalgo.matrix.store.RawStore;
import org.ojalgo.optimisation.Optimisation;
import org.ojalgo.optimisation.linear.LinearSolver;
import org.tanfit.linalg.shared.Columns;

/**
 * Combines cuts that each fail at some control points into one that fails at none, by a linear programme. The slack
 * {@code g_j(c)} of a cut c at control point j is concave and homogeneous in c, so a mix with weights {@code a >= 0} has
 * at least the slack {@code sum_m a_m g_j(c_m)}. The programme maximises the least of these. Its dual is the relaxation
 * itself: weights w of the control points that violate no cut. It is solved as a matrix game (Dantzig, 1951), with
 * constraint generation.
 */
final class CutAggregation {
    /** Only this many of the violated control points are added at a time, as few of them are active in the end. */
    private static final int CONSTRAINTS_PER_PASS = 12;

    /** After this many programmes it is cheaper to split the box. */
    private static final int MAX_PASSES = 4;

    /** Far more than so small a programme needs; it guards against cycling. */
    private static final int MAX_PIVOTS = 500;

    /** Makes the game's entries, which lie between -1 and 1, positive. */
    private static final double SHIFT = 2;

    private CutAggregation() {}

    /** The best mix, if the programme finds that it has slack everywhere. The caller must check it. */
    static Optional<double[]> mix(ControlNet net, List<double[]> cuts, double radius) {
        double[][] slacks = new double[net.points][cuts.size()];
        for (int m = 0; m < cuts.size(); m++) {
            double[] column = net.roughSlacks(cuts.get(m), radius);
            for (int j = 0; j < net.points; j++) {
                slacks[j][m] = column[j];
            }
        }
        for (double[] slack : slacks) {
            double best = Arrays.stream(slack).max().orElse(0);
            double size = Math.max(best, -Arrays.stream(slack).min().orElse(0));
            if (!(best > 0 && Double.isFinite(size))) {
                return Optional.empty();
            }
            Arrays.setAll(slack, m -> slack[m] / size);
        }
        return solveMatrixGame(slacks).map(weights -> {
            double[] mixed = new double[2 * net.rows];
            for (int m = 0; m < weights.length; m++) {
                Columns.subtract(mixed, -weights[m], cuts.get(m));
            }
            return mixed;
        });
    }

    /** Weights {@code a >= 0} with {@code slacks a > 0}, for entries between -1 and 1. */
    static Optional<double[]> solveMatrixGame(double[][] slacks) {
        double[] weights = new double[slacks[0].length];
        weights[weights.length - 1] = 1;
        List<double[]> active = new ArrayList<>();
        for (int pass = 0; addViolated(slacks, weights, active); pass++) {
            Optional<double[]> solved = pass < MAX_PASSES ? solve(active) : Optional.empty();
            if (solved.isEmpty()) {
                return solved;
            }
            weights = solved.get();
        }
        return Optional.of(weights);
    }

    /** Adds the control points where the mix fails worst; false if it fails nowhere. */
    private static boolean addViolated(double[][] slacks, double[] weights, List<double[]> active) {
        return active.addAll(Arrays.stream(slacks)
                .filter(slack -> !(Columns.dot(slack, weights, slack.length) > 0))
                .sorted((a, b) -> Double.compare(Columns.dot(a, weights, a.length), Columns.dot(b, weights, b.length)))
                .limit(CONSTRAINTS_PER_PASS)
                .toList());
    }

    /** Minimises {@code sum a} subject to {@code (slacks + SHIFT) a >= 1}; the game's value is {@code 1 / sum a - SHIFT}. */
    private static Optional<double[]> solve(List<double[]> slacks) {
        double[] ones = new double[slacks.get(0).length];
        Arrays.fill(ones, 1);
        double[] limits = new double[slacks.size()];
        Arrays.fill(limits, -1);
        double[][] body = slacks.stream()
                .map(slack -> Arrays.stream(slack).map(g -> -g - SHIFT).toArray())
                .toArray(double[][]::new);
        var options = new Optimisation.Options();
        options.iterations_abort = MAX_PIVOTS;
        try {
            Optimisation.Result result = LinearSolver.newBuilder(ones)
                    .inequalities(RawStore.wrap(body), ArrayR064.wrap(limits))
                    .build(options)
                    .solve();
            double[] weights = new double[ones.length];
            Arrays.setAll(weights, m -> Math.max(0, result.doubleValue(m)));
            return result.getState().isOptimal() && SHIFT * Columns.dot(weights, ones, weights.length) < 1
                    ? Optional.of(weights)
                    : Optional.empty();
        } catch (RuntimeException failed) {
            return Optional.empty(); // A failed programme keeps its box.
        }
    }
}
