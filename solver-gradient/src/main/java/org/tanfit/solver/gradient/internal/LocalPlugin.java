package org.tanfit.solver.gradient.internal;

import org.tanfit.plugin.Settings;
import org.tanfit.recovery.Solver;
import org.tanfit.recovery.SolverPlugin;
import org.tanfit.solver.gradient.LocalSolver;
import org.tanfit.solver.gradient.local.LocalSettings;

/** Offers {@link LocalSolver} as {@code local}. */
public final class LocalPlugin extends LocalSettings<Solver> implements SolverPlugin {
    @Override
    public Solver create(Settings settings) {
        return new LocalSolver(settings);
    }
}
