package org.tanfit.cli.option;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.tanfit.cli.output.Destination;
import org.tanfit.cli.output.Terminal;
import org.tanfit.cli.output.Version;
import org.tanfit.cli.report.Page;
import org.tanfit.formats.results.OutputFile;
import org.tanfit.input.InputException;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** The page that a command writes beside its result. */
public final class ReportOption {
    @Option(
            names = "--report",
            paramLabel = "FILE.html",
            description = "Also write a page with figures, which works offline and prints well.")
    @Nullable
    public String file;

    @Spec(Spec.Target.MIXEE)
    @Nullable
    public CommandSpec command;

    private Optional<Destination> destination = Optional.empty();

    /** Checks the file. Call it after reading and before computing, with the names of the command's other outputs. */
    public void open(Terminal terminal, List<Path> inputs, @Nullable String... outputs) {
        destination = extraOutput("--report", file, terminal, inputs, outputs);
    }

    /** Checks against one more input. */
    public void requireNot(String input) {
        destination.ifPresent(target -> target.requireNot(input));
    }

    /** Makes the page and writes it, if one was asked for. */
    public void write(Supplier<Page> page) throws IOException {
        if (destination.isPresent()) {
            String line = Objects.requireNonNull(command).root().commandLine().getParseResult().originalArgs().stream()
                    .map(ReportOption::shellQuoted)
                    .collect(Collectors.joining(" ", "tanfit ", ""));
            destination.get().write(page.get().html(line, Version.current()));
        }
    }

    private static String shellQuoted(String argument) {
        return argument.matches("[\\w@%+=:,./-]+") ? argument : "'" + argument.replace("'", "'\\''") + "'";
    }

    /** A further file to write, if it has a name. It may be no input, and none of the other outputs. */
    public static Optional<Destination> extraOutput(
            String option, @Nullable String name, Terminal terminal, List<Path> inputs, @Nullable String... outputs) {
        if (name == null) {
            return Optional.empty();
        }
        if (name.equals("-")) {
            throw new InputException(option, "standard output carries the result; name a file");
        }
        for (String other : outputs) {
            if (other != null && location(other).equals(location(name))) {
                throw new InputException(
                        option, "'" + name + "' takes another output too; give each a file of its own");
            }
        }
        return Optional.of(new Destination(terminal, Optional.of(OutputFile.of(Path.of(name), inputs))));
    }

    /** A file that does not exist yet is known by its folder and its name. */
    private static Path location(String name) {
        Path file = FileNames.realPath(name).toAbsolutePath();
        Path folder = file.getParent();
        return folder == null ? file : FileNames.realPath(folder.toString()).resolve(file.getFileName());
    }
}
