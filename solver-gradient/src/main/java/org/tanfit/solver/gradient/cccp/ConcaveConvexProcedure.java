package org.tanfit.solver.gradient.cccp;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.tanfit.lft.Parameter;
import org.tanfit.plugin.Settings;
import org.tanfit.recovery.NoResultException;
import org.tanfit.recovery.Outcome;
import org.tanfit.recovery.Outcome.Reach;
import org.tanfit.recovery.Problem;
import org.tanfit.recovery.Run;

/** One run of the concave-convex procedure (Yuille and Rangarajan, 2003), as Zhou and Li apply it. */
public final class ConcaveConvexProcedure {
    /** Without a configured tolerance, a change of this share of the cost ends the run; it is free of units. */
    private static final double RELATIVE_TOLERANCE = 1e-8;

    /** On exact data the cost tends to zero, so a change of this share of the square of R ends the run too. */
    private static final double EXACT_FIT = 1e-22;

    /** A sound step never raises the cost, so this many times the first cost is divergence and not rounding. */
    private static final double DIVERGENCE_FACTOR = 1e6;

    /** A larger share of the data outside the model's reach is not rounding, and is worth a warning. */
    private static final double UNEXPLAINED_SHARE = 1e-6;

    /** The first entry of R is one. If the instrument's differs by this much, it no longer holds the row with theta. */
    private static final double FAR_FROM_RANK_ONE = 0.2;

    /** About this many entries of R are updated between two looks at the clock. */
    private static final int WORK_BETWEEN_POLLS = 16_384;

    private final Problem problem;
    private final Settings settings;
    private final Run run;
    private final SystemAssembler assembler;
    private final BoxConstraints box;
    private final double lambda1;

    /** Prepares the run. */
    public ConcaveConvexProcedure(Problem problem, Settings settings, Run run) {
        this.problem = problem;
        this.settings = settings;
        this.run = run;
        assembler = new SystemAssembler(
                problem,
                settings.find(CccpSettings.BALANCE).orElse(!problem.model().isLft()));
        box = settings.get(CccpSettings.PROJECT)
                ? assembler.bounds()
                : BoxConstraints.none(problem.parameters().size());
        lambda1 = settings.get(CccpSettings.LAMBDA1);
    }

    /** Carries it out. */
    public Outcome solve() {
        try {
            LiftedSystem system = assembler.system(run).orElse(null);
            if (system == null) {
                double[] start = problem.parameters().stream()
                        .mapToDouble(Parameter::start)
                        .toArray();
                return new Outcome(List.of(start), Outcome.Reach.INTERRUPTED, "stopped before the first iteration", 0);
            }
            double[] r = system.start(assembler.start(), problem.algebra());
            return withUnexplained(system.isLinear() ? leastSquares(system, r) : iterate(system, r), system);
        } catch (ArithmeticException e) {
            throw new NoResultException(
                    "cccp broke down: " + e.getMessage() + "; set cccp.balance=true, or use the solver 'search'");
        }
    }

    private Outcome leastSquares(LiftedSystem system, double[] r) {
        double before = system.misfit(r);
        double after = new ExactUpdate(system, box, 0, problem.algebra()).apply(r, r.clone());
        return outcome(r, Reach.LOCAL, "the lifted equation is linear: solved by least squares", before, after);
    }

    private Outcome iterate(LiftedSystem system, double[] r) {
        Update update = update(system, r);
        var shrinkage =
                new SingularValueShrinkage(r, system.width(), settings.get(CccpSettings.LAMBDA2), problem.algebra());
        Optional<Double> tolerance = settings.find(CccpSettings.TOLERANCE);
        double absolute = tolerance.orElse(EXACT_FIT * LiftedSystem.halfSquare(r));
        double relative = tolerance.isPresent() ? 0 : RELATIVE_TOLERANCE;
        int limit = settings.get(CccpSettings.MAX_ITERATIONS);
        int poll = Math.max(1, WORK_BETWEEN_POLLS / r.length);

        double[] instrument = r.clone();
        double[] costs = {system.misfit(r)};
        double ceiling = DIVERGENCE_FACTOR * costs[0] + Math.ulp(1.0) * LiftedSystem.halfSquare(r);
        int done = 0;
        boolean converged = false;
        while (!converged && done < limit && !run.shouldStop()) {
            int end = done + Math.min(poll, limit - done);
            costs = end < costs.length ? costs : Arrays.copyOf(costs, (int) Math.min(2L * end, limit) + 1);
            while (!converged && done < end) {
                double misfit = update.apply(r, instrument);
                if (!(misfit <= ceiling)) {
                    throw diverged(update, done + 1);
                }
                double cost = misfit + lambda1 * shrinkage.apply(r, instrument);
                converged = Math.abs(cost - costs[done]) <= absolute + relative * cost;
                costs[++done] = cost;
            }
            run.progress(done, limit, "cccp");
        }
        if (costs[done] > costs[0] && !converged) {
            throw diverged(update, done);
        }
        Outcome outcome = finalOutcome(r, Arrays.copyOf(costs, done + 1), converged, absolute + relative * costs[done]);
        return Math.abs(instrument[0] - 1) > FAR_FROM_RANK_ONE
                ? outcome.withWarning("cccp ended far from the rank-one condition, so its parameters do not solve the"
                        + " lifted equation; start nearer, or use the solver 'search'")
                : outcome;
    }

    private Update update(LiftedSystem system, double[] r) {
        return settings.find(CccpSettings.STEP)
                .<Update>map(step -> new GradientUpdate(system, r, box, lambda1, step, problem.algebra()))
                .orElseGet(() -> new ExactUpdate(system, box, lambda1, problem.algebra()));
    }

    private Outcome finalOutcome(double[] r, double[] costs, boolean converged, double threshold) {
        int done = costs.length - 1;
        if (!converged && done < settings.get(CccpSettings.MAX_ITERATIONS)) {
            return outcome(r, Reach.INTERRUPTED, "stopped after " + done + " iterations", costs);
        }
        String change = format(
                "the cost changed by %.2g, %s the tolerance %.2g",
                Math.abs(costs[done] - costs[done - 1]), converged ? "within" : "above", threshold);
        return converged
                ? outcome(r, Reach.LOCAL, change, costs)
                : outcome(r, Reach.LOCAL, "iteration limit: " + change, costs)
                        .withIterationLimitReached()
                        .withWarning(
                                "cccp had not converged after " + done
                                        + " iterations; raise cccp.max_iterations, lower cccp.lambda1, or use the solver 'search'");
    }

    private Outcome outcome(double[] r, Reach reach, String termination, double... costs) {
        return new Outcome(List.of(assembler.theta(r)), reach, termination, costs.length - 1L).withCostHistory(costs);
    }

    private static Outcome withUnexplained(Outcome outcome, LiftedSystem system) {
        double share = system.pieces().stream()
                .mapToDouble(piece -> piece.equation.unexplained())
                .max()
                .orElse(0);
        return share > UNEXPLAINED_SHARE
                ? outcome.withWarning(format(
                        "up to %.2g %% of a sample is beyond what any parameters could give, and cccp's cost leaves"
                                + " that part out; judge the fit by its misfit",
                        100 * share))
                : outcome;
    }

    private static NoResultException diverged(Update update, int iteration) {
        String cure = update instanceof GradientUpdate gradient
                ? format("lower cccp.step to about %.2g, or leave it out for the exact update", gradient.safeStep())
                : "set cccp.balance=true, or use the solver 'search'";
        return new NoResultException("cccp diverged: its cost had grown at iteration " + iteration + "; " + cure);
    }

    @SuppressWarnings("AnnotateFormatMethod")
    private static String format(String pattern, Object... values) {
        return String.format(Locale.ROOT, pattern, values);
    }
}
