package org.tanfit.solver.gradient.internal;

import org.tanfit.plugin.Settings;
import org.tanfit.recovery.Solver;
import org.tanfit.recovery.SolverPlugin;
import org.tanfit.solver.gradient.SearchSolver;
import org.tanfit.solver.gradient.search.SearchSettings;

/** Offers {@link SearchSolver} as {@code search}. */
public final class SearchPlugin extends SearchSettings<Solver> implements SolverPlugin {
    @Override
    public Solver create(Settings settings) {
        return new SearchSolver(settings);
    }
}
