package org.tanfit.cli.option;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.tanfit.formats.DataFile;
import org.tanfit.formats.DataFiles;
import org.tanfit.formats.ReadOptions;
import org.tanfit.input.InputException;
import org.tanfit.rtim.Excitation;
import org.tanfit.rtim.RecordEstimate;
import org.tanfit.rtim.TimeRecord;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** How a time record is taken: for a steady state, which becomes an RTIM, or else for a transient. */
public final class RecordOptions {
    private static final String CHOICES = "--tones-hz F,F,..., --period-samples N or --generator FILE";

    /** Samples in the shortest period that holds a tone below the Nyquist frequency. */
    private static final int SHORTEST_PERIOD = 3;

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
    public final TransientOptions transients = new TransientOptions();

    private @Nullable Excitation excitation;

    /** Checks the text of a key that describes time records. */
    static void validate(String key, String text) {
        var unusedValue = switch (key) {
            case "skip" -> seconds(text);
            case "rate_hz" -> Arguments.positive(text);
            default -> TransientOptions.parse(key, text);
        };
    }

    /** Lays the options over the config file, and keeps the outcome. */
    void resolve(Setup setup) {
        setup.flag("skip", skip);
        setup.flag("rate_hz", rate);
        skip = setup.recordSetting("skip").orElse(null);
        rate = setup.recordSetting("rate_hz").orElse(null);
        transients.resolve(setup);
        if (tones != null || period != null || generator != null) {
            transients.refuse("with its tones, period or generator a record is taken to be in steady state");
        }
    }

    /** These options with a time record taken for a transient, unless its steady input is described. */
    ReadOptions withTransients(ReadOptions options) {
        return asksForEstimate()
                ? options
                : options.asTransient(record -> transients.applyTo(skip == null ? record : record.skip(seconds())));
    }

    /** Whether the start of a record is left out. */
    public boolean skips() {
        return skip != null;
    }

    /** Checks the options, and reads the generator. */
    public void validate() {
        var unusedExcitation = excitation();
    }

    /** The files that these options name, which no output may replace. */
    List<Path> files() {
        return Stream.ofNullable(generator).map(Path::of).toList();
    }

    /** Whether the input of a record is described, so that an RTIM can be estimated. */
    public boolean asksForEstimate() {
        return excitation().isPresent();
    }

    ReadOptions applyTo(ReadOptions options) {
        return Arguments.at(
                "--rate-hz", () -> rate == null ? options : options.withRateHertz(Arguments.positive(rate)));
    }

    /** The record from the end of the skipped time on. */
    public TimeRecord skipStart(TimeRecord record) {
        return skip == null ? record : record.skip(seconds());
    }

    /** Estimates the RTIM, and passes on the warnings. */
    public RecordEstimate estimate(DataFile file, Setup setup, Consumer<String> warn) {
        TimeRecord record = file.record()
                .orElseThrow(
                        () -> new InputException(
                                file.name(),
                                "this is no time record; give a table with the columns t, u and y, or name them with --columns"));

        Excitation input = excitation()
                .orElseThrow(() -> new InputException(
                        file.name(), "this is a time record; say what its input is, with " + CHOICES));
        RecordEstimate estimate = RecordEstimate.of(skipStart(record.named(file.name())), input, setup.algebra());
        estimate.warnings().forEach(warn);
        return estimate;
    }

    private double seconds() {
        return skip == null ? 0 : seconds(skip);
    }

    private static double seconds(String text) {
        double seconds = Arguments.number(text);
        if (seconds < 0) {
            throw new InputException("the time is below 0; give the seconds to leave out at the start");
        }
        return seconds;
    }

    /** Made once, as a batch asks for it from many threads. */
    private synchronized Optional<Excitation> excitation() {
        if (Stream.of(tones, period, generator).filter(Objects::nonNull).count() > 1) {
            throw new InputException("the input is described twice; give only one of " + CHOICES);
        }
        if (excitation == null) {
            excitation = parse("--tones-hz", tones, RecordOptions::tones)
                    .or(() -> parse(
                            "--period-samples",
                            period,
                            text -> Excitation.periodic(
                                    (int) Arguments.whole(text, SHORTEST_PERIOD, Integer.MAX_VALUE))))
                    .or(() -> parse(
                            "--generator",
                            generator,
                            text -> Excitation.generator(DataFiles.readGenerator(Path.of(text)))))
                    .orElse(null);
        }
        return Optional.ofNullable(excitation);
    }

    private static Optional<Excitation> parse(
            String option, @Nullable String text, Function<String, Excitation> parser) {
        return Arguments.at(option, () -> Optional.ofNullable(text).map(parser));
    }

    private static Excitation tones(String list) {
        return Excitation.tonesHertz(Arrays.stream(list.strip().split("\\s*,\\s*|\\s+"))
                .mapToDouble(Arguments::number)
                .toArray());
    }
}
