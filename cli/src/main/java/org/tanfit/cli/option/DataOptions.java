package org.tanfit.cli.option;

import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.tanfit.analysis.Interval;
import org.tanfit.cli.output.Terminal;
import org.tanfit.formats.DataFile;
import org.tanfit.formats.DataFiles;
import org.tanfit.formats.ReadOptions;
import org.tanfit.input.InputException;
import org.tanfit.lft.Model;
import org.tanfit.rtim.Data;
import org.tanfit.rtim.Experiment;
import org.tanfit.rtim.FrequencyResponse;
import org.tanfit.rtim.Readout;
import org.tanfit.rtim.RecordEstimate;
import org.tanfit.rtim.Transient;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** How files become data. Every command reads through {@link #read}, and gets data to fit through {@link #data}. */
public final class DataOptions {
    /** The name of standard input among the files. */
    static final String STANDARD_INPUT = "-";

    @Option(
            names = "--columns",
            paramLabel = "NAME=COLUMN,...",
            description = "What a table's columns are: freq_hz=1,re=2,im=3.")
    @Nullable
    String columns;

    @Option(
            names = "--sheet",
            paramLabel = "NAME",
            description = "The sheet of a workbook. Default: the first with a table.")
    @Nullable
    String sheet;

    @Option(names = "--sweep", paramLabel = "N", description = "Use only this sweep of a file, counted from 1.")
    @Nullable
    public Integer sweep;

    @Option(
            names = "--band-hz",
            paramLabel = "LO:HI",
            description = "Use only these frequencies. One end may be left out.")
    @Nullable
    public String band;

    @Mixin
    public RecordOptions records = new RecordOptions();

    /** Checks the options, so that a batch reports a bad one once. */
    public void validate() {
        var unusedOptions = readOptions();
        var unusedBand = band();
        if (sweep != null && sweep < 1) {
            throw new InputException("--sweep", "sweeps are counted from 1; give a number from 1 on");
        }
        records.validate();
    }

    /** Reads a file or standard input, passes on the reader's warnings, and shows its remarks. */
    public DataFile read(String name, Terminal terminal, Consumer<String> warn) {
        return announce(open(name, terminal), terminal, warn);
    }

    /** Passes on the reader's warnings, and shows its remarks. */
    public static DataFile announce(DataFile file, Terminal terminal, Consumer<String> warn) {
        file.warnings().forEach(warn);
        file.remarks().forEach(remark -> terminal.note(file.name() + ": " + remark));
        return file;
    }

    /** Reads a file or standard input, or the sweep of it that is asked for, and says nothing. */
    public DataFile open(String name, Terminal terminal) {
        return open(name, terminal.in(), records.withTransients(readOptions()));
    }

    /**
     * Reads a file only to write it again. Nothing says whether a time record is steady or a transient, so it is taken
     * as the one that it can be; with {@code --skip}, which then drops rows, first as the steady one.
     */
    public DataFile openAsEither(String name, Terminal terminal) {
        if (records.asksForEstimate() || records.transients.given().isPresent()) {
            return open(name, terminal);
        }
        ReadOptions steady = readOptions();
        ReadOptions unsteady = records.withTransients(steady);
        var in = new BufferedInputStream(terminal.in());
        in.mark(Integer.MAX_VALUE);
        try {
            return open(name, in, records.skips() ? steady : unsteady);
        } catch (InputException first) {
            try {
                in.reset();
                return open(name, in, records.skips() ? unsteady : steady);
            } catch (InputException | IOException second) {
                throw records.skips() && second instanceof InputException ofTransient ? ofTransient : first;
            }
        }
    }

    /** Reads a file whose time record is in steady state, whatever the options say. */
    public DataFile openAsSteady(String name, Terminal terminal) {
        records.transients.refuse("only a record in steady state has an RTIM");
        return open(name, terminal.in(), readOptions());
    }

    private DataFile open(String name, InputStream in, ReadOptions options) {
        DataFile file = name.equals(STANDARD_INPUT)
                ? DataFiles.read(in, "standard input", options)
                : DataFiles.read(Path.of(name), options);
        return sweep == null ? file : file.sweep(sweep);
    }

    /** The data to fit: those in the band, with the noise model that was asked for. */
    public Data data(DataFile file, Setup setup, Consumer<String> warn) {
        if (file.record().isPresent()) {
            RecordEstimate estimate = records.estimate(file, setup, warn);
            return inBand(setup.noise().map(estimate::data).orElseGet(estimate::data));
        }
        file.transientRecord().ifPresent(record -> records.transients.requireInput(record, warn));
        Data data = file.transientRecord().isPresent() ? file.data() : inBand(file.data());
        if (setup.noise().isPresent() && data.covariance().isPresent()) {
            warn.accept(file.name() + ": --noise is ignored, as the file states its noise; remove its "
                    + (data.experiment() instanceof FrequencyResponse ? "std column" : "covariance")
                    + " to use the option");
        }
        return setup.noise().map(data::withNoise).orElse(data);
    }

    /** Refuses the options that apply to none of these data. */
    public void requireUsed(List<Data> sets) {
        if (sets.stream().allMatch(set -> set.transientRecord().isPresent())) {
            refuseBand();
        } else if (sets.stream().allMatch(set -> set.transientRecord().isEmpty())) {
            records.transients.refuse("these data are none");
        }
    }

    /** The file's transient, if it is one, for a command that needs no measured output. */
    public Optional<Transient> transientRecord(DataFile file, Consumer<String> warn) {
        file.transientRecord().ifPresent(record -> {
            refuseBand();
            records.transients.requireInput(record, warn);
        });
        return file.transientRecord();
    }

    private void refuseBand() {
        if (band != null) {
            throw new InputException(
                    "--band-hz", "a transient has no frequencies to select; leave it out, or use --skip for its start");
        }
    }

    /** What a file measures; for a time record, what its input excites. */
    public Experiment experiment(DataFile file, Setup setup, Consumer<String> warn) {
        return file.record().isPresent() ? records.estimate(file, setup, warn).rtim() : file.experiment();
    }

    /** The part of a file's experiment that lies within the band. */
    public Experiment experimentInBand(DataFile file, Model model, Setup setup, Consumer<String> warn) {
        Experiment whole = experiment(file, setup, warn);
        return Arguments.at(file.name(), () -> {
            int size = Readout.of(whole, model.outputs(), model.inputs()).size();
            return inBand(Data.of(whole, new double[size])).experiment();
        });
    }

    /** The part of the data within the band. */
    public Data inBand(Data data) {
        return band().map(hertz -> data.inBand(hertz.low(), hertz.high())).orElse(data);
    }

    private Optional<Interval> band() {
        return Arguments.at("--band-hz", () -> Optional.ofNullable(band).map(Arguments::band));
    }

    private ReadOptions readOptions() {
        ReadOptions options = records.applyTo(
                sheet == null ? ReadOptions.defaults() : ReadOptions.defaults().withSheet(sheet));
        return Arguments.at("--columns", () -> columns == null ? options : options.withColumns(columns));
    }
}
