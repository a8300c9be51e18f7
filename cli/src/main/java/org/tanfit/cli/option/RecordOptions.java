package org.tanfit.cli.option;

import java.nio.file.Path;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** How a time record is taken: for a steady state, which becomes an RTIM, or else for a transient. */
public final class RecordOptions {
    @Option(
            names = "--tones-hz",
            paramLabel = "F,F,...",
            description = "For a time record: the frequencies in its input.")
    @Nullable
    String tones;

    @Option(names = "--period-samples", paramLabel = "N", description = "For a time record: the period of its input.")
    @Nullable
    String period;

    @Option(
            names = "--generator",
            paramLabel = "FILE",
            description = "For a time record: the matrix xi that generates its input.")
    @Nullable
    String generator;

    @Option(
            names = "--rate-hz",
            paramLabel = "RATE",
            description = "For a time record with no times: samples a second.")
    @Nullable
    String rate;

    @Option(
            names = "--skip",
            paramLabel = "SECONDS",
            description = "For a time record: do not fit its start. A transient's input still acts there.")
    @Nullable
    String skip;

    @Mixin
    final TransientOptions transients = new TransientOptions();

    /** The files that these options name, which no output may replace. */
    List<Path> files() {
        return Stream.ofNullable(generator).map(Path::of).toList();
    }

    void addTo(BiConsumer<String, @Nullable String> options) {
        options.accept("tones_hz", tones);
        options.accept("period_samples", period);
        options.accept("generator", generator);
        options.accept("rate_hz", rate);
        options.accept("skip", skip);
        transients.addTo(options);
    }
}
