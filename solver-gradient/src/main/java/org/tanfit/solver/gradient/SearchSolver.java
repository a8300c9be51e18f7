package org.tanfit.solver.gradient;

import org.tanfit.lft.shared.SeparateModel;
import org.tanfit.plugin.Settings;
import org.tanfit.recovery.Outcome;
import org.tanfit.recovery.Problem;
import org.tanfit.recovery.Run;
import org.tanfit.recovery.Solver;
import org.tanfit.solver.gradient.search.Multistart;
import org.tanfit.solver.gradient.search.ProjectedSearch;
import org.tanfit.solver.gradient.search.SearchSettings;
import org.tanfit.solver.gradient.search.SeparateSearch;

/**
 * Searches the whole box with no starting guess. Local fits run from Sobol points, directly and by continuation from
 * off the imaginary axis, until further starts only find the solutions that are known.
 */
public final class SearchSolver implements Solver {
    private final Settings settings;

    /** With the default settings. */
    public SearchSolver() {
        this(defaults());
    }

    /** With other settings, such as {@code SearchSolver.defaults().with("effort", "4")}. */
    public SearchSolver(Settings settings) {
        this.settings = settings;
    }

    /** The default settings. */
    public static Settings defaults() {
        return SearchSettings.defaults();
    }

    @Override
    public String id() {
        return "search";
    }

    @Override
    public Outcome solve(Problem problem, Run run) {
        return ProjectedSearch.solve(problem, run, settings, (which, how) -> search(which, run, how));
    }

    private static Outcome search(Problem problem, Run run, Settings settings) {
        return problem.model() instanceof SeparateModel model
                ? new SeparateSearch(problem, model, run, settings).solve()
                : new Multistart(problem, run, settings).solve();
    }
}
