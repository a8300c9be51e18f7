package org.tanfit.formats.fitting;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.tanfit.analysis.Interval;
import org.tanfit.formats.DataFile;
import org.tanfit.formats.ReadOptions;
import org.tanfit.input.InputException;
import org.tanfit.linalg.SparseMatrix;
import org.tanfit.rtim.Data;
import org.tanfit.rtim.Experiment;
import org.tanfit.rtim.FrequencyResponse;
import org.tanfit.rtim.RecordEstimate;

/** How a file is read, and how it becomes data to fit. Safe to share between threads. */
public final class DataSettings {
    /** The options that describe data and have no key in the config file. */
    public static final List<String> KEYS =
            List.of("columns", "sheet", "sweep", "band_hz", "tones_hz", "period_samples", "generator");

    /** Those that have one. */
    private static final List<String> CONFIG_KEYS = Stream.concat(
                    Stream.of("skip", "rate_hz"), TransientSettings.KEYS.stream())
            .toList();

    private final FitSettings setup;
    private final RecordSettings records;
    private final @Nullable String columns;
    private final @Nullable String sheet;
    private final @Nullable Integer sweep;
    private final @Nullable String band;

    /**
     * Lays the options over the config file.
     *
     * @param options the text of each that was given, by a key such as {@code band_hz}
     * @param generators reads a signal generator's matrix from the file that the options name
     */
    public DataSettings(Map<String, String> options, FitSettings setup, Function<Path, SparseMatrix> generators) {
        this.setup = setup;
        CONFIG_KEYS.forEach(key -> setup.flag(key, options.get(key)));
        records = new RecordSettings(options, setup.recordSettings(), generators);
        columns = options.get("columns");
        sheet = options.get("sheet");
        band = options.get("band_hz");
        String number = options.get("sweep");
        sweep = number == null
                ? null
                : Arguments.at("--sweep", () -> (int) Arguments.whole(number, Integer.MIN_VALUE, Integer.MAX_VALUE));
    }

    public RecordSettings records() {
        return records;
    }

    /** Checks the options, so that a batch reports a bad one once. */
    public void validate() {
        var unusedOptions = readOptions();
        var unusedBand = band();
        if (sweep != null && sweep < 1) {
            throw new InputException("--sweep", "sweeps are counted from 1; give a number from 1 on");
        }
        records.validate();
    }

    /** The sweep of a file that is asked for, or else all of it. */
    public DataFile selectSweep(DataFile file) {
        return sweep == null ? file : file.sweep(sweep);
    }

    /** The data to fit: those in the band, with the noise model that was asked for. */
    public Data data(DataFile file, Consumer<String> warn) {
        if (file.record().isPresent()) {
            RecordEstimate estimate = records.estimate(file, setup.algebra(), warn);
            return inBand(setup.noise().map(estimate::data).orElseGet(estimate::data));
        }
        file.transientRecord().ifPresent(record -> records.transients().requireInput(record, warn));
        Data data = file.transientRecord().isPresent() ? file.data() : inBand(file.data());
        if (setup.noise().isPresent() && data.covariance().isPresent()) {
            warn.accept(file.name() + ": --noise is ignored, as the file states its noise; remove its "
                    + (data.transientRecord().isPresent() || data.experiment() instanceof FrequencyResponse
                            ? "std column"
                            : "covariance")
                    + " to use the option");
        }
        return setup.noise().map(data::withNoise).orElse(data);
    }

    /** What a file measures; for a time record, what its input excites. */
    public Experiment experiment(DataFile file, Consumer<String> warn) {
        return file.record().isPresent()
                ? records.estimate(file, setup.algebra(), warn).rtim()
                : file.experiment();
    }

    /** The part of the data within the band. */
    public Data inBand(Data data) {
        return band().map(hertz -> data.inBand(hertz.low(), hertz.high())).orElse(data);
    }

    private Optional<Interval> band() {
        return Arguments.at("--band-hz", () -> Optional.ofNullable(band).map(Arguments::band));
    }

    /** The options for the reader, which takes a time record to be in steady state. */
    public ReadOptions readOptions() {
        ReadOptions options = records.applyTo(
                sheet == null ? ReadOptions.defaults() : ReadOptions.defaults().withSheet(sheet));
        return Arguments.at("--columns", () -> columns == null ? options : options.withColumns(columns));
    }
}
