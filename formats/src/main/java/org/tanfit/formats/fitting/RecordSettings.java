package org.tanfit.formats.fitting;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.tanfit.formats.DataFile;
import org.tanfit.formats.ReadOptions;
import org.tanfit.input.InputException;
import org.tanfit.linalg.LinearAlgebra;
import org.tanfit.linalg.SparseMatrix;
import org.tanfit.rtim.Excitation;
import org.tanfit.rtim.RecordEstimate;
import org.tanfit.rtim.TimeRecord;

/** How a time record is taken: for a steady state, which becomes an RTIM, or else for a transient. */
public final class RecordSettings {
    private static final String CHOICES = "--tones-hz F,F,..., --period-samples N or --generator FILE";

    /** Samples in the shortest period that holds a tone below the Nyquist frequency. */
    private static final int SHORTEST_PERIOD = 3;

    private final @Nullable String tones;
    private final @Nullable String period;
    private final @Nullable String generator;
    private final @Nullable String rate;
    private final @Nullable String skip;
    private final TransientSettings transients;
    private final Function<Path, SparseMatrix> generators;
    private @Nullable Excitation excitation;

    /** {@code settings} are the options that have a key in the config file, laid over that file. */
    RecordSettings(Map<String, String> options, Map<String, String> settings, Function<Path, SparseMatrix> generators) {
        this.generators = generators;
        tones = options.get("tones_hz");
        period = options.get("period_samples");
        generator = options.get("generator");
        rate = settings.get("rate_hz");
        skip = settings.get("skip");
        transients = new TransientSettings(options, settings);
        if (tones != null || period != null || generator != null) {
            transients.refuse("with its tones, period or generator a record is taken to be in steady state");
        }
    }

    public TransientSettings transients() {
        return transients;
    }

    /** Checks the text of a key that describes time records. */
    static void validate(String key, String text) {
        var unusedValue = switch (key) {
            case "skip" -> seconds(text);
            case "rate_hz" -> Arguments.positive(text);
            default -> TransientSettings.parse(key, text);
        };
    }

    /** These options with a time record taken for a transient, unless its steady input is described. */
    public ReadOptions withTransients(ReadOptions options) {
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
    public RecordEstimate estimate(DataFile file, LinearAlgebra algebra, Consumer<String> warn) {
        TimeRecord record = file.record()
                .orElseThrow(
                        () -> new InputException(
                                file.name(),
                                "this is no time record; give a table with the columns t, u and y, or name them with --columns"));

        Excitation input = excitation()
                .orElseThrow(() -> new InputException(
                        file.name(), "this is a time record; say what its input is, with " + CHOICES));
        RecordEstimate estimate = RecordEstimate.of(skipStart(record.named(file.name())), input, algebra);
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
            excitation = parse("--tones-hz", tones, RecordSettings::tones)
                    .or(() -> parse(
                            "--period-samples",
                            period,
                            text -> Excitation.periodic(
                                    (int) Arguments.whole(text, SHORTEST_PERIOD, Integer.MAX_VALUE))))
                    .or(() -> parse(
                            "--generator", generator, text -> Excitation.generator(generators.apply(Path.of(text)))))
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
