package org.tanfit.formats;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.tanfit.formats.table.ParsedContent;
import org.tanfit.formats.table.ResponseRows;
import org.tanfit.input.InputException;
import org.tanfit.rtim.Data;
import org.tanfit.rtim.Experiment;
import org.tanfit.rtim.FrequencyResponse;
import org.tanfit.rtim.Rtim;
import org.tanfit.rtim.TangentialSamples;
import org.tanfit.rtim.TimeRecord;
import org.tanfit.rtim.Transient;

/** The content of a data file: an experiment, with or without its measured values, or a time record. Immutable. */
public final class DataFile {
    private final String name;
    private final Optional<Experiment> experiment;
    private final Optional<Data> data;
    private final Optional<TimeRecord> record;
    private final Optional<Transient> transientRecord;
    private final List<String> notes;
    private final List<String> warnings;

    private final List<String> remarks;
    private final String conjugatingColumns;

    /** The rows of each sweep, if there are several. */
    private final List<int[]> sweeps;

    private final Optional<ResponseRows> rows;

    DataFile(String name, ParsedContent parsed) {
        this.name = name;
        experiment = parsed.experiment();
        data = parsed.data().map(found -> found.named(name));
        record = parsed.record().map(found -> found.named(name));
        transientRecord = parsed.transientRecord();
        notes = parsed.notes();
        warnings = parsed.warnings();
        remarks = parsed.remarks();
        conjugatingColumns = parsed.conjugatingColumns();
        List<int[]> found = parsed.sweeps();
        sweeps = found.size() > 1 ? found : List.of();
        rows = data.filter(all -> found.size() > 1).map(ResponseRows::new);
    }

    /** One sweep of a file. */
    private DataFile(DataFile whole, int number) {
        var all = (FrequencyResponse) whole.experiment();
        int[] kept = whole.sweeps.get(number - 1);
        FrequencyResponse part =
                all.withRows(Arrays.stream(kept).mapToObj(all.rows()::get).toList());
        name = whole.name;
        experiment = Optional.of(part);
        data = whole.rows.map(measured -> measured.select(kept, part));
        record = Optional.empty();
        transientRecord = Optional.empty();
        notes = Stream.concat(
                        whole.notes.stream(), Stream.of("only sweep " + number + " of " + whole.sweeps() + " is kept"))
                .toList();
        warnings = whole.warnings;
        remarks = whole.remarks;
        conjugatingColumns = whole.conjugatingColumns;
        sweeps = List.of();
        rows = Optional.empty();
    }

    /** What messages call the file. */
    public String name() {
        return name;
    }

    /**
     * What was, or is to be, measured.
     *
     * @throws InputException if the file is a time record
     */
    public Experiment experiment() {
        return experiment.orElseThrow(
                () -> new InputException(name, "this is a time record; turn it into an RTIM with 'tanfit estimate'"));
    }

    /**
     * The experiment with its values, named after the file.
     *
     * @throws InputException if the values are left out, or the file is a time record
     */
    public Data data() {
        if (data.isPresent()) {
            return data.get();
        }
        if (transientRecord.isPresent()) {
            throw new InputException(
                    name, "the record has no measured output; head its column y, or name it with y=N in --columns");
        }
        String missing = experiment() instanceof Rtim
                ? "'gamma'"
                : experiment() instanceof TangentialSamples
                        ? "a 'value' to each sample"
                        : "the columns re and im, or name them with --columns";
        throw new InputException(name, "this experiment has no measured values; add " + missing);
    }

    /** Whether {@link #data} are there. A time record in steady state has none. */
    public boolean hasValues() {
        return data.isPresent();
    }

    /** The time record, if the file is one. */
    public Optional<TimeRecord> record() {
        return record;
    }

    /** The transient, if the file is a time record that was read {@link ReadOptions#asTransient as one}. */
    public Optional<Transient> transientRecord() {
        return transientRecord;
    }

    /** The format, columns, units and signs that were taken, one line each. */
    public List<String> notes() {
        return notes;
    }

    /** Those of the notes that tell of a choice, such as the sheet, and are worth showing beside any result. */
    public List<String> remarks() {
        return remarks;
    }

    /** What the user must be told, such as rows that were skipped. Each starts with its place. */
    public List<String> warnings() {
        if (sweeps.isEmpty()) {
            return warnings;
        }
        String several =
                name + ": the file holds " + sweeps() + " sweeps, which are taken together; choose one with --sweep N,"
                        + " or fit each with recover --each-sweep";
        return Stream.concat(warnings.stream(), Stream.of(several)).toList();
    }

    /** The number of sweeps of a frequency response; 1 for other data. */
    public int sweeps() {
        return Math.max(1, sweeps.size());
    }

    /**
     * This file with only one sweep, counted from 1.
     *
     * @throws InputException if there is no such sweep
     */
    public DataFile sweep(int number) {
        if (number < 1 || number > sweeps()) {
            throw new InputException(
                    name,
                    "there is no sweep " + number + "; give --sweep "
                            + (sweeps.isEmpty()
                                    ? "1 or leave it out, as the file holds one"
                                    : "a number from 1 to " + sweeps()));
        }
        return sweeps.isEmpty() ? this : new DataFile(this, number);
    }

    /** The text for {@link ReadOptions#withColumns} that reverses the sign of a table's imaginary part or phase. */
    public Optional<String> conjugatingColumns() {
        return Optional.of(conjugatingColumns).filter(text -> !text.isEmpty());
    }
}
