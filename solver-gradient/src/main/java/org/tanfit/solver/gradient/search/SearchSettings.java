package org.tanfit.solver.gradient.search;

import java.util.List;
import org.tanfit.plugin.Plugin;
import org.tanfit.plugin.Setting;
import org.tanfit.plugin.Settings;

/**
 * The name and the settings of {@code search}, which its solver and its plug-in share.
 *
 * @param <T> what is made from the settings
 */
public abstract class SearchSettings<T> implements Plugin<T> {
    static final Setting<Double> EFFORT = Setting.positive(
                    "effort", "multiplies the evidence that the search needs before it stops")
            .withDefault(1.0);
    static final Setting<Integer> MAX_STARTS =
            Setting.count("max_starts", "stop after this many local fits").withDefault(10_000);
    static final Setting<Boolean> PROJECTION = Setting.flag(
                    "projection", "search a large model on a projection, and finish on the full one")
            .withDefault(true);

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
        return List.of(EFFORT, MAX_STARTS, PROJECTION);
    }

    /** The default of each setting. */
    public static Settings defaults() {
        return Settings.of(new SearchSettings<Settings>() {
            @Override
            public Settings create(Settings settings) {
                return settings;
            }
        });
    }
}
