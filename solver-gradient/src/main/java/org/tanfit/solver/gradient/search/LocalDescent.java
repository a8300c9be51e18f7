package org.tanfit.solver.gradient.search;

import java.util.HashMap;
import java.util.Map;
import java.util.function.Function;
import org.tanfit.recovery.LocalFit;
import org.tanfit.recovery.Optimum;
import org.tanfit.recovery.Problem;
import org.tanfit.recovery.Run;

/** Takes a start through the stages of its continuation to an optimum of the real misfit. For one thread. */
final class LocalDescent {
    /** Where a start ended, and the steps of all its stages. */
    record Endpoint(Optimum optimum, int iterations) {}

    /** Caps the coarse fit: a start that crawls is better replaced by a new one. */
    private static final int COARSE_ITERATIONS = 60;

    /** Enough to tell whether the cost will come near the best. */
    private static final double COARSE_TOLERANCE = 1e-4;

    /** Tight enough that fits which end in one optimum are seen to be repeats. */
    private static final double FINE_TOLERANCE = 1e-7;

    /** A fine fit also resolves this share of the confidence margin, which is the tighter demand for many data. */
    private static final double MARGIN_SHARE = 1e-3;

    /** Few starts are refined, so they may take longer to follow a curved valley. */
    private static final int FINE_ITERATIONS = 300;

    private final Problem problem;
    private final LocalFit real;
    private final Map<Stage, Function<double[], Optimum>> stages = new HashMap<>();

    LocalDescent(Problem problem, Run run) {
        this.problem = problem;
        real = new LocalFit(problem.misfit(), problem.parameters(), run::shouldStop);
    }

    /** Refines further only where a coarse fit ends below {@code refinementThreshold}. */
    Endpoint descend(Start start, double refinementThreshold) {
        double[] theta = start.theta();
        int iterations = 0;
        for (Stage stage : start.path()) {
            Optimum reached = stages.computeIfAbsent(stage, Stage::workspace).apply(theta);
            theta = reached.theta();
            iterations += reached.iterations();
        }
        Optimum optimum = real.minimise(theta, COARSE_TOLERANCE, COARSE_ITERATIONS);
        iterations += optimum.iterations();
        if (optimum.cost() <= refinementThreshold) {
            double tolerance = Math.min(FINE_TOLERANCE, MARGIN_SHARE * problem.margin(optimum.cost()) / optimum.cost());
            optimum = real.minimise(optimum.theta(), tolerance, FINE_ITERATIONS);
            iterations += optimum.iterations();
        }
        return new Endpoint(optimum, iterations);
    }
}
