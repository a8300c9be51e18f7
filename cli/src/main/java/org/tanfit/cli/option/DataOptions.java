package org.tanfit.cli.option;

import java.nio.file.Path;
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
        DataFile file = open(name, terminal);
        file.warnings().forEach(warn);
        file.remarks().forEach(remark -> terminal.note(file.name() + ": " + remark));
        return file;
    }

    /** Reads a file or standard input, or the sweep of it that is asked for, and says nothing. */
    public DataFile open(String name, Terminal terminal) {
        DataFile file = name.equals(STANDARD_INPUT)
                ? DataFiles.read(terminal.in(), "standard input", readOptions())
                : DataFiles.read(Path.of(name), readOptions());
        return sweep == null ? file : file.sweep(sweep);
    }

    /** The data to fit: those in the band, with the noise model that was asked for. */
    public Data data(DataFile file, Setup setup, Consumer<String> warn) {
        if (file.record().isPresent()) {
            RecordEstimate estimate = records.estimate(file, setup, warn);
            return inBand(setup.noise().map(estimate::data).orElseGet(estimate::data));
        }
        Data data = inBand(file.data());
        if (setup.noise().isPresent() && data.covariance().isPresent()) {
            warn.accept(file.name() + ": --noise is ignored, as the file states its noise; remove its "
                    + (data.experiment() instanceof FrequencyResponse ? "std column" : "covariance")
                    + " to use the option");
        }
        return setup.noise().map(data::withNoise).orElse(data);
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
