package org.tanfit.cli.command;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.tanfit.analysis.Comparison;
import org.tanfit.analysis.Hints;
import org.tanfit.cli.option.DataCommandOptions;
import org.tanfit.cli.option.FileNames;
import org.tanfit.cli.option.ReportOption;
import org.tanfit.cli.option.Setup;
import org.tanfit.cli.option.SolverOptions;
import org.tanfit.cli.output.ComparisonText;
import org.tanfit.cli.output.Destination;
import org.tanfit.cli.output.Failure;
import org.tanfit.cli.output.Progress;
import org.tanfit.cli.output.Terminal;
import org.tanfit.cli.report.ComparisonView;
import org.tanfit.formats.ModelFiles;
import org.tanfit.formats.fitting.Arguments;
import org.tanfit.formats.fitting.Fitter;
import org.tanfit.formats.fitting.ModelArguments;
import org.tanfit.formats.results.ComparisonJson;
import org.tanfit.formats.results.Json;
import org.tanfit.input.InputException;
import org.tanfit.lft.Model;
import org.tanfit.recovery.Run;
import org.tanfit.rtim.Data;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Ranks several models on the same data. */
@Command(
        description = "Fit several models to the same data, and rank them by AICc and BIC.",
        footer = {
            "  tanfit compare simple.yaml rich.yaml --data response.csv",
            "  tanfit compare --circuit 'R0-p(R1,C1)' --circuit 'R0-p(R1,CPE1)' --data cell.mpt"
        })
public final class CompareCommand extends Subcommand {
    @Parameters(paramLabel = "MODEL", arity = "0..*", description = "The models, in YAML or JSON.")
    List<String> modelFiles = new ArrayList<>();

    @Option(
            names = "--circuit",
            paramLabel = "TEXT",
            description = "A circuit to compare, with default bounds. May be repeated.")
    List<String> circuits = new ArrayList<>();

    @Option(
            names = "--data",
            required = true,
            arity = "1..*",
            paramLabel = "DATA",
            description = "Data files, to be fitted together. Also a folder, @LIST, or - for standard input.")
    List<String> files = new ArrayList<>();

    @Option(
            names = "--fix",
            paramLabel = "NAME=VALUE",
            description = "Hold a parameter in each model that has it. May be repeated, or list several: a=1,b=2.")
    List<String> fixed = new ArrayList<>();

    @Option(names = "--robust", description = "Fit all models without the outliers that the best one shows.")
    boolean robust;

    @Option(names = "--strict", description = "Exit with 3 unless the data choose a model that fits them.")
    boolean strict;

    @Mixin
    DataCommandOptions options = new DataCommandOptions(new SolverOptions());

    @Mixin
    ReportOption report = new ReportOption();

    @Override
    public int run(Terminal terminal) throws IOException {
        Setup setup = options.resolve(terminal, inputs);
        setup.flag("robust", robust ? "true" : null);
        setup.startInjector();
        options.data.settings().validate();
        Map<String, Model> models = readModels(terminal);

        FileNames names = new FileNames(files, inputs, terminal);
        Destination destination = options.output.open(terminal, inputs);
        report.open(terminal, inputs, options.output.file);
        List<String> warnings = new ArrayList<>();
        Consumer<String> warn = warning -> {
            terminal.warn(warning);
            warnings.add(warning);
        };
        List<Data> data = JointData.read(names, destination, report, name -> {
            Data set = options.data.settings().data(options.data.read(name, terminal, warn), warn);
            return setup.robust() ? set.withRobustFit() : set;
        });
        options.data.requireUsed(data);
        int shown = warnings.size();
        Comparison comparison;
        try (Progress progress = new Progress(terminal, setup.configuration().solverId())) {
            Run run = setup.run().withListener(progress).start();
            comparison = setup.recovery().run(run).compare(models, data);
            warnings.addAll(comparison.warnings());
            warnings.addAll(onBest(comparison.entries().get(0), setup, run));
        }

        try {
            destination.write(
                    options.output.json
                            ? Json.indented(ComparisonJson.of(
                                    comparison, setup.configuration().backendId(), warnings))
                            : ComparisonText.of(comparison));
        } finally {
            warnings.stream().skip(shown).forEach(terminal::warn);
        }
        report.write(() -> ComparisonView.page(comparison, warnings));
        return strict && comparison.chosen().filter(entry -> !entry.poorFit()).isEmpty() ? Failure.NOT_UNIQUE : 0;
    }

    /** The warnings on the first model's fit and, if even that is poor, the hints at why. */
    private static List<String> onBest(Comparison.Entry best, Setup setup, Run run) {
        List<String> hints = best.poorFit() ? Hints.of(best.result(), Fitter.hintSolver(setup), run) : List.of();
        return Stream.concat(best.result().warnings().stream(), hints.stream())
                .map(warning -> best.name() + ": " + warning)
                .toList();
    }

    private Map<String, Model> readModels(Terminal terminal) {
        if (modelFiles.size() + circuits.size() < 2) {
            throw new InputException(
                    "a comparison needs two models or more; name their files before --data, or repeat --circuit");
        }
        Map<String, Model> models = new LinkedHashMap<>();
        modelFiles.forEach(file -> add(models, file, ModelFiles.read(Path.of(file), inputs::add), terminal));
        circuits.forEach(text -> add(models, text, ModelArguments.circuit(text), terminal));
        Arguments.at("--fix", () -> Arguments.assignments(fixed)).forEach((name, value) -> {
            List<String> known = models.values().stream()
                    .flatMap(model -> model.names().stream())
                    .distinct()
                    .toList();
            if (!known.contains(name)) {
                throw InputException.unknown("parameter", name, known).at("--fix");
            }
            models.replaceAll((label, model) -> model.names().contains(name) ? model.fix(name, value) : model);
        });
        return models;
    }

    private static void add(Map<String, Model> models, String name, Model model, Terminal terminal) {
        if (models.put(name, model) != null) {
            throw new InputException(name, "this model is given twice; name it once");
        }
        model.notes().forEach(note -> terminal.note(name + ": " + note));
        model.warnings().forEach(warning -> terminal.warn(name + ": " + warning));
    }
}
