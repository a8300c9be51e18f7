package org.tanfit.formats.table;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.tanfit.formats.text.Numbers;
import org.tanfit.input.InputException;
import org.tanfit.rtim.Data;
import org.tanfit.rtim.Experiment;
import org.tanfit.rtim.FrequencyResponse;
import org.tanfit.rtim.NetworkParameters;
import org.tanfit.rtim.TimeRecord;
import org.tanfit.rtim.Transient;

/** What a reader has taken from one file so far: its content, notes and warnings. For one thread. */
public final class ParsedContent {
    private final List<String> notes = new ArrayList<>();
    private final List<InputException> warnings = new ArrayList<>();
    private final List<String> remarks = new ArrayList<>();
    private String assumedReference = "";

    /** The warning that is due if the reference stays assumed. */
    private String unreadReference = "";

    private String conjugatingColumns = "";
    private int @Nullable [] sections;
    private @Nullable Experiment experiment;
    private @Nullable Data data;
    private @Nullable TimeRecord record;
    private @Nullable Transient transientRecord;
    private int @Nullable [] lines;
    private double[][] deviations = {};

    /** Notes a format, column, unit or sign that was taken. */
    public void note(String text) {
        notes.add(text);
    }

    /** Notes a choice that every command mentions, and not only {@code convert}. */
    public void remark(String text) {
        remarks.add(text);
    }

    /** Remarks that a reference is assumed, unless the user states one later. */
    void assumeReference(String text) {
        assumedReference = text;
    }

    /** Looks above a table for a reference other than the usual 50 ohms. Free text is not trusted to be read. */
    void findReferenceIn(String place, List<String> preamble) {
        Pattern reference = Pattern.compile(
                "(?i)\\b(?:z[0o]|ref\\w*|impedance)\\b\\D{0,20}+(?!50(?:[.,]0*)?(?![\\d.,]))(\\d+(?:\\.\\d+)?)");
        preamble.stream()
                .map(reference::matcher)
                .filter(Matcher::find)
                .findFirst()
                .ifPresent(found -> unreadReference =
                        place + ": a line above the table seems to state a reference of " + found.group(1)
                                + " ohm, but 50 is taken; if it does, give --columns reference=" + found.group(1));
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

    /** The file holds this transient, with its rows on these lines, and for each output or none the std of each row. */
    void set(Transient samples, double[][] std, int[] lineOfEachRow) {
        deviations = std;
        transientRecord = samples;
        lines = lineOfEachRow;
    }

    /** Takes the time record, if the file is one, for a transient under these conditions. */
    public void describeTransient(String name, UnaryOperator<Transient> conditions) {
        if (record != null) {
            transientRecord = Transient.at(record.times())
                    .withInputs(IntStream.range(0, record.inputs())
                            .mapToObj(record::input)
                            .toArray(double[][]::new))
                    .withOutputs(IntStream.range(0, record.outputs())
                            .mapToObj(record::output)
                            .toArray(double[][]::new));
            record = null;
        }
        if (transientRecord != null) {
            transientRecord = conditions.apply(transientRecord.named(name));
            data = measured(transientRecord, lines).map(this::withDeviations).orElse(null);
        }
    }

    private Data withDeviations(Data measured) {
        Transient samples = measured.transientRecord().orElseThrow();
        return deviations.length == 0
                ? measured
                : measured.withStd(IntStream.range(0, deviations.length)
                        .mapToObj(o -> Arrays.stream(samples.measuredRows(o)).mapToDouble(row -> deviations[o][row]))
                        .flatMapToDouble(values -> values)
                        .toArray());
    }

    /** The record's measured outputs, if it has any; each knows its line, if the rows have lines. */
    private static Optional<Data> measured(Transient record, int @Nullable [] lines) {
        int[] rows = IntStream.range(0, record.outputs())
                .flatMap(i -> Arrays.stream(record.measuredRows(i)))
                .toArray();
        if (rows.length == 0) {
            return Optional.empty();
        }
        Data data = Data.of(record);
        return Optional.of(
                lines == null
                        ? data
                        : data.withRows(
                                Arrays.stream(rows).map(row -> lines[row]).toArray()));
    }

    /** The transient, if the file is one. */
    public Optional<Transient> transientRecord() {
        return Optional.ofNullable(transientRecord);
    }

    /** The frequency response holds these parameters of a network. */
    public void setNetwork(NetworkParameters network) {
        FrequencyResponse response = response().withNetwork(network);
        keep(IntStream.range(0, response.rows().size()).toArray(), response);
    }

    /** The values are S parameters with this reference at every port. */
    void referTo(double ohms) {
        int rowPorts = 1
                + response().rows().stream()
                        .mapToInt(row -> Math.max(row.output(), row.input()))
                        .max()
                        .orElse(0);
        NetworkParameters stated =
                response().network().orElse(NetworkParameters.of(NetworkParameters.Kind.S, rowPorts));
        if (stated.kind() != NetworkParameters.Kind.S) {
            throw new InputException("these are " + stated.kind()
                    + " parameters, which have no reference; leave 'reference' out of --columns");
        }
        setNetwork(NetworkParameters.scattering(
                        DoubleStream.generate(() -> ohms).limit(stated.ports()).toArray())
                .entry(stated.outputPort(0), stated.inputPort(0)));
        assumedReference = "";
        note("the values are taken as S parameters, referred to " + Numbers.format(ohms) + " ohm");
    }

    private FrequencyResponse response() {
        if (experiment instanceof FrequencyResponse response) {
            return response;
        }
        throw new InputException("this is not a frequency response; leave 'reference' out of --columns");
    }

    /** Keeps these rows of the frequency response, as those of {@code kept}. */
    void keep(int[] rows, FrequencyResponse kept) {
        int[] all = sections();
        sections = Arrays.stream(rows).map(k -> all[k]).toArray();
        data = data == null ? null : new ResponseRows(data).select(rows, kept);
        experiment = kept;
    }

    void setSections(int[] ofEachRow) {
        sections = ofEachRow;
    }

    private int[] sections() {
        return sections == null ? new int[response().rows().size()] : sections;
    }

    /** The rows of each sweep of a frequency response; nothing for other data. */
    public List<int[]> sweeps() {
        return experiment instanceof FrequencyResponse response ? Sweeps.find(response.rows(), sections()) : List.of();
    }

    void setConjugatingColumns(String option) {
        conjugatingColumns = option;
    }

    /** The {@code --columns} that reverses the sign of the imaginary part, or empty if there is none. */
    public String conjugatingColumns() {
        return conjugatingColumns;
    }

    /** The notes, with the remarks at their end. */
    public List<String> notes() {
        return Stream.concat(notes.stream(), remarks().stream()).toList();
    }

    /** The remarks. */
    public List<String> remarks() {
        return Stream.concat(remarks.stream(), Stream.of(assumedReference))
                .filter(text -> !text.isEmpty())
                .toList();
    }

    /** The warnings. */
    public List<String> warnings() {
        return Stream.concat(
                        warnings.stream().map(warning -> warning.place() + ": " + warning.reason()),
                        Stream.of(unreadReference).filter(text -> !text.isEmpty() && !assumedReference.isEmpty()))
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
