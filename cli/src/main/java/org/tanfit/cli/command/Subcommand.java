package org.tanfit.cli.command;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.tanfit.cli.output.Terminal;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** One job of the command. It is registered in {@code Main}, and reports a fault by throwing it. */
@Command(sortOptions = false, abbreviateSynopsis = true, footerHeading = "%nExample:%n")
public abstract class Subcommand {
    /** The files that were read, which no output may replace. */
    final List<Path> inputs = new ArrayList<>();

    @Option(
            names = {"-h", "--help"},
            usageHelp = true,
            description = "Show this help.")
    boolean help;

    /** Does the job and gives the exit status. */
    public abstract int run(Terminal terminal) throws IOException;
}
