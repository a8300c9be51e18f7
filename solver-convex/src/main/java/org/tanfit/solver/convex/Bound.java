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
record Bound(Rows rows, Polynomials few, Polynomials all) {
    private static final int FEW_ROWS = 64;
    private static final int MAX_ROWS = 4096;

    /** Rows times control points, which sets the memory and the time for a box. */
    private static final int MAX_ENTRIES = 1 << 18;

    /** The multiplications to spend on expanding, unless the least number of points takes more: a few seconds. */
    private static final double WORK = 4e6;

    private static final double MAX_WORK_PER_POINT = 2.0 * WideElimination.MAX_WORK;
    private static final double GOLDEN = (Math.sqrt(5) - 1) / 2;

    /**
     * Raises an {@link InputException} at once if the problem is too large, and otherwise gives the work that is left.
     * That yields nothing if its run is stopped.
     */
    static Function<Run, Optional<Bound>> plan(Problem problem) {
        Rows rows = new Rows(problem);
        List<List<Row>> points = scattered(rows.points());
        List<Row> every = rows.points().stream().flatMap(List::stream).toList();
        if (every.isEmpty()) {
            throw unusable();
        }
        Expansion expansion = new Expansion(problem.model(), every);
        int count = affordable(expansion, points, problem.parameters().size());
        return run -> expand(rows, expansion, points.subList(0, count), run);
    }

    private static Optional<Bound> expand(Rows rows, Expansion expansion, List<List<Row>> points, Run run) {
        List<Fraction> fractions = new ArrayList<>();
        run.map(points.size(), k -> run.shouldStop() ? List.<Fraction>of() : expansion.expand(points.get(k)))
                .forEach(fractions::addAll);
        if (run.shouldStop()) {
            return Optional.empty();
        }
        if (fractions.isEmpty()) {
            throw unusable();
        }
        Polynomials all = new Polynomials(expansion, fractions);
        return Optional.of(new Bound(
                rows,
                all.rows() <= 2 * FEW_ROWS ? all : new Polynomials(expansion, fractions.subList(0, FEW_ROWS)),
                all));
    }

    private static InputException unusable() {
        return new InputException("the experiment's points lie too close to each other, or to poles, for the solver"
                + " 'convex'; move them apart, or use the solver 'search'");
    }

    private static int affordable(Expansion expansion, List<List<Row>> points, int parameters) {
        if (expansion.work(1) > MAX_WORK_PER_POINT) {
            throw new InputException("the parameters enter the model's equations too often for the solver 'convex';"
                    + " fix those that enter often, or use the solver 'search'");
        }
        int count = 0;
        int rows = 0;
        double work = 0;
        for (List<Row> point : points) {
            rows += point.size();
            work += expansion.work(point.size());
            boolean fits =
                    rows <= Math.min(MAX_ROWS, MAX_ENTRIES / expansion.grid().size());
            if (count > 0 && (!fits || (work > WORK && count >= 3 * parameters))) {
                break;
            }
            count++;
        }
        return count;
    }

    /** The points in an order of which every beginning is spread evenly over them. */
    private static List<List<Row>> scattered(List<List<Row>> points) {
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
