package org.tanfit.cli;

import java.io.IOException;
import java.nio.file.Path;
import org.tanfit.formats.DataFile;
import org.tanfit.formats.DataFiles;
import org.tanfit.formats.results.OutputFile;
import org.tanfit.input.InputException;
import org.tanfit.rtim.TimeRecord;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

/** Shows data as they were understood. */
@Command(
        description = "Write data as they were understood, with a note of the columns, units and signs taken.",
        footer = {
            "  tanfit convert examples/motor/response.csv",
            "  tanfit convert export.txt --columns freq_hz=1,re=2,im=-3 --output clean.csv"
        })
final class ConvertCommand extends Subcommand {
    @Parameters(index = "0", paramLabel = "DATA", description = "A data file; - for standard input.")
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
        inputs.addAll(dataOptions.records.files());
        DataFile file = dataOptions.read(name, terminal, terminal::warn);
        inputs.add(Path.of(name));
        var destination = output.open(terminal, inputs);
        OutputFile.Text text = file.record().isPresent() && dataOptions.records.asksForEstimate()
                ? output.text(dataOptions.inBand(dataOptions
                        .records
                        .estimate(file, setup, terminal::warn)
                        .data()))
                : text(file);
        file.notes().forEach(terminal::note);
        destination.write(text);
        return 0;
    }

    private OutputFile.Text text(DataFile file) {
        if (file.hasValues()) {
            return output.text(dataOptions.inBand(file.data()));
        }
        if (dataOptions.band != null) {
            throw new InputException(
                    file.name(), "--band-hz selects measured frequencies, and there are none; leave it out");
        }
        if (file.record().isEmpty()) {
            return output.text(file.experiment());
        }
        TimeRecord record = dataOptions.records.steady(file.record().get());
        return output.json ? out -> DataFiles.writeJson(record, out) : out -> DataFiles.write(record, out);
    }
}
