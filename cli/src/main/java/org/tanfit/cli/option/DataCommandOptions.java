package org.tanfit.cli.option;

import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;
import org.tanfit.cli.output.Terminal;
import org.tanfit.formats.DataFile;
import picocli.CommandLine.Mixin;

/** The option groups of every command that reads data files, in the order of the help. */
public final class DataCommandOptions {
    @Mixin
    public final DataOptions data = new DataOptions();

    @Mixin
    private final SetupOptions setup;

    @Mixin
    public final OutputOptions output = new OutputOptions();

    /** A command that runs a solver passes {@link SolverOptions}. */
    public DataCommandOptions(SetupOptions setup) {
        this.setup = setup;
    }

    /** Resolves the set-up, and adds the files that the options name to the inputs. */
    public Setup resolve(Terminal terminal, List<Path> inputs) {
        Setup resolved = setup.resolve(terminal, inputs);
        data.resolve(resolved);
        inputs.addAll(data.recordOptions.files());
        return resolved;
    }

    /** Reads a data file, and adds it to the inputs. */
    public DataFile read(String name, Terminal terminal, List<Path> inputs, Consumer<String> warn) {
        DataFile file = data.read(name, terminal, warn);
        inputs.add(Path.of(name));
        return file;
    }
}
