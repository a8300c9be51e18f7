package org.tanfit.solver.gradient.internal;

import org.tanfit.plugin.Settings;
import org.tanfit.recovery.Solver;
import org.tanfit.recovery.SolverPlugin;
import org.tanfit.solver.gradient.CccpSolver;
import org.tanfit.solver.gradient.cccp.CccpSettings;

/** Offers {@link CccpSolver} as {@code cccp}. */
public final class CccpPlugin extends CccpSettings<Solver> implements SolverPlugin {
    @Override
    public Solver create(Settings settings) {
        return new CccpSolver(settings);
    }
}
