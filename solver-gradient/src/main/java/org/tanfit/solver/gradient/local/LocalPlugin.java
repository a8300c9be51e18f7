package org.tanfit.solver.gradient.local;

import java.util.List;
import org.tanfit.plugin.Setting;
import org.tanfit.plugin.Settings;
import org.tanfit.recovery.LocalFit;
import org.tanfit.recovery.Solver;
import org.tanfit.recovery.SolverPlugin;
import org.tanfit.solver.gradient.LocalSolver;

/** Offers {@link LocalSolver} as {@code local}. */
public final class LocalPlugin implements SolverPlugin {
    /** When to stop. */
    public static final Setting<Double> TOLERANCE = Setting.positive(
                    "tolerance", "stop when no step gains more than this share of the cost")
            .withDefault(LocalFit.TOLERANCE);

    /** When to give up. */
    public static final Setting<Integer> MAX_ITERATIONS =
            Setting.count("max_iterations", "stop after this many iterations").withDefault(LocalFit.MAX_ITERATIONS);

    @Override
    public String id() {
        return "local";
    }

    @Override
    public String description() {
        return "bounded Levenberg-Marquardt from the parameters' starts";
    }

    @Override
    public List<Setting<?>> settings() {
        return List.of(TOLERANCE, MAX_ITERATIONS);
    }

    @Override
    public Solver create(Settings settings) {
        return new LocalSolver(settings);
    }
}
