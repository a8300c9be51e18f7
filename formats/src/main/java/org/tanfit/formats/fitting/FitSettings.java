package org.tanfit.formats.fitting;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.tanfit.Recovery;
import org.tanfit.formats.ConfigFile;
import org.tanfit.inject.Configuration;
import org.tanfit.input.InputException;
import org.tanfit.linalg.LinearAlgebra;
import org.tanfit.plugin.Plugin;
import org.tanfit.recovery.Run;
import org.tanfit.recovery.Solver;
import org.tanfit.rtim.NoiseModel;

/** What the config file and the options settle. Once they are all set, it is safe to share between threads. */
public class FitSettings {
    /** The general keys of a config file. */
    public static final List<String> KEYS = List.of(
            "solver",
            "backend",
            "noise",
            "robust",
            "seed",
            "threads",
            "time_limit",
            "input",
            "hold",
            "initial",
            "offset",
            "skip",
            "rate_hz");

    /** Above the cores of any usual machine: a larger number is a typing error. */
    private static final int MOST_THREADS = 1024;

    /** A time limit may have a fraction of a second. */
    private static final double NANOS_PER_SECOND = 1e9;

    private Configuration configuration;
    private Run run = Run.defaults();
    private final Map<String, String> recordSettings = new HashMap<>();
    private Optional<NoiseModel> noise = Optional.empty();
    private boolean robust;

    public FitSettings(Configuration installed) {
        configuration = installed;
    }

    /** Takes the option that belongs to a key, if it was given. */
    public void flag(String key, @Nullable String text) {
        if (text != null) {
            set(key, text, "--" + key.replace('_', '-'));
        }
    }

    /** The keys and values of a config file, with those of a section as {@code plugin.key}. */
    public static Map<String, ConfigFile.Value> entries(ConfigFile file) {
        Map<String, ConfigFile.Value> all = new LinkedHashMap<>(file.values());
        file.sections()
                .forEach((plugin, section) -> section.forEach((key, value) -> all.put(plugin + "." + key, value)));
        return all;
    }

    /** Takes one of the general keys, or {@code plugin.key}. */
    public void set(String key, String text, String place) {
        try {
            switch (key) {
                case "solver" -> configuration = configuration.withSolver(text);
                case "backend" -> configuration = configuration.withBackend(text);
                case "noise" -> noise = Optional.of(Arguments.noise(text));
                case "robust" -> robust = Arguments.truth(text);
                case "seed" -> run = run.withSeed(Arguments.whole(text, Long.MIN_VALUE, Long.MAX_VALUE));
                case "threads" -> run = run.withThreads((int) Arguments.whole(text, 1, MOST_THREADS));
                case "time_limit" ->
                    run = run.withTimeLimit(Duration.ofNanos((long) (NANOS_PER_SECOND * Arguments.positive(text))));
                case "input", "hold", "initial", "offset", "skip", "rate_hz" -> {
                    RecordSettings.validate(key, text);
                    recordSettings.put(key, text);
                }
                default -> setPluginKey(key, text);
            }
        } catch (InputException e) {
            throw e.at(place);
        }
    }

    private void setPluginKey(String key, String text) {
        int dot = key.indexOf('.');
        if (dot > 0) {
            configuration = configuration.with(key.substring(0, dot), key.substring(dot + 1), text);
            return;
        }
        List<Plugin<?>> plugins = new ArrayList<>(configuration.solvers());
        plugins.addAll(configuration.backends());
        for (Plugin<?> plugin : plugins) {
            if (plugin.id().equals(key)) {
                throw new InputException("'" + key + "' is a section; give it keys, which 'tanfit plugins' lists");
            }
        }
        plugins.sort(Comparator.comparing(plugin -> !plugin.id().equals(configuration.solverId())));
        for (Plugin<?> plugin : plugins) {
            if (plugin.settings().stream().anyMatch(setting -> setting.key().equals(key))) {
                throw new InputException("unknown key '" + key + "' (did you mean '" + plugin.id() + "." + key + "'?)");
            }
        }
        throw InputException.unknown("key", key, KEYS);
    }

    public Configuration configuration() {
        return configuration;
    }

    /** The noise model, if one was asked for. */
    public Optional<NoiseModel> noise() {
        return noise;
    }

    /** Whether fits are to leave out outliers. */
    public boolean robust() {
        return robust;
    }

    public long seed() {
        return run.seed();
    }

    /** The texts of the keys that describe time records. */
    Map<String, String> recordSettings() {
        return Map.copyOf(recordSettings);
    }

    public Run run() {
        return run;
    }

    public Solver solver() {
        return configuration.solver();
    }

    public LinearAlgebra algebra() {
        return configuration.backend();
    }

    public Recovery recovery() {
        return Recovery.with(solver(), algebra());
    }
}
