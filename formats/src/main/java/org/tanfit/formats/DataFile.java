package org.tanfit.formats;

import java.util.List;
import java.util.Optional;
import org.tanfit.formats.table.ParsedContent;
import org.tanfit.input.InputException;
import org.tanfit.rtim.Data;
import org.tanfit.rtim.Experiment;
import org.tanfit.rtim.Rtim;
import org.tanfit.rtim.TangentialSamples;
import org.tanfit.rtim.TimeRecord;

/** The content of a data file: an experiment, with or without its measured values, or a time record. Immutable. */
public final class DataFile {
    private final String name;
    private final Optional<Experiment> experiment;
    private final Optional<Data> data;
    private final Optional<TimeRecord> record;
    private final List<String> notes;
    private final List<String> warnings;

    DataFile(String name, ParsedContent parsed) {
        this.name = name;
        experiment = parsed.experiment();
        data = parsed.data().map(found -> found.named(name));
        record = parsed.record().map(found -> found.named(name));
        notes = parsed.notes();
        warnings = parsed.warnings();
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
        String missing = experiment() instanceof Rtim
                ? "'gamma'"
                : experiment() instanceof TangentialSamples
                        ? "a 'value' to each sample"
                        : "the columns re and im, or name them as in --columns re=2,im=3";
        throw new InputException(name, "this experiment has no measured values; add " + missing);
    }

    /** Whether {@link #data} are there. A time record has none. */
    public boolean hasValues() {
        return data.isPresent();
    }

    /** The time record, if the file is one. */
    public Optional<TimeRecord> record() {
        return record;
    }

    /** The format, columns, units and signs that were taken, one line each. */
    public List<String> notes() {
        return notes;
    }

    /** What the user must be told, such as rows that were skipped. Each starts with its place. */
    public List<String> warnings() {
        return warnings;
    }
}
