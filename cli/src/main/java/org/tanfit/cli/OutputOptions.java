package org.tanfit.cli;

import java.io.IOException;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.tanfit.formats.DataFiles;
import org.tanfit.formats.results.OutputFile;
import org.tanfit.rtim.Data;
import org.tanfit.rtim.Experiment;
import picocli.CommandLine.Option;

/** Where a command's result goes, and in what form. */
final class OutputOptions {
    @Option(names = "--json", description = "Write JSON.")
    boolean json;

    @Option(
            names = {"-o", "--output"},
            paramLabel = "FILE",
            description = "Write to a file: whole or not at all, and never over an input.")
    @Nullable
    String file;

    /** Checks the destination. Call it after reading and before computing. */
    Destination open(Terminal terminal, List<Path> inputs) {
        return new Destination(
                terminal,
                Optional.ofNullable(file)
                        .filter(name -> !name.equals("-"))
                        .map(name -> OutputFile.of(Path.of(name), inputs)));
    }

    /** A file, or else standard output. */
    record Destination(Terminal terminal, Optional<OutputFile> file) {
        /** A file may be the terminal by another name, so it gets no control characters either. */
        void write(OutputFile.Text text) throws IOException {
            if (file.isPresent()) {
                file.get().write(out -> text.writeTo(new Printable(out)));
            } else {
                text.writeTo(terminal.out());
                terminal.out().flush();
            }
        }

        /** Checks against one more input. A name that can be no file is reported when it is read. */
        void requireNot(String input) {
            try {
                file.ifPresent(target -> target.requireNot(Path.of(input)));
            } catch (InvalidPathException e) {
                // It cannot be the destination either.
            }
        }

        void write(String text) throws IOException {
            write(out -> out.write(text));
        }
    }

    /** Data as a file that the other commands read. */
    OutputFile.Text text(Data data) {
        return json ? out -> DataFiles.writeJson(data, out) : out -> DataFiles.write(data, out);
    }

    /** An experiment as a file that the other commands read. */
    OutputFile.Text text(Experiment experiment) {
        return json ? out -> DataFiles.writeJson(experiment, out) : out -> DataFiles.write(experiment, out);
    }
}
