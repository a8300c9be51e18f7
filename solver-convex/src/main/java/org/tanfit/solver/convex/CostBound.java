package org.tanfit.solver.convex;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.tanfit.input.InputException;
import org.tanfit.recovery.Problem;
import org.tanfit.recovery.Run;

/**
 * The part of a problem's cost that the proof works with, as polynomials: all the data, or an even spread of them where
 * there are too many. Any part bounds the cost from below. Immutable.
 *
 * @param rows the data
 * @param few some dozens of points, which suffice for boxes that are far from any fit
 * @param all every point that is used; the same as {@code few} if there are no more
 */
record CostBound(DecoupledRows rows, ResidualPolynomials few, ResidualPolynomials all) {
    /** Enough to discard most boxes that are far from any fit, at a small part of the time for all rows. */
    private static final int FEW_ROWS = 64;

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

    /**
     * Raises an {@link InputException} at once if the problem is too large, and otherwise gives the work that is left.
     * That yields nothing if its run is stopped.
     */
    static Function<Run, Optional<CostBound>> plan(Problem problem) {
        DecoupledRows rows = new DecoupledRows(problem);
        List<List<ResidualRow>> points = inLowDiscrepancyOrder(rows.points());
        List<ResidualRow> every = rows.points().stream().flatMap(List::stream).toList();
        if (every.isEmpty()) {
            throw unusable();
        }
        PolynomialExpansion expansion = new PolynomialExpansion(problem.model(), every);
        int count = affordablePoints(expansion, points, problem.parameters().size());
        return run -> expand(rows, expansion, points.subList(0, count), run);
    }

    private static Optional<CostBound> expand(
            DecoupledRows rows, PolynomialExpansion expansion, List<List<ResidualRow>> points, Run run) {
        List<RationalResidual> fractions = new ArrayList<>();
        run.map(points.size(), k -> run.shouldStop() ? List.<RationalResidual>of() : expansion.expand(points.get(k)))
                .forEach(fractions::addAll);
        if (run.shouldStop()) {
            return Optional.empty();
        }
        if (fractions.isEmpty()) {
            throw unusable();
        }
        ResidualPolynomials all = new ResidualPolynomials(expansion, fractions);
        return Optional.of(new CostBound(
                rows,
                all.rows() <= 2 * FEW_ROWS ? all : new ResidualPolynomials(expansion, fractions.subList(0, FEW_ROWS)),
                all));
    }

    private static InputException unusable() {
        return new InputException("the experiment's points lie too close to each other, or to poles, for the solver"
                + " 'convex'; move them apart, or use the solver 'search'");
    }

    private static int affordablePoints(PolynomialExpansion expansion, List<List<ResidualRow>> points, int parameters) {
        if (expansion.work(1) > MAX_WORK_PER_POINT) {
            throw new InputException("the parameters enter the model's equations too often for the solver 'convex';"
                    + " fix those that enter often, or use the solver 'search'");
        }
        int count = 0;
        int rows = 0;
        double work = 0;
        for (List<ResidualRow> point : points) {
            rows += point.size();
            work += expansion.work(point.size());
            boolean fits =
                    rows <= Math.min(MAX_ROWS, MAX_ENTRIES / expansion.grid().size());
            if (count > 0 && (!fits || (work > WORK_BUDGET && count >= MIN_POINTS_PER_PARAMETER * parameters))) {
                break;
            }
            count++;
        }
        return count;
    }

    /** The points in an order of which every beginning is spread evenly over them. */
    private static List<List<ResidualRow>> inLowDiscrepancyOrder(List<List<ResidualRow>> points) {
        return IntStream.range(0, points.size())
                .boxed()
                .sorted(Comparator.comparingDouble(k -> k * GOLDEN % 1))
                .map(points::get)
                .toList();
    }

    /** Whether the bound fails to show that the cost at a point is above this one. */
    boolean admits(double[] theta, double cost) {
        return all.radius(theta) <= rows.radius(cost);
    }
}
