package org.tanfit.solver.gradient.cccp;

import java.util.List;
import org.tanfit.plugin.Plugin;
import org.tanfit.plugin.Setting;
import org.tanfit.plugin.Settings;

/**
 * The name and the settings of {@code cccp}, which its solver and its plug-in share.
 *
 * @param <T> what is made from the settings
 */
public abstract class CccpSettings<T> implements Plugin<T> {
    static final Setting<Double> LAMBDA1 = Setting.positive(
                    "lambda1", "weight of the distance from R to its instrument")
            .withDefault(2.0);
    static final Setting<Double> LAMBDA2 = Setting.positive(
                    "lambda2", "weight of the instrument's lesser singular values")
            .withDefault(10.0);
    static final Setting<Double> STEP =
            Setting.positive("step", "length of the gradient step; without it, the exact update");
    static final Setting<Double> TOLERANCE = Setting.nonNegative(
            "tolerance", "stop when the cost changes by no more than this; without it, by 1e-8 of itself");
    static final Setting<Integer> MAX_ITERATIONS =
            Setting.count("max_iterations", "stop after this many iterations").withDefault(20_000);
    static final Setting<Boolean> PROJECT =
            Setting.flag("project", "keep the parameters within their bounds").withDefault(true);
    static final Setting<Boolean> BALANCE =
            Setting.flag("balance", "scale signals and parameters to size one; without it, all but lft models");

    @Override
    public String id() {
        return "cccp";
    }

    @Override
    public String description() {
        return "Zhou and Li's concave-convex procedure on the lifted equation; local and slow";
    }

    @Override
    public List<Setting<?>> settings() {
        return List.of(LAMBDA1, LAMBDA2, STEP, TOLERANCE, MAX_ITERATIONS, PROJECT, BALANCE);
    }

    /** The default of each setting. */
    public static Settings defaults() {
        return Settings.of(new CccpSettings<Settings>() {
            @Override
            public Settings create(Settings settings) {
                return settings;
            }
        });
    }
}
