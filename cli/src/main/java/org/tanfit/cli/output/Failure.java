package org.tanfit.cli.output;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.InvalidPathException;
import java.util.List;
import java.util.Objects;
import org.tanfit.input.InputException;
import org.tanfit.recovery.NoResultException;
import picocli.CommandLine;
import picocli.CommandLine.ParameterException;

/**
 * What a user is told of a fault.
 *
 * @param message the place, the cause and the cure
 * @param status the exit status
 */
public record Failure(String message, int status) {
    /** Exit status: the input was good, but the work failed or was interrupted. */
    public static final int NO_RESULT = 1;

    /** Exit status: a file or an option must be corrected. */
    public static final int BAD_INPUT = 2;

    /** Exit status: under {@code --strict}, a verdict other than 'unique'. */
    public static final int NOT_UNIQUE = 3;

    /** The megabyte of the JVM's {@code -Xmx}. */
    private static final int BYTES_PER_MB = 1 << 20;

    public static Failure of(Throwable fault) {
        String message = String.valueOf(fault.getMessage());
        if (fault instanceof InputException) {
            return new Failure(message, BAD_INPUT);
        }
        if (fault instanceof NoResultException) {
            return new Failure(message, NO_RESULT);
        }
        if (fault instanceof ParameterException usage) {
            return new Failure(usage(usage), BAD_INPUT);
        }
        if (fault instanceof InvalidPathException path) {
            return new Failure(
                    "'" + path.getInput() + "' cannot be a file name here (" + path.getReason()
                            + "); check it, and that the locale is a UTF-8 one",
                    BAD_INPUT);
        }
        if (fault instanceof NoClassDefFoundError || fault instanceof IncompatibleClassChangeError) {
            return new Failure(
                    "a class is missing or of another version (" + fault
                            + "); restore the jars in lib, and put the libraries that a plug-in needs beside it",
                    NO_RESULT);
        }
        if (fault instanceof OutOfMemoryError) {
            return new Failure(
                    "out of memory, with " + (Runtime.getRuntime().maxMemory() / BYTES_PER_MB)
                            + " MB; allow more, as with JAVA_OPTS=-Xmx8g, or use fewer --threads or less data",
                    NO_RESULT);
        }
        if (fault instanceof IOException || fault instanceof UncheckedIOException) {
            // Files report their own faults, so this is standard output.
            String cause = Objects.requireNonNullElse(fault.getCause(), fault).getMessage();
            return new Failure(
                    "cannot write to standard output (" + cause + "), so the output is incomplete", NO_RESULT);
        }
        return new Failure(
                "internal error (" + fault + "); please report it, with the output of the same command"
                        + " under TANFIT_TRACE=1",
                NO_RESULT);
    }

    private static String usage(ParameterException fault) {
        var command = fault.getCommandLine().getCommandSpec();
        String message = String.valueOf(fault.getMessage());
        if (fault instanceof CommandLine.UnmatchedArgumentException unmatched && unmatched.isUnknownOption()) {
            String option = unmatched.getUnmatched().get(0).replaceFirst("=.*", "");
            List<String> known =
                    command.options().stream().map(o -> o.longestName()).toList();
            message = InputException.unknown("option", option, known).reason();
        }
        return Character.toLowerCase(message.charAt(0)) + message.substring(1) + "; see '" + command.qualifiedName()
                + " --help'";
    }
}
