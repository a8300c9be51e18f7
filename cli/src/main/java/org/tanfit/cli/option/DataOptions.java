package org.tanfit.cli.option;

import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.tanfit.cli.output.Terminal;
import org.tanfit.formats.DataFile;
import org.tanfit.formats.DataFiles;
import org.tanfit.formats.ReadOptions;
import org.tanfit.formats.fitting.Arguments;
import org.tanfit.formats.fitting.DataSettings;
import org.tanfit.formats.fitting.RecordSettings;
import org.tanfit.input.InputException;
import org.tanfit.lft.Model;
import org.tanfit.rtim.Data;
import org.tanfit.rtim.Experiment;
import org.tanfit.rtim.Readout;
import org.tanfit.rtim.Transient;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** How files become data. Every command reads through {@link #read}, and gets data to fit through {@link DataSettings#data}. */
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
    RecordOptions recordOptions = new RecordOptions();

    private @Nullable DataSettings settings;

    /** Lays the options over the config file, and keeps the outcome. */
    void resolve(Setup setup) {
        Map<String, String> given = new HashMap<>();
        BiConsumer<String, @Nullable String> add = (key, text) -> {
            if (text != null) {
                given.put(key, text);
            }
        };
        add.accept("columns", columns);
        add.accept("sheet", sheet);
        add.accept("sweep", sweep == null ? null : sweep.toString());
        add.accept("band_hz", band);
        recordOptions.addTo(add);
        settings = new DataSettings(given, setup, DataFiles::readGenerator);
    }

    /** What the options mean, once they are resolved. */
    public DataSettings settings() {
        return Objects.requireNonNull(settings);
    }

    public RecordSettings records() {
        return settings().records();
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
        return open(name, terminal.in(), records().withTransients(settings().readOptions()));
    }

    /**
     * Reads a file only to write it again. Nothing says whether a time record is steady or a transient, so it is taken
     * as the one that it can be; with {@code --skip}, which then drops rows, first as the steady one.
     */
    public DataFile openAsEither(String name, Terminal terminal) {
        if (records().asksForEstimate() || records().transients().given().isPresent()) {
            return open(name, terminal);
        }
        ReadOptions steady = settings().readOptions();
        ReadOptions unsteady = records().withTransients(steady);
        var in = new BufferedInputStream(terminal.in());
        in.mark(Integer.MAX_VALUE);
        try {
            return open(name, in, records().skips() ? steady : unsteady);
        } catch (InputException first) {
            try {
                in.reset();
                return open(name, in, records().skips() ? unsteady : steady);
            } catch (InputException | IOException second) {
                throw records().skips() && second instanceof InputException ofTransient ? ofTransient : first;
            }
        }
    }

    /** Reads a file whose time record is in steady state, whatever the options say. */
    public DataFile openAsSteady(String name, Terminal terminal) {
        records().transients().refuse("only a record in steady state has an RTIM");
        return open(name, terminal.in(), settings().readOptions());
    }

    private DataFile open(String name, InputStream in, ReadOptions options) {
        DataFile file = name.equals(STANDARD_INPUT)
                ? DataFiles.read(in, "standard input", options)
                : DataFiles.read(Path.of(name), options);
        return settings().selectSweep(file);
    }

    /** Refuses the options that apply to none of these data. */
    public void requireUsed(List<Data> sets) {
        if (sets.stream().allMatch(set -> set.transientRecord().isPresent())) {
            refuseBand();
        } else if (sets.stream().allMatch(set -> set.transientRecord().isEmpty())) {
            records().transients().refuse("these data are none");
        }
    }

    /** The file's transient, if it is one, for a command that needs no measured output. */
    public Optional<Transient> transientRecord(DataFile file, Consumer<String> warn) {
        file.transientRecord().ifPresent(record -> {
            refuseBand();
            records().transients().requireInput(record, warn);
        });
        return file.transientRecord();
    }

    private void refuseBand() {
        if (band != null) {
            throw new InputException(
                    "--band-hz", "a transient has no frequencies to select; leave it out, or use --skip for its start");
        }
    }

    /** The part of a file's experiment that lies within the band. */
    public Experiment experimentInBand(DataFile file, Model model, Consumer<String> warn) {
        Experiment whole = settings().experiment(file, warn);
        return Arguments.at(file.name(), () -> {
            int size = Readout.of(whole, model.outputs(), model.inputs()).size();
            return settings().inBand(Data.of(whole, new double[size])).experiment();
        });
    }
}
