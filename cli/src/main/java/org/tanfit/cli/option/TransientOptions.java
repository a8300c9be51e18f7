package org.tanfit.cli.option;

import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** What a transient's file leaves unsaid: its input, the hold, the start and an offset. */
public final class TransientOptions {
    @Option(
            names = "--input",
            paramLabel = "KIND",
            description = "For a transient with no input column: step[:SIZE], impulse[:SIZE] or none, at t = 0.")
    @Nullable
    String input;

    @Option(
            names = "--hold",
            paramLabel = "KIND",
            description = "A transient's input between rows: zero or linear. Default: zero if it is mostly constant.")
    @Nullable
    String hold;

    @Option(
            names = "--initial",
            paramLabel = "STATE",
            description = "How a transient starts: rest (default), steady or free.")
    @Nullable
    String initial;

    @Option(names = "--offset", description = "Estimate a constant for each output of each transient.")
    boolean offset;

    void addTo(BiConsumer<String, @Nullable String> options) {
        options.accept("input", input);
        options.accept("hold", hold);
        options.accept("initial", initial);
        options.accept("offset", offset ? "true" : null);
    }
}
