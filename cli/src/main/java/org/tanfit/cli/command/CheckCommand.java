package org.tanfit.cli.command;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import org.tanfit.analysis.Recoverability;
import org.tanfit.analysis.Verdict;
import org.tanfit.cli.option.AtOption;
import org.tanfit.cli.option.DataCommandOptions;
import org.tanfit.cli.option.ModelOptions;
import org.tanfit.cli.option.Setup;
import org.tanfit.cli.option.SolverOptions;
import org.tanfit.cli.output.CheckJson;
import org.tanfit.cli.output.CheckText;
import org.tanfit.cli.output.Failure;
import org.tanfit.cli.output.Progress;
import org.tanfit.cli.output.Terminal;
import org.tanfit.formats.DataFile;
import org.tanfit.formats.results.Json;
import org.tanfit.lft.Model;
import org.tanfit.recovery.Run;
import org.tanfit.rtim.Experiment;
import org.tanfit.rtim.Transient;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Tells before any measurement whether an experiment can determine the parameters. */
@Command(
        description = "Tell whether an experiment can determine the parameters, and how robustly."
                + " Without --at, at five points across the bounds.",
        footer = {
            "  tanfit check examples/motor/model.yaml examples/motor/experiment.csv",
            "  tanfit check examples/lags/model.yaml examples/lags/tone.yaml --at a=2,b=3"
        })
public final class CheckCommand extends Subcommand {
    @Mixin
    ModelOptions modelOptions = new ModelOptions();

    @Parameters(
            index = "1",
            paramLabel = "EXPERIMENT",
            description = "A data file, whose values are not used; - for standard input.")
    String experimentFile = "";

    @Mixin
    AtOption at = new AtOption();

    @Option(names = "--strict", description = "Exit with 3 for any verdict but 'unique'.")
    boolean strict;

    @Mixin
    DataCommandOptions options = new DataCommandOptions(new SolverOptions());

    @Override
    public int run(Terminal terminal) throws IOException {
        Setup setup = options.resolve(terminal, inputs);
        options.data.settings().validate();
        Model model = modelOptions.read(terminal, inputs);
        Optional<double[]> theta = at.find(model);
        List<String> warnings = new ArrayList<>(model.warnings());
        Consumer<String> warn = ((Consumer<String>) terminal::warn).andThen(warnings::add);
        DataFile file = options.read(experimentFile, terminal, inputs, warn);
        Function<Run, Recoverability> checker = checker(file, model, theta, setup, warn);
        var destination = options.output.open(terminal, inputs);
        Recoverability check;
        try (Progress progress = new Progress(terminal, "check")) {
            check = checker.apply(setup.run().withListener(progress));
        }
        check.warnings().forEach(warn);
        destination.write(
                options.output.json
                        ? Json.indented(CheckJson.of(check, setup.configuration(), warnings))
                        : CheckText.of(check));
        return strict && check.verdict() != Verdict.UNIQUE ? Failure.NOT_UNIQUE : 0;
    }

    /** The check of the file's transient, or of its experiment within the band. */
    private Function<Run, Recoverability> checker(
            DataFile file, Model model, Optional<double[]> theta, Setup setup, Consumer<String> warn) {
        Optional<Transient> record = options.data.transientRecord(file, warn);
        if (record.isPresent()) {
            return run -> theta.isPresent()
                    ? Recoverability.at(theta.get(), model, record.get(), setup.solver(), setup.algebra(), run)
                    : Recoverability.sampled(model, record.get(), setup.solver(), setup.algebra(), run);
        }
        options.data.records().transients().refuse("this experiment is none");
        Experiment experiment = options.data.experimentInBand(file, model, warn);
        return run -> theta.isPresent()
                ? Recoverability.at(theta.get(), model, experiment, setup.solver(), setup.algebra(), run)
                : Recoverability.sampled(model, experiment, setup.solver(), setup.algebra(), run);
    }
}
