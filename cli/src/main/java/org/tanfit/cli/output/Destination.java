package org.tanfit.cli.output;

import java.io.IOException;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.Optional;
import org.tanfit.formats.results.OutputFile;

/** Where a result goes: a file, or else standard output. */
public record Destination(Terminal terminal, Optional<OutputFile> file) {
    /** A file may be the terminal by another name, so it gets no control characters either. */
    public void write(OutputFile.Text text) throws IOException {
        if (file.isPresent()) {
            file.get().write(out -> text.writeTo(new Printable(out)));
        } else {
            text.writeTo(terminal.out());
            terminal.out().flush();
        }
    }

    /** Checks against one more input. A name that can be no file is reported when it is read. */
    public void requireNot(String input) {
        try {
            file.ifPresent(target -> target.requireNot(Path.of(input)));
        } catch (InvalidPathException e) {
            // It cannot be the destination either.
        }
    }

    public void write(String text) throws IOException {
        write(out -> out.write(text));
    }
}
