package org.tanfit.solver.gradient.local;

import java.util.List;
import org.tanfit.plugin.Plugin;
import org.tanfit.plugin.Setting;
import org.tanfit.plugin.Settings;
import org.tanfit.recovery.LocalFit;

/**
 * The name and the settings of {@code local}, which its solver and its plug-in share.
 *
 * @param <T> what is made from the settings
 */
public abstract class LocalSettings<T> implements Plugin<T> {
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

    /** The default of each setting. */
    public static Settings defaults() {
        return Settings.of(new LocalSettings<Settings>() {
            @Override
            public Settings create(Settings settings) {
                return settings;
            }
        });
    }
}
