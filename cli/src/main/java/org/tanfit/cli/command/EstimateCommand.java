package org.tanfit.cli.command;

import java.io.IOException;
import java.nio.file.Path;
import org.tanfit.cli.option.DataCommandOptions;
import org.tanfit.cli.option.DataOptions;
import org.tanfit.cli.option.Setup;
import org.tanfit.cli.option.SetupOptions;
import org.tanfit.cli.output.Terminal;
import org.tanfit.formats.DataFile;
import org.tanfit.rtim.Data;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

/** Turns a time record into an RTIM file. */
@Command(
        description = "Write the RTIM and its covariance that a time record in steady state shows.",
        footer = {
            "  tanfit estimate examples/record/record.csv --tones-hz 0.5,1.1,1.7 --skip 20",
            "  tanfit estimate scope.csv --columns u=CH1,y=CH2 --rate-hz 1e4 --period-samples 2000 -o rtim.yaml"
        })
public final class EstimateCommand extends Subcommand {
    @Parameters(
            index = "0",
            paramLabel = "RECORD",
            description = "A table with the columns t, u and y; - for standard input.")
    String name = "";

    @Mixin
    DataCommandOptions options = new DataCommandOptions(new SetupOptions());

    @Override
    public int run(Terminal terminal) throws IOException {
        Setup setup = options.resolve(terminal, inputs);
        options.data.settings().validate();
        DataFile file = DataOptions.announce(options.data.openAsSteady(name, terminal), terminal, terminal::warn);
        inputs.add(Path.of(name));
        var destination = options.output.open(terminal, inputs);
        Data data = options.data
                .settings()
                .inBand(options.data
                        .records()
                        .estimate(file, setup.algebra(), terminal::warn)
                        .data());
        destination.write(options.output.text(data));
        return 0;
    }
}
