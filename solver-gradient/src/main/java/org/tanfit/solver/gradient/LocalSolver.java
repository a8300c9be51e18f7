package org.tanfit.solver.gradient;

import java.util.List;
import java.util.Locale;
import org.tanfit.lft.Parameter;
import org.tanfit.plugin.Settings;
import org.tanfit.recovery.LocalFit;
import org.tanfit.recovery.NoResultException;
import org.tanfit.recovery.Optimum;
import org.tanfit.recovery.Outcome;
import org.tanfit.recovery.Problem;
import org.tanfit.recovery.Run;
import org.tanfit.recovery.Solver;
import org.tanfit.solver.gradient.local.LocalSettings;

/** Bounded Levenberg-Marquardt with the exact Jacobian, from each parameter's start. */
public final class LocalSolver implements Solver {
    private final double tolerance;
    private final int maxIterations;
    private final String converged;

    /** With the default settings. */
    public LocalSolver() {
        this(defaults());
    }

    /** With other settings, such as {@code LocalSolver.defaults().with("max_iterations", "50")}. */
    public LocalSolver(Settings settings) {
        tolerance = settings.get(LocalSettings.TOLERANCE);
        maxIterations = settings.get(LocalSettings.MAX_ITERATIONS);
        converged = String.format(Locale.ROOT, "converged: no step gains more than %.0e of the cost", tolerance);
    }

    /** The default settings. */
    public static Settings defaults() {
        return LocalSettings.defaults();
    }

    @Override
    public String id() {
        return "local";
    }

    @Override
    public Outcome solve(Problem problem, Run run) {
        LocalFit fit = new LocalFit(problem.misfit(), problem.parameters(), run::shouldStop);
        Optimum optimum = fit.minimise(
                problem.parameters().stream().mapToDouble(Parameter::start).toArray(), tolerance, maxIterations);
        if (!Double.isFinite(optimum.cost())) {
            throw new NoResultException(
                    "the model has a pole on a data point at the start; set another 'start' for a parameter, or use the solver 'search'");
        }
        String termination = optimum.converged()
                ? converged
                : optimum.iterations() >= maxIterations
                        ? "reached local.max_iterations = " + maxIterations
                        : "stopped after " + optimum.iterations() + " iterations";
        return new Outcome(
                List.of(optimum.theta()),
                optimum.converged() ? Outcome.Reach.LOCAL : Outcome.Reach.INTERRUPTED,
                termination,
                optimum.iterations());
    }
}
