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
import org.tanfit.solver.convex.Solutions.Known;

/** Decides the fate of one box. The workspace of one thread; a finding does not depend on what it examined before. */
final class Examiner {
    /**
     * What is known when a round of boxes begins.
     *
     * @param threshold a box is discarded if every point of it costs more
     * @param margin the confidence margin
     * @param known the solutions
     * @param refuting whether the aim is to discard every box, so that none is left to a solution
     */
    record State(double threshold, double margin, List<Known> known, boolean refuting) {}

    enum Fate {
        DISCARDED,
        /** Left to the finding's owner or, if it has none, to the solution that its optimum belongs to. */
        ENCLOSED,
        SPLIT,
        /** It can be neither discarded nor left to a solution, however small it gets. */
        STUCK
    }

    /** A fate, a local fit if one was made, and for a split the axis and the halves' promise. */
    record Finding(
            Fate fate, @Nullable Group owner, @Nullable Optimum optimum, int axis, double promise) {
        static Finding of(Fate fate, @Nullable Group owner, @Nullable Optimum optimum) {
            return new Finding(fate, owner, optimum, -1, 0);
        }
    }

    /** No box is split below this share of what counts as small. */
    private static final double FINEST = 1.0 / 4096;

    /** A box that adds nothing to an enclosure may be this many times as wide, since it is only searched for optima. */
    private static final double INSIDE = 4;

    /** All the data are tried on a box whose relaxed fit is within this many times the radius on the few. */
    private static final double CLOSE = 10;

    private static final double ROUGH_TOLERANCE = 1e-4;
    private static final int ROUGH_ITERATIONS = 30;

    private final Bound bound;
    private final Run run;
    private final Evaluator misfit;
    private final LocalFit fit;
    private final Relaxation few;
    private final Relaxation all;

    Examiner(Problem problem, Bound bound, Run run) {
        this.bound = bound;
        this.run = run;
        misfit = problem.misfit();
        fit = new LocalFit(misfit, problem.parameters(), run::shouldStop);
        few = new Relaxation(bound.few());
        all = bound.all().rows() == bound.few().rows() ? few : new Relaxation(bound.all());
    }

    /** With {@code explore}, a box that is kept also starts a local fit. */
    Finding examine(Box box, State state, boolean explore) {
        double radius = bound.rows().radius(state.threshold);
        if (few.excludes(box, radius)) {
            return Finding.of(Fate.DISCARDED, null, null);
        }
        double[] start = few.relaxedPoint(box);
        boolean close = bound.all().rows() > bound.few().rows() && bound.few().radius(start) <= CLOSE * radius;
        if (close && all.excludes(box, radius)) {
            return Finding.of(Fate.DISCARDED, null, null);
        }
        Relaxation last = close ? all : few;
        if (state.known.isEmpty()) {
            return split(box, last, axis -> true, fit.minimise(start));
        }
        Known nearest = Collections.min(
                state.known, Comparator.comparingDouble(k -> k.basin().distance(box)));
        Basin basin = nearest.basin();
        boolean near = !state.refuting && basin.distance(box) <= 1;
        double limit = near && nearest.hull().contains(box) ? INSIDE : 1;
        boolean small = IntStream.range(0, box.axes()).allMatch(axis -> basin.size(box, axis) <= limit);
        IntPredicate wide = axis -> basin.size(box, axis) > (near ? 1 : FINEST);
        if (!small) {
            return split(box, last, wide, explore ? explore(start, state) : null);
        }
        if (near) {
            return Finding.of(Fate.ENCLOSED, nearest.group(), fit.minimise(box.centre()));
        }
        return stray(box, start, state, optimum -> split(box, last, wide, optimum.orElse(null)));
    }

    /** A small box away from every solution: it holds a new one, lies in a curved valley of an old one, or is split. */
    private Finding stray(Box box, double[] start, State state, Function<Optional<Optimum>, Finding> split) {
        double[] inside = new LocalFit(misfit, box.asBounds(), run::shouldStop)
                .minimise(start, ROUGH_TOLERANCE, ROUGH_ITERATIONS)
                .theta();
        if (!bound.admits(inside, state.threshold + state.margin)) {
            return split.apply(Optional.empty());
        }
        Optimum reached = fit.minimise(inside);
        if (!state.refuting && reached.cost() <= state.threshold) {
            return Finding.of(Fate.ENCLOSED, null, reached);
        }
        return bound.admits(inside, state.threshold)
                ? Finding.of(Fate.STUCK, null, reached)
                : split.apply(Optional.of(reached));
    }

    /** A rough fit, finished only if it comes near the best. */
    private @Nullable Optimum explore(double[] start, State state) {
        Optimum rough = fit.minimise(start, ROUGH_TOLERANCE, ROUGH_ITERATIONS);
        return rough.cost() <= state.threshold + state.margin ? fit.minimise(rough.theta()) : null;
    }

    /** Splits where the box is wide and the residuals change much. */
    private static Finding split(Box box, Relaxation relaxation, IntPredicate wide, @Nullable Optimum optimum) {
        double[] gains = IntStream.range(0, box.axes())
                .mapToDouble(i -> relaxation.change(i) * box.relativeWidth(i))
                .toArray();
        int axis = IntStream.range(0, box.axes())
                .filter(wide.and(box::divisible))
                .boxed()
                .max(Comparator.<Integer>comparingDouble(i -> gains[i]).thenComparingDouble(box::share))
                .orElse(-1);
        return new Finding(axis < 0 ? Fate.STUCK : Fate.SPLIT, null, optimum, axis, relaxation.estimate());
    }
}
