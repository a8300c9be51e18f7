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
     * @param floor a box is left to a solution only if no point of it has residuals within this radius
     * @param known the solutions
     * @param refuting whether the aim is to discard every box, so that none is left to a solution
     */
    record State(double threshold, double margin, double floor, List<Incumbent> known, boolean refuting) {}

    enum Action {
        DISCARDED,
        /** Left to the decision's owner or, if it has none, to the solution that its optimum belongs to. */
        ENCLOSED,
        SPLIT,
        /** It can be neither discarded nor left to a solution, however small it gets. */
        STUCK
    }

    /**
     * What becomes of a box.
     *
     * @param boxes the part of it that is enclosed or stuck, or the parts that stay open
     * @param optimum a local fit, if one was made
     * @param priority that of the open parts
     */
    record Decision(
            Action action,
            List<Box> boxes,
            @Nullable Group owner,
            @Nullable Optimum optimum,
            double priority) {
        static final Decision DISCARD = new Decision(Action.DISCARDED, List.of(), null, null, 0);

        static Decision of(Action action, Box box, @Nullable Group owner, @Nullable Optimum optimum) {
            return new Decision(action, List.of(box), owner, optimum, 0);
        }
    }

    /** Splitting ends twelve halvings below what counts as small, so that a box which cannot be decided is box up. */
    private static final double MIN_BOX_SIZE = 1.0 / 4096;

    /** Close to a bound of zero a box can be that small and still wide in ratio. It is then split down to this. */
    private static final double MIN_RATIO = 0.01;

    /**
     * Only boxes this many times as far from each solution as its neighbourhood reaches are shrunk. Nearer ones would no
     * longer line up with the enclosure, which costs more boxes than it saves.
     */
    private static final double TIGHTENING_DISTANCE = 2;

    /** Where a box adds nothing to an enclosure it may be this many times as wide, as it is only searched for optima. */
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
    private final EquationErrorFit equationError;
    private final Relaxation few;
    private final Relaxation all;

    BoxExaminer(Problem problem, CostBound bound, Function<Hull, NearestPoint> method, Run run) {
        this.bound = bound;
        this.run = run;
        misfit = problem.misfit();
        fit = new LocalFit(misfit, problem.parameters(), run::shouldStop);
        equationError = new EquationErrorFit(bound.few(), problem.parameters(), run::shouldStop);
        few = new Relaxation(bound.few(), method);
        all = bound.all().rows() == bound.few().rows() ? few : new Relaxation(bound.all(), method);
    }

    /** With {@code explore}, a box that is kept also starts a local fit. */
    Decision examine(Box box, State state, boolean explore) {
        double radius = bound.rows().radius(state.threshold);
        if (few.excludes(box, radius)) {
            return Decision.DISCARD;
        }
        double[] start = few.relaxedFit().point(box);
        boolean close =
                bound.all().rows() > bound.few().rows() && bound.few().radius(start) <= ALL_ROWS_FACTOR * radius;
        if (close && all.excludes(box, radius)) {
            return Decision.DISCARD;
        }
        boolean remote =
                state.known.stream().allMatch(known -> known.neighbourhood().distance(box) > TIGHTENING_DISTANCE);
        return (remote ? few.tightened(box, radius, run::shouldStop) : Optional.of(box))
                .map(rest -> keep(rest, start, close ? all : few, state, explore))
                .orElse(Decision.DISCARD);
    }

    /** Splits a box that cannot be discarded or, if it is small, looks for the solution that it belongs to. */
    private Decision keep(Box box, double[] start, Relaxation last, State state, boolean explore) {
        if (state.known.isEmpty()) {
            return split(box, last, axis -> true, fit.minimise(start));
        }
        Incumbent nearest = Collections.min(
                state.known, Comparator.comparingDouble(k -> k.neighbourhood().distance(box)));
        Neighbourhood neighbourhood = nearest.neighbourhood();
        boolean near = !state.refuting && neighbourhood.distance(box) <= 1;
        Box enclosure = nearest.hull().hull(neighbourhood.extent());
        boolean small = IntStream.range(0, box.axes())
                .allMatch(axis ->
                        neighbourhood.size(box, axis) <= (near && enclosure.spans(box, axis) ? ENCLOSED_SIZE : 1));
        IntPredicate wide = axis -> near
                ? neighbourhood.size(box, axis) > 1
                : neighbourhood.size(box, axis) > MIN_BOX_SIZE || box.relativeWidth(axis) > MIN_RATIO;
        if (!small) {
            return split(box, last, wide, explore ? explore(start, state) : null);
        }
        return examineSmall(
                box,
                start,
                near ? nearest.group() : null,
                state,
                optimum -> split(box, last, wide, optimum.orElse(null)));
    }

    /**
     * Fits within a small box, so that an optimum inside it is not passed by, and from there on. A box near a solution has
     * that for its owner. Any other holds a new solution, lies in a curved valley of an old one, or is split.
     */
    private Decision examineSmall(
            Box box, double[] start, @Nullable Group owner, State state, Function<Optional<Optimum>, Decision> split) {
        double[] inside = new LocalFit(misfit, box.asBounds(), run::shouldStop)
                .minimise(start, ROUGH_TOLERANCE, ROUGH_ITERATIONS)
                .theta();
        if (owner == null && !bound.admits(inside, state.threshold + state.margin)) {
            return split.apply(Optional.empty());
        }
        Optimum reached = fit.minimise(inside);
        if (owner == null && (state.refuting || reached.cost() > state.threshold)) {
            return bound.admits(inside, state.threshold)
                    ? Decision.of(Action.STUCK, box, null, reached)
                    : split.apply(Optional.of(reached));
        }
        if (mayHideBetterFit(box, inside, state)) {
            return split(box, all, axis -> true, reached);
        }
        return Decision.of(Action.ENCLOSED, box, owner, reached);
    }

    /**
     * Whether the box may hold a far better fit than the best, which the local fit missed. Without this, a poor best fit
     * would be given all that is no worse, such as the plateau where the response vanishes with the optimum in it.
     */
    private boolean mayHideBetterFit(Box box, double[] inside, State state) {
        return state.floor > 0 && bound.all().radius(inside) > state.floor && !all.excludes(box, state.floor);
    }

    /** A rough fit by way of the equation error, finished only if it comes near the best. */
    private @Nullable Optimum explore(double[] start, State state) {
        Optimum rough = fit.minimise(equationError.from(start), ROUGH_TOLERANCE, ROUGH_ITERATIONS);
        return rough.cost() <= state.threshold + state.margin ? fit.minimise(rough.theta()) : null;
    }

    /** Splits where the box is wide and the residuals change much. */
    private static Decision split(Box box, Relaxation relaxation, IntPredicate wide, @Nullable Optimum optimum) {
        RelaxedFit relaxed = relaxation.relaxedFit();
        double[] gains = IntStream.range(0, box.axes())
                .mapToDouble(i -> relaxed.change(i) * Math.sqrt(box.relativeWidth(i)))
                .toArray();
        int axis = IntStream.range(0, box.axes())
                .filter(wide.and(box::divisible))
                .boxed()
                .max(Comparator.<Integer>comparingDouble(i -> gains[i]).thenComparingDouble(box::share))
                .orElse(-1);
        if (axis < 0) {
            return Decision.of(Action.STUCK, box, null, optimum);
        }
        return new Decision(Action.SPLIT, box.halves(axis), null, optimum, relaxation.estimate());
    }
}
