package org.tanfit.cli.command;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.tanfit.analysis.Hints;
import org.tanfit.analysis.Result;
import org.tanfit.cli.option.DataOptions;
import org.tanfit.cli.option.Setup;
import org.tanfit.cli.output.Terminal;
import org.tanfit.formats.results.ReportedResult;
import org.tanfit.lft.Model;
import org.tanfit.recovery.Run;
import org.tanfit.recovery.Solver;
import org.tanfit.rtim.Data;

/** Reads data files and fits one model to them. Safe to share between threads. */
final class Fitter {
    private final Model model;
    private final DataOptions options;
    private final Setup setup;
    private final Terminal terminal;

    Fitter(Model model, DataOptions options, Setup setup, Terminal terminal) {
        this.model = model;
        this.options = options;
        this.setup = setup;
        this.terminal = terminal;
    }

    /** The same for another model. */
    Fitter of(Model other) {
        return new Fitter(other, options, setup, terminal);
    }

    Data read(String file, Consumer<String> warn) {
        return options.data(options.read(file, terminal, warn), setup, warn);
    }

    /** The time limit covers the fit and the hints together. */
    ReportedResult fit(List<Data> data, Run run, List<String> readWarnings) {
        Run started = run.start();
        Result result = setup.recovery().run(started).recover(model, data);
        List<String> warnings = new ArrayList<>(readWarnings);
        warnings.addAll(result.warnings());
        warnings.addAll(Hints.of(result, hintSolver(), started));
        return new ReportedResult(result, setup.configuration().backendId(), result.solutions(), List.copyOf(warnings));
    }

    /** Hints rest on quick fits without a guess, whichever solver gave the result. */
    private Solver hintSolver() {
        return setup.configuration().solvers().stream()
                .filter(plugin -> plugin.id().equals("search"))
                .findAny()
                .map(plugin -> plugin.create(setup.configuration().settings(plugin)))
                .orElseGet(setup::solver);
    }
}
