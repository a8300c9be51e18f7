package org.tanfit.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Optional;
import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;
import org.tanfit.analysis.Perturbation;
import org.tanfit.formats.DataFile;
import org.tanfit.lft.Model;
import org.tanfit.rtim.Data;
import org.tanfit.rtim.Experiment;
import org.tanfit.rtim.Simulator;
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
final class SimulateCommand extends Subcommand {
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
    DataOptions dataOptions = new DataOptions();

    @Mixin
    SetupOptions setupOptions = new SetupOptions();

    @Mixin
    OutputOptions output = new OutputOptions();

    @Override
    int run(Terminal terminal) throws IOException {
        Setup setup = setupOptions.resolve(terminal, inputs);
        Optional<Perturbation> noise =
                Arguments.at("--perturb", () -> Optional.ofNullable(perturb).map(Arguments::perturbation));
        Model model = modelOptions.read(inputs);
        double[] theta = at.theta(model);
        DataFile file = dataOptions.read(experimentFile, terminal, terminal::warn);
        inputs.add(Path.of(experimentFile));
        inputs.addAll(dataOptions.records.files());
        Experiment experiment = dataOptions.experiment(file, setup, terminal::warn);
        var destination = output.open(terminal, inputs);
        Data data = Arguments.at(file.name(), () -> {
            Simulator simulator = Simulator.of(model, experiment, setup.algebra());
            double[] exact = simulator.values(theta);
            return Data.of(
                    experiment,
                    noise.map(kind -> kind.apply(exact, simulator.readout(), new SplittableRandom(setup.seed())))
                            .orElse(exact));
        });
        destination.write(output.text(dataOptions.inBand(data)));
        return 0;
    }
}
