package org.tanfit.solver.convex;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.concurrent.CancellationException;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.tanfit.lft.Evaluator;
import org.tanfit.lft.Parameter;
import org.tanfit.linalg.Matrix;
import org.tanfit.recovery.LocalFit;
import org.tanfit.recovery.NoResultException;
import org.tanfit.recovery.Optimum;
import org.tanfit.recovery.Outcome;
import org.tanfit.recovery.Outcome.Reach;
import org.tanfit.recovery.Problem;
import org.tanfit.recovery.Run;
import org.tanfit.recovery.shared.Magnitudes;
import org.tanfit.recovery.shared.Sensitivity;
import org.tanfit.solver.convex.BranchAndBound.Budget;
import org.tanfit.solver.convex.BranchAndBound.Termination;
import org.tanfit.statistics.Quantiles;

/** One run of the solver on one problem, from the first local fits to the outcome. */
final class ConvexRun {
    /** A few local fits give a first upper bound, without which no box can be discarded. */
    private static final int STARTS = 16;

    /** The residuals of all those fits together. Of a long sweep's starts, only the most promising are fitted. */
    private static final int START_RESIDUALS = 16_000;

    /** However long the sweep, one start that leads nowhere must not be all. */
    private static final int MIN_FITTED_STARTS = 2;

    /** Caps those fits, as only the best of them is finished. */
    private static final int START_ITERATIONS = 200;

    /**
     * The chance that noise of the stated level alone makes it say that nothing fits: tiny, as that is called proven.
     */
    private static final double FALSE_ALARM = 1e-6;

    /** The boxes searched for a better fit if no point is identifiable: few, as no proof can follow. */
    private static final int BOXES_IF_FLAT = 2_000;

    /** The same if only the best fit is not identifiable: more, as a better one may be. */
    private static final int BOXES_IF_DEGENERATE = 20_000;

    private final Problem problem;
    private final Run run;
    private final int maxBoxes;
    private final Function<Hull, NearestPoint> method;
    private final Incumbents solutions;
    private final List<double[]> starts;
    private long boxes;

    ConvexRun(Problem problem, Run run, int maxBoxes, double resolution, Function<Hull, NearestPoint> method) {
        this.method = method;
        this.problem = problem;
        this.run = run;
        this.maxBoxes = maxBoxes;
        solutions = new Incumbents(problem, resolution, run);
        var random = new SplittableRandom(run.seed());
        starts = IntStream.range(0, STARTS)
                .mapToObj(k -> problem.parameters().stream()
                        .mapToDouble(parameter -> k == 0
                                ? parameter.start()
                                : Magnitudes.draw(
                                        parameter,
                                        random.nextDouble(),
                                        Magnitudes.MAX_DECADES_TO_ZERO * k / STARTS,
                                        random))
                        .toArray())
                .toList();
    }

    Outcome solve() {
        CostBound bound;
        try {
            bound = new CostBound(problem, run);
        } catch (CancellationException stopped) {
            solutions.add(new LocalFit(problem).at(starts.get(0)));
            return unfinished(Termination.STOPPED, 1);
        }
        fitFromStarts(bound);

        if (problem.noiseKnown()) {
            bound = requireSomeFit(bound);
        }
        boolean flat = isFlatEverywhere();
        BranchAndBound proof = new BranchAndBound(problem, bound, solutions, method, run);
        Termination end = proof.enclose(new Budget(maxBoxes - boxes, flat ? BOXES_IF_FLAT : BOXES_IF_DEGENERATE));
        boxes += proof.boxes();
        if (flat && end != Termination.STOPPED && end != Termination.BUDGET) {
            return outcome(Reach.LOCAL, "the data cannot determine every parameter anywhere, so no proof was sought");
        }
        return end == Termination.COMPLETE ? proven(proof.bound()) : unfinished(end, proof.openShare());
    }

    /** Three in four starts first go by way of the equation error. Only the best fit is finished. */
    private void fitFromStarts(CostBound bound) {
        List<double[]> led = run.map(
                starts.size(),
                k -> k % 4 == 0 || run.shouldStop()
                        ? starts.get(k)
                        : new EquationErrorFit(bound.few(), problem.parameters(), run::shouldStop).from(starts.get(k)));
        List<double[]> chosen = led.stream()
                .sorted(Comparator.comparingDouble(bound.few()::radius))
                .limit(Math.max(MIN_FITTED_STARTS, START_RESIDUALS / problem.size()))
                .toList();
        run
                .map(
                        chosen.size(),
                        k -> k > 0 && run.shouldStop()
                                ? Optional.<Optimum>empty()
                                : Optional.of(newFit().minimise(chosen.get(k), LocalFit.TOLERANCE, START_ITERATIONS)))
                .stream()
                .flatMap(Optional::stream)
                .min(Comparator.comparingDouble(Optimum::cost))
                .ifPresent(best -> solutions.add(newFit().minimise(best.theta())));
    }

    private LocalFit newFit() {
        return new LocalFit(problem.misfit(), problem.parameters(), run::shouldStop);
    }

    /**
     * Raises a {@link NoResultException} if it can prove that every point costs more than the noise explains. Otherwise it
     * gives the bound, as far as it was refined.
     */
    private CostBound requireSomeFit(CostBound bound) {
        double ceiling = Quantiles.ofSquares(problem.size(), Double.POSITIVE_INFINITY, FALSE_ALARM);
        BranchAndBound proof = new BranchAndBound(problem, bound, solutions, method, run);
        Termination end = proof.refute(new Budget(maxBoxes, maxBoxes), ceiling);
        boxes += proof.boxes();
        if (end == Termination.COMPLETE) {
            throw new NoResultException(String.format(
                    Locale.ROOT,
                    "it is proven that no parameters within the bounds fit the data: every cost is above %.4g, which"
                            + " noise of the stated level exceeds once in a million times (the least found is %.4g);"
                            + " widen the bounds, or check the model and the noise level",
                    ceiling,
                    solutions.bestCost()));
        }
        return proof.bound();
    }

    /** Whether the Jacobian lacks full rank at the best fit and at every start. */
    private boolean isFlatEverywhere() {
        Evaluator misfit = problem.misfit();
        return Stream.concat(solutions.points().stream(), starts.stream())
                .takeWhile(theta -> !run.shouldStop())
                .map(theta -> new Sensitivity(problem, misfit, theta, 0))
                .allMatch(sensitivity -> IntStream.range(0, problem.parameters().size())
                        .anyMatch(i -> Double.isInfinite(sensitivity.std(i))));
    }

    /** The polynomials and the misfit come by different routes, so their agreement at the solutions checks both. */
    private Outcome proven(CostBound bound) {
        double threshold = solutions.threshold();
        double allowance = threshold + problem.margin(solutions.bestCost());
        if (!solutions.points().stream().allMatch(theta -> bound.admits(theta, allowance))) {
            return outcome(Reach.LOCAL, "the model cannot be evaluated accurately enough for a proof")
                    .withWarning("no proof is given, as rounding in the model exceeds the noise; state a larger noise"
                            + " level, or write the model so that less cancels");
        }
        int used = bound.all().rows();
        int given = bound.rows().points().stream().mapToInt(List::size).sum();
        String termination = String.format(
                Locale.ROOT,
                "%,d boxes show that every cost outside the enclosures is above %.4g%s",
                boxes,
                threshold,
                used < given ? String.format(Locale.ROOT, ", from %,d of the %,d samples", used, given) : "");
        Outcome outcome = outcome(Reach.PROVEN, termination).withEnclosures(solutions.enclosures());
        List<String> loose = looselyEnclosed(outcome);
        return loose.isEmpty()
                ? outcome
                : outcome.withWarning("the enclosure is wide in " + String.join(", ", loose)
                        + ", and the proof does not rule out a second optimum inside it");
    }

    /** The parameters whose enclosure is wider than twice their value or, if they may be zero, half their bounds. */
    private List<String> looselyEnclosed(Outcome outcome) {
        List<double[]> points = outcome.candidates();
        List<String> names = new ArrayList<>();
        for (int i = 0; i < problem.parameters().size(); i++) {
            Parameter parameter = problem.parameters().get(i);
            boolean loose = false;
            for (int k = 0; k < points.size(); k++) {
                Matrix box = outcome.enclosures().get(k);
                loose |= box.get(i, 1) - box.get(i, 0)
                        > (parameter.isLogarithmic()
                                ? 2 * Math.abs(points.get(k)[i])
                                : (parameter.max() - parameter.min()) / 2);
            }
            if (loose) {
                names.add(parameter.name());
            }
        }
        return names;
    }

    private Outcome unfinished(Termination end, double open) {
        String reason = switch (end) {
            case BUDGET -> "the budget of boxes (convex.max_boxes) ran out";
            case STUCK -> "some boxes can be neither discarded nor tied to a solution";
            case DEGENERATE -> "the best fit leaves parameters undetermined, so the proof was given up";
            default -> "the time ran out or the run was cancelled";
        };
        return outcome(
                        Reach.INTERRUPTED,
                        String.format(
                                Locale.ROOT,
                                "%s after %,d boxes, with %.3g %% of the box still open",
                                reason,
                                boxes,
                                100 * open))
                .withOpenShare(open);
    }

    private Outcome outcome(Reach reach, String termination) {
        if (solutions.points().isEmpty()) {
            throw new NoResultException("the model cannot be evaluated at any parameters that were tried ("
                    + termination + "); check the bounds, and that no point of the data lies on a pole");
        }
        return new Outcome(solutions.points(), reach, termination, boxes);
    }
}
