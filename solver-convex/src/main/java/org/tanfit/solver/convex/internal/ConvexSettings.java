package org.tanfit.solver.convex.internal;

import java.util.List;
import org.tanfit.plugin.Plugin;
import org.tanfit.plugin.Setting;
import org.tanfit.plugin.Settings;

/**
 * The name and the settings of {@code convex}, which its solver and its plug-in share.
 *
 * @param <T> what is made from the settings
 */
public abstract class ConvexSettings<T> implements Plugin<T> {
    public static final String ID = "convex";

    public static final Setting<Integer> MAX_BOXES = Setting.count(
                    "max_boxes", "the most boxes to examine before returning without a proof")
            .withDefault(1_000_000);

    public static final Setting<Double> RESOLUTION = Setting.positive(
                    "resolution", "split boxes at a solution until parameters and response vary by this share")
            .withDefault(0.02);

    public static final Setting<String> RELAXATION = Setting.text(
                    "relaxation",
                    "what solves each box's relaxation: nearest (Wolfe's algorithm) or ojalgo (its QP solver)")
            .withDefault("nearest");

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
        return List.of(MAX_BOXES, RESOLUTION, RELAXATION);
    }

    /** The default of each setting. */
    public static Settings defaults() {
        return Settings.of(new ConvexSettings<Settings>() {
            @Override
            public Settings create(Settings settings) {
                return settings;
            }
        });
    }
}
