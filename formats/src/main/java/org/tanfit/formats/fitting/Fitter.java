package org.tanfit.formats.fitting;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.tanfit.analysis.Hints;
import org.tanfit.analysis.Result;
import org.tanfit.formats.DataFile;
import org.tanfit.formats.results.ReportedResult;
import org.tanfit.input.InputException;
import org.tanfit.lft.Model;
import org.tanfit.recovery.Run;
import org.tanfit.recovery.Solver;
import org.tanfit.rtim.Data;

/** Fits one model to data files. Safe to share between threads. */
public final class Fitter {
    /** How the hint on a reversed sign ends. Only the file's reader knows the option that follows it. */
    private static final String SIGN_HINT = "negate that column";

    /** Data to fit, with the {@code --columns} that would reverse the sign of their imaginary part. */
    public record DataSet(Data data, Optional<String> conjugatingColumns) {}

    private final Model model;
    private final DataSettings options;
    private final FitSettings setup;

    public Fitter(Model model, DataSettings options, FitSettings setup) {
        this.model = model;
        this.options = options;
        this.setup = setup;
    }

    /** The same for another model. */
    public Fitter of(Model other) {
        return new Fitter(other, options, setup);
    }

    public DataSet prepare(DataFile file, Consumer<String> warn) {
        return new DataSet(options.data(file, warn), file.conjugatingColumns());
    }

    /** Refuses a model that no data could fit, so that a batch reports it once and at the model's place. */
    public static void requireFittable(Model model, String place) {
        if (model.parameters().isEmpty()) {
            throw new InputException(place, "no parameter is left to find; give one a min below its max, or fix fewer");
        }
        model.requireWellPosed();
    }

    /** Fits a file by itself. Its warnings become the result's. */
    public ReportedResult fit(DataFile file, Run run) {
        List<String> warnings = new ArrayList<>(file.warnings());
        DataSet data = prepare(file, warnings::add);
        return fit(List.of(data), run, warnings);
    }

    /** The time limit covers the fit and the hints together. */
    public ReportedResult fit(List<DataSet> sets, Run run, List<String> readWarnings) {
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
    public static Solver hintSolver(FitSettings setup) {
        return setup.configuration().solvers().stream()
                .filter(plugin -> plugin.id().equals("search"))
                .findAny()
                .map(plugin -> plugin.create(setup.configuration().settings(plugin)))
                .orElseGet(setup::solver);
    }
}
