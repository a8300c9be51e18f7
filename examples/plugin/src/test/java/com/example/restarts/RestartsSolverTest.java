package com.example.restarts;

import org.tanfit.backend.ejml.EjmlBackend;
import org.tanfit.linalg.LinearAlgebra;
import org.tanfit.plugin.Settings;
import org.tanfit.recovery.Solver;
import org.tanfit.testkit.SolverContract;

class RestartsSolverTest extends SolverContract {
    @Override
    protected Solver solver() {
        var plugin = new RestartsPlugin();
        return plugin.create(Settings.of(plugin));
    }

    @Override
    protected LinearAlgebra backend() {
        return new EjmlBackend();
    }
}
