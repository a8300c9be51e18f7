package com.example.restarts;

import java.util.List;
import org.tanfit.plugin.Setting;
import org.tanfit.plugin.Settings;
import org.tanfit.recovery.Solver;
import org.tanfit.recovery.SolverPlugin;

/** Offers the solver to tanfit, which finds this class through META-INF/services. */
public final class RestartsPlugin implements SolverPlugin {
    static final String ID = "restarts";

    private static final Setting<Integer> STARTS =
            Setting.count("starts", "the number of local fits").withDefault(20);

    @Override
    public String id() {
        return ID;
    }

    @Override
    public String description() {
        return "local fits from random starts";
    }

    @Override
    public List<Setting<?>> settings() {
        return List.of(STARTS);
    }

    @Override
    public Solver create(Settings settings) {
        return new RestartsSolver(settings.get(STARTS));
    }
}
