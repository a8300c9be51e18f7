package org.tanfit.solver.convex.internal;

import java.util.List;
import org.tanfit.plugin.Setting;
import org.tanfit.plugin.Settings;
import org.tanfit.recovery.Solver;
import org.tanfit.recovery.SolverPlugin;
import org.tanfit.solver.convex.ConvexSolver;

/** Offers {@link ConvexSolver} as {@code convex}. */
public final class ConvexPlugin implements SolverPlugin {
    public static final String ID = "convex";

    public static final Setting<Integer> MAX_BOXES = Setting.count(
                    "max_boxes", "the most boxes to examine before returning without a proof")
            .withDefault(1_000_000);

    public static final Setting<Double> RESOLUTION = Setting.positive(
                    "resolution", "split boxes at a solution until parameters and response vary by this share")
            .withDefault(0.02);

    @Override
    public String id() {
        return ID;
    }

    @Override
    public String description() {
        return "branch and bound that proves that no solution was missed; for up to about ten parameters";
    }

    @Override
    public List<Setting<?>> settings() {
        return List.of(MAX_BOXES, RESOLUTION);
    }

    @Override
    public Solver create(Settings settings) {
        return new ConvexSolver(settings);
    }
}
