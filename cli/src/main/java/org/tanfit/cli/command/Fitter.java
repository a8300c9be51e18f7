package org.tanfit.cli.command;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.tanfit.analysis.Hints;
import org.tanfit.analysis.Result;
import org.tanfit.cli.option.DataOptions;
import org.tanfit.cli.option.Setup;
import org.tanfit.cli.output.Terminal;
import org.tanfit.formats.DataFile;
import org.tanfit.formats.results.ReportedResult;
import org.tanfit.lft.Model;
import org.tanfit.recovery.Run;
import org.tanfit.recovery.Solver;
import org.tanfit.rtim.Data;

/** Reads data files and fits one model to them. Safe to share between threads. */
final class Fitter {
    /** How the hint on a reversed sign ends. Only the file's reader knows the option that follows it. */
    private static final String SIGN_HINT = "negate that column";

    /** Data to fit, with the {@code --columns} that would reverse the sign of their imaginary part. */
    record DataSet(Data data, Optional<String> conjugatingColumns) {}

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

    DataSet read(String name, Consumer<String> warn) {
        return prepare(options.read(name, terminal, warn), warn);
    }

    /** Reads a file and says nothing; its warnings and remarks are the caller's to show. */
    DataFile open(String name) {
        return options.open(name, terminal);
    }

    DataSet prepare(DataFile file, Consumer<String> warn) {
        return new DataSet(options.data(file, setup, warn), file.conjugatingColumns());
    }

    /** The time limit covers the fit and the hints together. */
    ReportedResult fit(List<DataSet> sets, Run run, List<String> readWarnings) {
        List<Data> data = sets.stream().map(DataSet::data).toList();
        Run started = run.start();
        Result result = setup.recovery()
                .run(started)
                .recover(
                        model,
                        setup.robust() ? data.stream().map(Data::withRobustFit).toList() : data);
        List<String> warnings = new ArrayList<>(readWarnings);
        warnings.addAll(result.warnings());
        Hints.of(result, hintSolver(setup), started).forEach(hint -> warnings.add(withOption(hint, sets)));
        return new ReportedResult(result, setup.configuration().backendId(), result.solutions(), List.copyOf(warnings));
    }

    /** An option holds for all files, so it is offered only if the hint is about all and they agree on it. */
    private static String withOption(String hint, List<DataSet> sets) {
        List<Optional<String>> options =
                sets.stream().map(DataSet::conjugatingColumns).distinct().toList();
        boolean aboutAll =
                sets.stream().noneMatch(set -> hint.startsWith(set.data().name() + ": "));
        return hint.endsWith(SIGN_HINT) && aboutAll && options.size() == 1
                ? hint
                        + options.get(0)
                                .map(text -> ", as with --columns " + text)
                                .orElse("")
                : hint;
    }

    /** Hints rest on quick fits without a guess, whichever solver gave the result. */
    static Solver hintSolver(Setup setup) {
        return setup.configuration().solvers().stream()
                .filter(plugin -> plugin.id().equals("search"))
                .findAny()
                .map(plugin -> plugin.create(setup.configuration().settings(plugin)))
                .orElseGet(setup::solver);
    }
}
