package org.tanfit.solver.gradient.search;

import java.util.List;
import org.tanfit.plugin.Setting;
import org.tanfit.plugin.Settings;
import org.tanfit.recovery.Solver;
import org.tanfit.recovery.SolverPlugin;
import org.tanfit.solver.gradient.SearchSolver;

/** Offers {@link SearchSolver} as {@code search}. */
public final class SearchPlugin implements SolverPlugin {
    static final Setting<Double> EFFORT = Setting.positive(
                    "effort", "multiplies the evidence that the search needs before it stops")
            .withDefault(1.0);
    static final Setting<Integer> MAX_STARTS =
            Setting.count("max_starts", "stop after this many local fits").withDefault(10_000);

    @Override
    public String id() {
        return "search";
    }

    @Override
    public String description() {
        return "every solution in the box, with no starting guess";
    }

    @Override
    public List<Setting<?>> settings() {
        return List.of(EFFORT, MAX_STARTS);
    }

    @Override
    public Solver create(Settings settings) {
        return new SearchSolver(settings);
    }
}
