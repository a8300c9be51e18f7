package org.tanfit.formats.table;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.tanfit.input.InputException;
import org.tanfit.rtim.Data;
import org.tanfit.rtim.Experiment;
import org.tanfit.rtim.TimeRecord;

/** What a reader has taken from one file so far: its content, notes and warnings. For one thread. */
public final class ParsedContent {
    private final List<String> notes = new ArrayList<>();
    private final List<InputException> warnings = new ArrayList<>();
    private @Nullable Experiment experiment;
    private @Nullable Data data;
    private @Nullable TimeRecord record;

    /** Notes a format, column, unit or sign that was taken. */
    public void note(String text) {
        notes.add(text);
    }

    /** Notes something that the user must see. */
    public void warn(String place, String text) {
        warnings.add(new InputException(place, text));
    }

    /** Turns the first warning into a fault, for a file that has no other way to report it. */
    void refuseWarnings(String cure) {
        if (!warnings.isEmpty()) {
            throw new InputException(warnings.get(0).place(), warnings.get(0).reason() + cure);
        }
    }

    /** The file holds an experiment with no values. */
    public void set(Experiment bare) {
        experiment = bare;
    }

    /** The file holds these data. */
    public void set(Data measured) {
        experiment = measured.experiment();
        data = measured;
    }

    /** The file holds this record. */
    public void set(TimeRecord samples) {
        record = samples;
    }

    /** The notes. */
    public List<String> notes() {
        return List.copyOf(notes);
    }

    /** The warnings. */
    public List<String> warnings() {
        return warnings.stream()
                .map(warning -> warning.place() + ": " + warning.reason())
                .toList();
    }

    /** The experiment, unless the file is a record. */
    public Optional<Experiment> experiment() {
        return Optional.ofNullable(experiment);
    }

    /** The data, if the file has measured values. */
    public Optional<Data> data() {
        return Optional.ofNullable(data);
    }

    /** The record, if the file is one. */
    public Optional<TimeRecord> record() {
        return Optional.ofNullable(record);
    }
}
