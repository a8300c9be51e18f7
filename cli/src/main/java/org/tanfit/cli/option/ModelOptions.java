package org.tanfit.cli.option;

import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.tanfit.cli.output.Terminal;
import org.tanfit.formats.ModelFiles;
import org.tanfit.formats.fitting.ModelArguments;
import org.tanfit.input.InputException;
import org.tanfit.lft.Model;
import picocli.CommandLine;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The model file, which is a command's first argument, or a circuit in its stead; and the parameters to hold. */
public final class ModelOptions {
    private static final String CIRCUIT = ModelArguments.CIRCUIT;

    @Parameters(index = "0", paramLabel = "MODEL", description = "The model, in YAML or JSON; left out with --circuit.")
    String file = "";

    @Option(
            names = CIRCUIT,
            paramLabel = "TEXT",
            description = "A circuit in place of the model file, such as 'R0-p(R1-W1,CPE1)', with default bounds.")
    @Nullable
    String circuit;

    @Option(
            names = "--fix",
            paramLabel = "NAME=VALUE",
            description = "Hold a parameter. May be repeated, or list several: a=1,b=2.")
    List<String> fixed = new ArrayList<>();

    /**
     * The arguments with an empty MODEL if {@code --circuit} stands in for it. Picocli counts positions before it knows
     * the options, and would take the first data file for the model.
     */
    public static String[] withModelArgument(CommandLine line, String[] args) {
        CommandLine command = args.length == 0 ? null : line.getSubcommands().get(args[0]);
        List<String> all = new ArrayList<>(List.of(args));
        if (command != null
                && command.getMixins().values().stream().anyMatch(ModelOptions.class::isInstance)
                && all.stream()
                        .takeWhile(arg -> !arg.equals("--"))
                        .anyMatch(arg -> arg.equals(CIRCUIT) || arg.startsWith(CIRCUIT + "="))) {
            all.stream().filter(ModelOptions::isModelFile).findFirst().ifPresent(name -> {
                throw new InputException(CIRCUIT, "the model is also given as the file " + name + "; leave one out");
            });
            all.add(1, "");
        }
        return all.toArray(String[]::new);
    }

    private static boolean isModelFile(String argument) {
        if (!argument.matches("(?i).*\\.(ya?ml|json)")) {
            return false;
        }
        try {
            // Only a regular file can be read twice.
            return Files.isRegularFile(Path.of(argument))
                    && !ModelFiles.read(Path.of(argument)).names().isEmpty();
        } catch (InputException | InvalidPathException noModel) {
            return false;
        }
    }

    /** What a message about the model starts with. */
    public String place() {
        return circuit == null ? file : CIRCUIT;
    }

    /** Reads the model, says what the user should know of it, and adds its files to the inputs. */
    public Model read(Terminal terminal, List<Path> inputs) {
        Model written = circuit == null ? ModelFiles.read(Path.of(file), inputs::add) : ModelArguments.circuit(circuit);
        written.notes().forEach(note -> terminal.note(place() + ": " + note));
        written.warnings().forEach(warning -> terminal.warn(place() + ": " + warning));
        return ModelArguments.fix(written, fixed);
    }
}
