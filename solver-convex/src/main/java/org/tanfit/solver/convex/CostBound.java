package org.tanfit.solver.convex;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.tanfit.input.InputException;
import org.tanfit.recovery.Problem;
import org.tanfit.recovery.Run;

/**
 * The part of a problem's cost that the proof works with, as polynomials. Any part bounds the cost from below. It begins
 * with an even spread of a few points, which suffice for precise data, and can be refined to all that are affordable.
 * Whatever expands polynomials raises a {@link java.util.concurrent.CancellationException} if its run stops. Immutable.
 */
final class CostBound {
    /** Enough to discard most boxes that are far from any fit, at a small part of the time for all rows. */
    private static final int FEW_ROWS = 24;

    /** Bounds the time for a box. Leaving rows out only widens the enclosures. */
    private static final int MAX_ROWS = 4096;

    /** Rows times control points, which sets the memory and the time for a box. */
    private static final int MAX_ENTRIES = 1 << 18;

    /** The multiplications to spend on expanding, unless the least number of points takes more: a few seconds. */
    private static final double WORK_BUDGET = 4e6;

    /** One elimination at its limit, and as much again for closing the loop and interpolating. */
    private static final double MAX_WORK_PER_POINT = 2.0 * BigSchurComplement.MAX_WORK;

    /** Multiples of the golden ratio, modulo one, are spread evenly however many are taken. */
    private static final double GOLDEN = (Math.sqrt(5) - 1) / 2;

    /** These are expanded even beyond the budget, so that the rows can determine the parameters. */
    private static final int MIN_POINTS_PER_PARAMETER = 3;

    private final DecoupledRows rows;
    private final PolynomialExpansion expansion;
    private final List<RationalResidual> fractions;

    /** The affordable points that are not expanded yet. */
    private final List<List<ResidualRow>> spare;

    private final ResidualPolynomials few;
    private final ResidualPolynomials all;

    /** Raises an {@link InputException} if the problem is too large, before it expands anything. */
    CostBound(Problem problem, Run run) {
        rows = new DecoupledRows(problem, new Checkpoint(run::shouldStop));
        List<List<ResidualRow>> given = rows.points();
        if (given.isEmpty()) {
            throw unusable();
        }
        expansion = new PolynomialExpansion(
                problem.model(), given.stream().flatMap(List::stream).toList(), new Checkpoint(run::shouldStop));
        int least = MIN_POINTS_PER_PARAMETER * problem.parameters().size();
        List<List<ResidualRow>> points = affordable(inLowDiscrepancyOrder(given), least);
        int count = firstCount(points, problem.parameters().size());
        fractions = expand(points.subList(0, count), run);
        spare = points.subList(count, points.size());
        if (fractions.isEmpty()) {
            throw unusable();
        }
        few = new ResidualPolynomials(expansion, fractions, rows.length());
        all = few;
    }

    private CostBound(CostBound coarse, Run run) {
        rows = coarse.rows;
        expansion = coarse.expansion;
        fractions = new ArrayList<>(coarse.fractions);
        fractions.addAll(expand(coarse.spare, run));
        spare = List.of();
        few = coarse.few;
        all = new ResidualPolynomials(expansion, fractions, rows.length());
    }

    /** The data. */
    DecoupledRows rows() {
        return rows;
    }

    /** The first few points. */
    ResidualPolynomials few() {
        return few;
    }

    /** Every point that is expanded; the same as {@link #few} if there are no more. */
    ResidualPolynomials all() {
        return all;
    }

    /** Whether {@link #refined} has more points. */
    boolean isCoarse() {
        return !spare.isEmpty();
    }

    /** With all the data, or an even spread of them where there are too many. */
    CostBound refined(Run run) {
        return isCoarse() ? new CostBound(this, run) : this;
    }

    /** Whether the bound fails to show that the cost at a point is above this one. */
    boolean admits(double[] theta, double cost) {
        return all.radius(theta) <= rows.radius(cost);
    }

    private List<RationalResidual> expand(List<List<ResidualRow>> points, Run run) {
        var checkpoint = new Checkpoint(run::shouldStop);
        return run.map(points.size(), k -> expansion.expand(points.get(k), checkpoint)).stream()
                .flatMap(List::stream)
                .toList();
    }

    private static InputException unusable() {
        return new InputException("the experiment's points lie too close to each other, or to poles, for the solver"
                + " 'convex'; move them apart, or use the solver 'search'");
    }

    /** How many points come first: one for each parameter or more, and all if that would leave only a few. */
    private int firstCount(List<List<ResidualRow>> points, int parameters) {
        int count = 0;
        for (int taken = 0; count < points.size() && (taken < FEW_ROWS || count < parameters); count++) {
            taken += points.get(count).size();
        }
        return 2 * count >= points.size() ? points.size() : count;
    }

    private List<List<ResidualRow>> affordable(List<List<ResidualRow>> points, int least) {
        if (expansion.work(1) > MAX_WORK_PER_POINT) {
            throw new InputException("the parameters enter the model's equations too often for the solver 'convex';"
                    + " fix those that enter often, or use the solver 'search'");
        }
        int count = 0;
        int taken = 0;
        double work = 0;
        for (List<ResidualRow> point : points) {
            taken += point.size();
            work += expansion.work(point.size());
            boolean fits =
                    taken <= Math.min(MAX_ROWS, MAX_ENTRIES / expansion.grid().size());
            if (count > 0 && (!fits || (work > WORK_BUDGET && count >= least))) {
                break;
            }
            count++;
        }
        return points.subList(0, count);
    }

    /** The points in an order of which every beginning is spread evenly over them. */
    private static List<List<ResidualRow>> inLowDiscrepancyOrder(List<List<ResidualRow>> points) {
        return IntStream.range(0, points.size())
                .boxed()
                .sorted(Comparator.comparingDouble(k -> k * GOLDEN - Math.floor(k * GOLDEN)))
                .map(points::get)
                .toList();
    }
}
