package org.tanfit.cli.command;

import java.io.IOException;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.tanfit.analysis.Perturbation;
import org.tanfit.cli.option.AtOption;
import org.tanfit.cli.option.DataCommandOptions;
import org.tanfit.cli.option.ModelOptions;
import org.tanfit.cli.option.Setup;
import org.tanfit.cli.option.SetupOptions;
import org.tanfit.cli.output.Terminal;
import org.tanfit.formats.DataFile;
import org.tanfit.formats.fitting.Arguments;
import org.tanfit.formats.results.TransientSummary;
import org.tanfit.lft.Model;
import org.tanfit.rtim.Data;
import org.tanfit.rtim.Experiment;
import org.tanfit.rtim.Simulator;
import org.tanfit.rtim.Transient;
import org.tanfit.rtim.TransientResponse;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Writes the data that a model would give. */
@Command(
        description = "Write the data that a model would give in an experiment.",
        footer = {
            "  tanfit simulate examples/motor/model.yaml examples/motor/experiment.csv \\",
            "      --at R=1.2,L=2.5e-3,K=0.05,J=2e-5,b=4e-5 --perturb relative:0.01 --seed 7"
        })
public final class SimulateCommand extends Subcommand {
    @Mixin
    ModelOptions modelOptions = new ModelOptions();

    @Parameters(
            index = "1",
            paramLabel = "EXPERIMENT",
            description = "A data file, whose values may be left out; - for standard input.")
    String experimentFile = "";

    @Mixin
    AtOption at = new AtOption();

    @Option(
            names = "--perturb",
            paramLabel = "KIND:LEVEL",
            description = "Add Gaussian noise: absolute, relative or entrywise, with its standard deviation.")
    @Nullable
    String perturb;

    @Mixin
    DataCommandOptions options = new DataCommandOptions(new SetupOptions());

    @Override
    public int run(Terminal terminal) throws IOException {
        Setup setup = options.resolve(terminal, inputs);
        Optional<Perturbation> noise =
                Arguments.at("--perturb", () -> Optional.ofNullable(perturb).map(Arguments::perturbation));
        Model model = modelOptions.read(terminal, inputs);
        double[] theta = at.theta(model);
        DataFile file = options.read(experimentFile, terminal, inputs, terminal::warn);
        Optional<Transient> record = options.data.transientRecord(file, terminal::warn);
        if (record.isPresent()) {
            var destination = options.output.open(terminal, inputs);
            TransientResponse response =
                    Arguments.at(file.name(), () -> TransientResponse.of(model, record.get(), theta, setup.algebra()));
            var random = new SplittableRandom(setup.seed());
            destination.write(options.output.text(record.get()
                    .withOutputs(IntStream.range(0, model.outputs())
                            .mapToObj(response::output)
                            .map(exact ->
                                    noise.map(kind -> kind.apply(exact, random)).orElse(exact))
                            .toArray(double[][]::new))));
            TransientSummary.fits(record.get(), response).forEach(terminal::note);
            return 0;
        }
        options.data.records().transients().refuse("this experiment is none");
        Experiment experiment = options.data.settings().experiment(file, terminal::warn);
        var destination = options.output.open(terminal, inputs);
        Data data = Arguments.at(file.name(), () -> {
            Simulator simulator = Simulator.of(model, experiment, setup.algebra());
            double[] exact = simulator.values(theta);
            return Data.of(
                    experiment,
                    noise.map(kind -> kind.apply(exact, simulator.readout(), new SplittableRandom(setup.seed())))
                            .orElse(exact));
        });
        destination.write(options.output.text(options.data.settings().inBand(data)));
        return 0;
    }
}
