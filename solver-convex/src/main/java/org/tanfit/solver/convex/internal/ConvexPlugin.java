package org.tanfit.solver.convex.internal;

import org.tanfit.plugin.Settings;
import org.tanfit.recovery.Solver;
import org.tanfit.recovery.SolverPlugin;
import org.tanfit.solver.convex.ConvexSolver;

/** Offers {@link ConvexSolver} as {@code convex}. */
public final class ConvexPlugin extends ConvexSettings<Solver> implements SolverPlugin {
    @Override
    public Solver create(Settings settings) {
        return new ConvexSolver(settings);
    }
}
