package org.tanfit.cli;

import java.io.IOException;
import java.nio.file.Path;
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
final class EstimateCommand extends Subcommand {
    @Parameters(
            index = "0",
            paramLabel = "RECORD",
            description = "A table with the columns t, u and y; - for standard input.")
    String name = "";

    @Mixin
    DataOptions dataOptions = new DataOptions();

    @Mixin
    SetupOptions setupOptions = new SetupOptions();

    @Mixin
    OutputOptions output = new OutputOptions();

    @Override
    int run(Terminal terminal) throws IOException {
        Setup setup = setupOptions.resolve(terminal, inputs);
        dataOptions.validate();
        DataFile file = dataOptions.read(name, terminal, terminal::warn);
        inputs.add(Path.of(name));
        inputs.addAll(dataOptions.records.files());
        var destination = output.open(terminal, inputs);
        Data data = dataOptions.inBand(
                dataOptions.records.estimate(file, setup, terminal::warn).data());
        destination.write(output.text(data));
        return 0;
    }
}
