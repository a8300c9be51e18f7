package org.tanfit.cli.option;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.tanfit.cli.output.Destination;
import org.tanfit.cli.output.Terminal;
import org.tanfit.formats.DataFiles;
import org.tanfit.formats.results.OutputFile;
import org.tanfit.rtim.Data;
import org.tanfit.rtim.Experiment;
import org.tanfit.rtim.Transient;
import picocli.CommandLine.Option;

/** Where a command's result goes, and in what form. */
public final class OutputOptions {
    @Option(names = "--json", description = "Write JSON.")
    public boolean json;

    @Option(
            names = {"-o", "--output"},
            paramLabel = "FILE",
            description = "Write to a file: whole or not at all, and never over an input.")
    @Nullable
    public String file;

    /** Checks the destination. Call it after reading and before computing. */
    public Destination open(Terminal terminal, List<Path> inputs) {
        return new Destination(
                terminal,
                Optional.ofNullable(file)
                        .filter(name -> !name.equals("-"))
                        .map(name -> OutputFile.of(Path.of(name), inputs)));
    }

    /** Data as a file that the other commands read. */
    public OutputFile.Text text(Data data) {
        return json ? out -> DataFiles.writeJson(data, out) : out -> DataFiles.write(data, out);
    }

    /** A transient as a file that the other commands read. */
    public OutputFile.Text text(Transient record) {
        return json ? out -> DataFiles.writeJson(record, out) : out -> DataFiles.write(record, out);
    }

    /** An experiment as a file that the other commands read. */
    public OutputFile.Text text(Experiment experiment) {
        return json ? out -> DataFiles.writeJson(experiment, out) : out -> DataFiles.write(experiment, out);
    }
}
