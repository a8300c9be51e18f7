package org.tanfit.cli.command;

import java.io.IOException;
import java.nio.file.Path;
import org.tanfit.cli.option.DataCommandOptions;
import org.tanfit.cli.option.DataOptions;
import org.tanfit.cli.option.Setup;
import org.tanfit.cli.option.SetupOptions;
import org.tanfit.cli.output.Terminal;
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
public final class ConvertCommand extends Subcommand {
    @Parameters(index = "0", paramLabel = "DATA", description = "A data file; - for standard input.")
    String name = "";

    @Mixin
    DataCommandOptions options = new DataCommandOptions(new SetupOptions());

    @Override
    public int run(Terminal terminal) throws IOException {
        Setup setup = options.resolve(terminal, inputs);
        options.data.settings().validate();
        DataFile file = DataOptions.announce(options.data.openAsEither(name, terminal), terminal, terminal::warn);
        inputs.add(Path.of(name));
        var destination = options.output.open(terminal, inputs);
        OutputFile.Text text =
                file.record().isPresent() && options.data.records().asksForEstimate()
                        ? options.output.text(options.data
                                .settings()
                                .inBand(options.data
                                        .records()
                                        .estimate(file, setup.algebra(), terminal::warn)
                                        .data()))
                        : text(file);
        file.notes().stream().filter(note -> !file.remarks().contains(note)).forEach(terminal::note);
        destination.write(text);
        return 0;
    }

    private OutputFile.Text text(DataFile file) {
        if (file.hasValues() && file.transientRecord().isEmpty()) {
            return options.output.text(options.data.settings().inBand(file.data()));
        }
        if (options.data.band != null) {
            throw new InputException(
                    file.name(), "--band-hz selects measured frequencies, and there are none; leave it out");
        }
        if (file.transientRecord().isPresent()) {
            return file.hasValues()
                    ? options.output.text(file.data())
                    : options.output.text(file.transientRecord().get());
        }
        if (file.record().isEmpty()) {
            return options.output.text(file.experiment());
        }
        TimeRecord record = options.data.records().skipStart(file.record().get());
        return options.output.json ? out -> DataFiles.writeJson(record, out) : out -> DataFiles.write(record, out);
    }
}
