package org.tanfit.inject;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.ServiceLoader;
import org.tanfit.input.InputException;
import org.tanfit.linalg.BackendPlugin;
import org.tanfit.linalg.LinearAlgebra;
import org.tanfit.plugin.Plugin;
import org.tanfit.plugin.Settings;
import org.tanfit.recovery.Solver;
import org.tanfit.recovery.SolverPlugin;

/**
 * The installed plug-ins, their settings, and which solver and backend are chosen. Immutable.
 *
 * <pre>{@code
 * Configuration.installed().withSolver("cccp").with("cccp", "step", "0.01")
 * }</pre>
 */
public final class Configuration {
    private final Choice<SolverPlugin> solvers;
    private final Choice<BackendPlugin> backends;
    private final Map<String, Settings> changed;

    /** The plug-ins of one kind, and the id of the one that is wanted. */
    private record Choice<P extends Plugin<?>>(String kind, List<P> all, String wanted) {
        static <P extends Plugin<?>> Choice<P> of(String kind, ServiceLoader<P> found, String preferred) {
            List<P> all = new ArrayList<>();
            found.forEach(all::add);
            all.sort(Comparator.comparing((P plugin) -> !plugin.id().equals(preferred))
                    .thenComparing(Plugin::id));
            return new Choice<>(
                    kind,
                    List.copyOf(all),
                    all.isEmpty() ? preferred : all.get(0).id());
        }

        Choice<P> with(String id) {
            return new Choice<>(kind, all, find(kind, id, all).id());
        }

        P chosen() {
            if (all.isEmpty()) {
                throw new InputException("no " + kind + " is installed; add the jar of one to the module path");
            }
            return find(kind, wanted, all);
        }
    }

    private Configuration(Choice<SolverPlugin> solvers, Choice<BackendPlugin> backends, Map<String, Settings> changed) {
        this.solvers = solvers;
        this.backends = backends;
        this.changed = Map.copyOf(changed);
    }

    /** The plug-ins that were loaded with this library. See {@link #installed(ClassLoader)}. */
    public static Configuration installed() {
        return installed(Configuration.class.getClassLoader());
    }

    /**
     * The plug-ins that a class loader provides, with their defaults. The solver is {@code search} and the backend
     * {@code ejml}; where one is missing, the first of its kind by id takes its place.
     *
     * @throws InputException if two plug-ins have one id
     */
    public static Configuration installed(ClassLoader loader) {
        Configuration installed = new Configuration(
                Choice.of("solver", ServiceLoader.load(SolverPlugin.class, loader), "search"),
                Choice.of("backend", ServiceLoader.load(BackendPlugin.class, loader), "ejml"),
                Map.of());
        installed.requireDistinctIds();
        return installed;
    }

    /** Solvers and backends share one set of ids, as each id heads a section of a config file. */
    private void requireDistinctIds() {
        Map<String, Plugin<?>> byId = new HashMap<>();
        for (Plugin<?> plugin : plugins()) {
            Plugin<?> other = byId.put(plugin.id(), plugin);
            if (other != null) {
                throw new InputException("the plug-ins " + other.getClass().getName() + " and "
                        + plugin.getClass().getName() + " both have the id '" + plugin.id()
                        + "'; remove one, or give it another id");
            }
        }
    }

    private List<Plugin<?>> plugins() {
        List<Plugin<?>> all = new ArrayList<>(solvers.all());
        all.addAll(backends.all());
        return all;
    }

    /**
     * This configuration with another solver.
     *
     * @throws InputException if it is not installed
     */
    public Configuration withSolver(String id) {
        return new Configuration(solvers.with(id), backends, changed);
    }

    /**
     * This configuration with another backend.
     *
     * @throws InputException if it is not installed
     */
    public Configuration withBackend(String id) {
        return new Configuration(solvers, backends.with(id), changed);
    }

    /**
     * This configuration with one setting of a plug-in changed, whether that plug-in is chosen or not.
     *
     * @throws InputException if there is no such plug-in or key, or the text is not of the setting's type
     */
    public Configuration with(String plugin, String key, String text) {
        Map<String, Settings> settings = new HashMap<>(changed);
        settings.put(plugin, settings(find("plug-in", plugin, plugins())).with(key, text));
        return new Configuration(solvers, backends, settings);
    }

    /** The installed solvers, the default first. */
    public List<SolverPlugin> solvers() {
        return solvers.all();
    }

    /** The installed backends, the default first. */
    public List<BackendPlugin> backends() {
        return backends.all();
    }

    /** The values of a plug-in's settings. */
    public Settings settings(Plugin<?> plugin) {
        return changed.getOrDefault(plugin.id(), Settings.of(plugin));
    }

    /** The id of the chosen solver. */
    public String solverId() {
        return solvers.wanted();
    }

    /** The id of the chosen backend. */
    public String backendId() {
        return backends.wanted();
    }

    /**
     * Makes the chosen solver.
     *
     * @throws InputException if none is installed, or its settings do not agree
     */
    public Solver solver() {
        return solvers.chosen().create(settings(solvers.chosen()));
    }

    /**
     * Makes the chosen backend.
     *
     * @throws InputException if none is installed, or its settings do not agree
     */
    public LinearAlgebra backend() {
        return backends.chosen().create(settings(backends.chosen()));
    }

    private static <P extends Plugin<?>> P find(String kind, String id, List<P> all) {
        return all.stream()
                .filter(plugin -> plugin.id().equals(id))
                .findFirst()
                .orElseThrow(() -> InputException.unknown(
                        kind, id, all.stream().map(Plugin::id).toList()));
    }
}
