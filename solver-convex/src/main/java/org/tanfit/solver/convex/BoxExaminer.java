package org.tanfit.solver.convex;

import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.tanfit.lft.Evaluator;
import org.tanfit.recovery.LocalFit;
import org.tanfit.recovery.Optimum;
import org.tanfit.recovery.Problem;
import org.tanfit.recovery.Run;
import org.tanfit.recovery.shared.SolutionSet.Group;
import org.tanfit.solver.convex.Incumbents.Incumbent;

/**
 * Decides whether a box is discarded, enclosed or split. For one thread; a decision does not depend on the boxes before
 * it.
 */
final class BoxExaminer {
    /**
     * What is known when a round of boxes begins.
     *
     * @param threshold a box is discarded if every point of it costs more
     * @param margin the confidence margin
     * @param known the solutions
     * @param refuting whether the aim is to discard every box, so that none is left to a solution
     */
    record State(double threshold, double margin, List<Incumbent> known, boolean refuting) {}

    enum Action {
        DISCARDED,
        /** Left to the decision's owner or, if it has none, to the solution that its optimum belongs to. */
        ENCLOSED,
        SPLIT,
        /** It can be neither discarded nor left to a solution, however small it gets. */
        STUCK
    }

    /** An action, a local fit if one was made, and for a split the axis and the halves' priority. */
    record Decision(
            Action action, @Nullable Group owner, @Nullable Optimum optimum, int axis, double priority) {
        static Decision of(Action action, @Nullable Group owner, @Nullable Optimum optimum) {
            return new Decision(action, owner, optimum, -1, 0);
        }
    }

    /** Splitting ends twelve halvings below what counts as small, so that a box which cannot be decided is given up. */
    private static final double MIN_BOX_SIZE = 1.0 / 4096;

    /** A box that adds nothing to an enclosure may be this many times as wide, since it is only searched for optima. */
    private static final double ENCLOSED_SIZE = 4;

    /**
     * All rows are tried only where the few leave at most this many times the radius; elsewhere splitting is cheaper.
     */
    private static final double ALL_ROWS_FACTOR = 10;

    /** Enough to tell whether a fit will come near the best. */
    private static final double ROUGH_TOLERANCE = 1e-4;

    /** Few, as many boxes start such a fit and most lead nowhere. */
    private static final int ROUGH_ITERATIONS = 30;

    private final CostBound bound;
    private final Run run;
    private final Evaluator misfit;
    private final LocalFit fit;
    private final Relaxation few;
    private final Relaxation all;

    BoxExaminer(Problem problem, CostBound bound, Run run) {
        this.bound = bound;
        this.run = run;
        misfit = problem.misfit();
        fit = new LocalFit(misfit, problem.parameters(), run::shouldStop);
        few = new Relaxation(bound.few());
        all = bound.all().rows() == bound.few().rows() ? few : new Relaxation(bound.all());
    }

    /** With {@code explore}, a box that is kept also starts a local fit. */
    Decision examine(Box box, State state, boolean explore) {
        double radius = bound.rows().radius(state.threshold);
        if (few.excludes(box, radius)) {
            return Decision.of(Action.DISCARDED, null, null);
        }
        double[] start = few.relaxedPoint(box);
        boolean close =
                bound.all().rows() > bound.few().rows() && bound.few().radius(start) <= ALL_ROWS_FACTOR * radius;
        if (close && all.excludes(box, radius)) {
            return Decision.of(Action.DISCARDED, null, null);
        }
        Relaxation last = close ? all : few;
        if (state.known.isEmpty()) {
            return split(box, last, axis -> true, fit.minimise(start));
        }
        Incumbent nearest = Collections.min(
                state.known, Comparator.comparingDouble(k -> k.neighbourhood().distance(box)));
        Neighbourhood neighbourhood = nearest.neighbourhood();
        boolean near = !state.refuting && neighbourhood.distance(box) <= 1;
        double limit = near && nearest.hull().contains(box) ? ENCLOSED_SIZE : 1;
        boolean small = IntStream.range(0, box.axes()).allMatch(axis -> neighbourhood.size(box, axis) <= limit);
        IntPredicate wide = axis -> neighbourhood.size(box, axis) > (near ? 1 : MIN_BOX_SIZE);
        if (!small) {
            return split(box, last, wide, explore ? explore(start, state) : null);
        }
        if (near) {
            return Decision.of(Action.ENCLOSED, nearest.group(), fit.minimise(box.centre()));
        }
        return examineIsolated(box, start, state, optimum -> split(box, last, wide, optimum.orElse(null)));
    }

    /** A small box away from every solution: it holds a new one, lies in a curved valley of an old one, or is split. */
    private Decision examineIsolated(
            Box box, double[] start, State state, Function<Optional<Optimum>, Decision> split) {
        double[] inside = new LocalFit(misfit, box.asBounds(), run::shouldStop)
                .minimise(start, ROUGH_TOLERANCE, ROUGH_ITERATIONS)
                .theta();
        if (!bound.admits(inside, state.threshold + state.margin)) {
            return split.apply(Optional.empty());
        }
        Optimum reached = fit.minimise(inside);
        if (!state.refuting && reached.cost() <= state.threshold) {
            return Decision.of(Action.ENCLOSED, null, reached);
        }
        return bound.admits(inside, state.threshold)
                ? Decision.of(Action.STUCK, null, reached)
                : split.apply(Optional.of(reached));
    }

    /** A rough fit, finished only if it comes near the best. */
    private @Nullable Optimum explore(double[] start, State state) {
        Optimum rough = fit.minimise(start, ROUGH_TOLERANCE, ROUGH_ITERATIONS);
        return rough.cost() <= state.threshold + state.margin ? fit.minimise(rough.theta()) : null;
    }

    /** Splits where the box is wide and the residuals change much. */
    private static Decision split(Box box, Relaxation relaxation, IntPredicate wide, @Nullable Optimum optimum) {
        double[] gains = IntStream.range(0, box.axes())
                .mapToDouble(i -> relaxation.change(i) * box.relativeWidth(i))
                .toArray();
        int axis = IntStream.range(0, box.axes())
                .filter(wide.and(box::divisible))
                .boxed()
                .max(Comparator.<Integer>comparingDouble(i -> gains[i]).thenComparingDouble(box::share))
                .orElse(-1);
        return new Decision(axis < 0 ? Action.STUCK : Action.SPLIT, null, optimum, axis, relaxation.estimate());
    }
}
