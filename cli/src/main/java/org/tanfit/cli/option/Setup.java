package org.tanfit.cli.option;

import com.google.inject.Guice;
import com.google.inject.Injector;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.tanfit.Recovery;
import org.tanfit.cli.output.Terminal;
import org.tanfit.inject.Configuration;
import org.tanfit.inject.TanfitModule;
import org.tanfit.input.InputException;
import org.tanfit.linalg.LinearAlgebra;
import org.tanfit.plugin.Plugin;
import org.tanfit.recovery.Run;
import org.tanfit.recovery.Solver;
import org.tanfit.rtim.NoiseModel;

/** What the config file and the options settle, and the solver and backend that Guice binds from it. */
public final class Setup {
    private static final List<String> KEYS = List.of(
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

    private final Terminal terminal;
    private Configuration configuration;
    private Run run = Run.defaults();
    private final Map<String, String> recordSettings = new HashMap<>();
    private Optional<NoiseModel> noise = Optional.empty();
    private boolean robust;
    private @Nullable Injector injector;

    Setup(Terminal terminal, Configuration installed) {
        this.terminal = terminal;
        configuration = installed;
    }

    /** Takes the option that belongs to a key, if it was given. */
    public void flag(String key, @Nullable String text) {
        if (text != null) {
            set(key, text, "--" + key.replace('_', '-'));
        }
    }

    /** Takes one of the general keys, or {@code plugin.key}. */
    void set(String key, String text, String place) {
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
                    RecordOptions.validate(key, text);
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

    /** The text of a key that describes time records, if it was given. */
    Optional<String> recordSetting(String key) {
        return Optional.ofNullable(recordSettings.get(key));
    }

    public long seed() {
        return run.seed();
    }

    /** The run, which Ctrl-C stops from now on. Ask for it after reading, which Ctrl-C should end at once. */
    public Run run() {
        return run.withCancellation(terminal.interruption().signal());
    }

    public Solver solver() {
        return injector().getInstance(Solver.class);
    }

    public LinearAlgebra algebra() {
        return injector().getInstance(LinearAlgebra.class);
    }

    public Recovery recovery() {
        return injector().getInstance(Recovery.class);
    }

    /** Makes the injector on another thread, while the files are read. A fault shows again when it is asked for. */
    public void startInjector() {
        Thread thread = new Thread(this::injector, "wiring");
        thread.setUncaughtExceptionHandler((unusedThread, unusedFault) -> {});
        thread.setDaemon(true);
        thread.start();
    }

    private synchronized Injector injector() {
        if (injector == null) {
            injector = Guice.createInjector(new TanfitModule(configuration));
        }
        return injector;
    }
}
