package org.tanfit.benchmarks;

import java.util.ServiceLoader;
import org.tanfit.linalg.BackendPlugin;
import org.tanfit.linalg.LinearAlgebra;
import org.tanfit.plugin.Settings;

/** Finds the backend that a benchmark's parameter names. */
final class Backends {
    private Backends() {}

    static LinearAlgebra named(String id) {
        for (BackendPlugin plugin : ServiceLoader.load(BackendPlugin.class)) {
            if (plugin.id().equals(id)) {
                return plugin.create(Settings.of(plugin));
            }
        }
        throw new IllegalArgumentException("there is no backend '" + id + "'");
    }
}
