package org.tanfit.cli;

import java.io.IOException;
import java.util.List;
import java.util.Locale;
import org.tanfit.cli.command.CheckCommand;
import org.tanfit.cli.command.CompareCommand;
import org.tanfit.cli.command.ConvertCommand;
import org.tanfit.cli.command.DesignCommand;
import org.tanfit.cli.command.EstimateCommand;
import org.tanfit.cli.command.PluginsCommand;
import org.tanfit.cli.command.RecoverCommand;
import org.tanfit.cli.command.SimulateCommand;
import org.tanfit.cli.command.StudyCommand;
import org.tanfit.cli.command.Subcommand;
import org.tanfit.cli.option.ModelOptions;
import org.tanfit.cli.output.Failure;
import org.tanfit.cli.output.Terminal;
import org.tanfit.cli.output.Version;
import org.tanfit.input.InputException;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/**
 * The {@code tanfit} command: picks a subcommand, runs it, and turns whatever it throws into a message and a status.
 */
@Command(
        name = "tanfit",
        description = "Finds the physical parameters of a linear system from its measured response.",
        synopsisSubcommandLabel = "COMMAND",
        footer = {"%nExample:", "  tanfit recover examples/motor/model.yaml examples/motor/response.csv"})
public final class Main {
    /** At picocli's default of 80 columns, most descriptions of options would wrap. */
    private static final int HELP_WIDTH = 100;

    /** In the order of the help. Each one's name is that of its class, in lower case and without "Command". */
    private static final List<Class<? extends Subcommand>> COMMANDS = List.of(
            RecoverCommand.class,
            CompareCommand.class,
            CheckCommand.class,
            SimulateCommand.class,
            EstimateCommand.class,
            DesignCommand.class,
            StudyCommand.class,
            ConvertCommand.class,
            PluginsCommand.class);

    @Option(
            names = {"-h", "--help"},
            usageHelp = true,
            description = "Show this help; after a command, its own.")
    boolean help;

    @Option(
            names = {"-V", "--version"},
            versionHelp = true,
            description = "Show the version.")
    boolean version;

    private Main() {}

    /** Runs the command and ends the process with its status. */
    public static void main(String[] args) {
        Preloader.begin();
        switchOffUnusedFeatures();
        Terminal terminal = Terminal.ofProcess();
        terminal.interruption().runAndExit(() -> run(terminal, args));
    }

    /** Those of Guice and picocli, which would slow every start. */
    static void switchOffUnusedFeatures() {
        System.setProperty("guice_bytecode_gen_option", "DISABLED");
        System.setProperty("guice_include_stack_traces", "OFF");
        System.setProperty("picocli.disable.closures", "true");
        System.setProperty("picocli.converters.excludes", "java\\.(sql|time)\\..*");
    }

    /** Runs the command and gives its exit status. */
    static int run(Terminal terminal, String... args) {
        try {
            int status = execute(terminal, args);
            terminal.out().flush();
            return status;
        } catch (IOException | RuntimeException | VirtualMachineError | LinkageError e) {
            Failure failure = Failure.of(e);
            terminal.error(failure.message());
            if (System.getenv("TANFIT_TRACE") != null) {
                e.printStackTrace(terminal.err());
            }
            return failure.status();
        } finally {
            terminal.err().flush();
        }
    }

    private static int execute(Terminal terminal, String[] args) throws IOException {
        CommandLine line = parser(args.length == 0 ? "" : args[0]);
        CommandLine.ParseResult parsed = line.parseArgs(ModelOptions.withModelArgument(line, args));
        line = parsed.hasSubcommand() ? parsed.subcommand().commandSpec().commandLine() : line;
        if (parsed.isVersionHelpRequested()) {
            terminal.out().write("tanfit " + Version.current() + "\n");
        } else if (parsed.isUsageHelpRequested() || line.isUsageHelpRequested()) {
            terminal.out().write(line.getUsageMessage(CommandLine.Help.Ansi.OFF));
        } else if (line.getCommand() instanceof Subcommand command) {
            return command.run(terminal);
        } else {
            terminal.err().write(line.getUsageMessage(CommandLine.Help.Ansi.OFF));
            return Failure.BAD_INPUT;
        }
        return 0;
    }

    /** Only the command that is asked for is built, as each takes time. */
    static CommandLine parser(String first) {
        List<String> names = COMMANDS.stream()
                .map(type -> type.getSimpleName().replace("Command", "").toLowerCase(Locale.ROOT))
                .toList();
        if (!first.isEmpty() && !first.startsWith("-") && !names.contains(first)) {
            throw InputException.unknown("command", first, names);
        }
        CommandLine line = new CommandLine(new Main());
        for (int k = 0; k < names.size(); k++) {
            if (names.get(k).equals(first) || !names.contains(first)) {
                line.addSubcommand(names.get(k), COMMANDS.get(k));
            }
        }
        // "@list" names data files, not arguments; and of a repeated option the last one holds.
        return line.setExpandAtFiles(false).setOverwrittenOptionsAllowed(true).setUsageHelpWidth(HELP_WIDTH);
    }
}
