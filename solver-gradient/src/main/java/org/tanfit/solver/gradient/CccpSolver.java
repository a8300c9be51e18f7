package org.tanfit.solver.gradient;

import org.tanfit.plugin.Settings;
import org.tanfit.recovery.Outcome;
import org.tanfit.recovery.Problem;
import org.tanfit.recovery.Run;
import org.tanfit.recovery.Solver;
import org.tanfit.recovery.residual.Blocks;
import org.tanfit.recovery.residual.TransientObservation;
import org.tanfit.solver.gradient.cccp.CccpSettings;
import org.tanfit.solver.gradient.cccp.ConcaveConvexProcedure;

/**
 * The concave-convex procedure of Zhou and Li (arXiv 2511.06011). From the parameters' starts it lowers
 *
 * <pre>
 * J = |e|^2 / 2 + lambda1 (|R - R_in|^2 / 2 + lambda2 (sigma_2(R_in) + sigma_3(R_in) + ...))
 * </pre>
 *
 * where e is the residual of the lifted equation, which is linear in the matrix R, and R must have rank one. It is
 * local and slow, and J takes no account of the noise model. Its cost history holds J at the start and after each
 * iteration.
 */
public final class CccpSolver implements Solver {
    private final Settings settings;

    /** With the default settings. */
    public CccpSolver() {
        this(defaults());
    }

    /** With other settings, such as {@code CccpSolver.defaults().with("step", "0.05")}. */
    public CccpSolver(Settings settings) {
        this.settings = settings;
    }

    /** The default settings. */
    public static Settings defaults() {
        return CccpSettings.defaults();
    }

    @Override
    public String id() {
        return "cccp";
    }

    @Override
    public Outcome solve(Problem problem, Run run) {
        TransientObservation.refuse(Blocks.of(problem), id());
        return new ConcaveConvexProcedure(problem, settings, run).solve();
    }

    @Override
    public boolean minimisesMisfit() {
        return false;
    }
}
