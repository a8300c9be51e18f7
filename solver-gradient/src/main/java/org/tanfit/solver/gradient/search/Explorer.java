package org.tanfit.solver.gradient.search;

import java.util.HashMap;
import java.util.Map;
import org.tanfit.recovery.LocalFit;
import org.tanfit.recovery.Optimum;
import org.tanfit.recovery.Problem;
import org.tanfit.recovery.Run;

/** Carries starts down their paths to an optimum of the real misfit. The workspace of one thread. */
final class Explorer {
    /** Where a start ended, and the steps of all its stages. */
    record Trip(Optimum optimum, int iterations) {}

    private static final double STAGE_TOLERANCE = 1e-3;
    private static final int STAGE_ITERATIONS = 60;
    private static final double COARSE_TOLERANCE = 1e-4;
    private static final double FINE_TOLERANCE = 1e-7;
    private static final double MARGIN_SHARE = 1e-3;
    private static final int FINE_ITERATIONS = 300;

    private final Problem problem;
    private final Landscapes landscapes;
    private final Run run;
    private final LocalFit real;
    private final Map<Landscapes.Stage, LocalFit> stages = new HashMap<>();

    Explorer(Problem problem, Landscapes landscapes, Run run) {
        this.problem = problem;
        this.landscapes = landscapes;
        this.run = run;
        real = new LocalFit(problem.misfit(), problem.parameters(), run::shouldStop);
    }

    /** Refines further only where a coarse fit ends below {@code worthPolishing}. */
    Trip descend(Start start, double worthPolishing) {
        double[] theta = start.theta();
        int iterations = 0;
        for (Landscapes.Stage stage : start.path()) {
            Optimum reached = stages.computeIfAbsent(
                            stage, key -> new LocalFit(landscapes.misfit(key), problem.parameters(), run::shouldStop))
                    .minimise(theta, STAGE_TOLERANCE, STAGE_ITERATIONS);
            theta = reached.theta();
            iterations += reached.iterations();
        }
        Optimum optimum = real.minimise(theta, COARSE_TOLERANCE, STAGE_ITERATIONS);
        iterations += optimum.iterations();
        if (optimum.cost() <= worthPolishing) {
            double tolerance = Math.min(FINE_TOLERANCE, MARGIN_SHARE * problem.margin(optimum.cost()) / optimum.cost());
            optimum = real.minimise(optimum.theta(), tolerance, FINE_ITERATIONS);
            iterations += optimum.iterations();
        }
        return new Trip(optimum, iterations);
    }
}
