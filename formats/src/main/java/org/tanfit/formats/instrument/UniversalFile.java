package org.tanfit.formats.instrument;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.tanfit.formats.instrument.NodalFunction.Axis;
import org.tanfit.formats.instrument.NodalFunction.Dof;
import org.tanfit.formats.table.ColumnMapping;
import org.tanfit.formats.table.ParsedContent;
import org.tanfit.formats.table.ResponseBuilder;
import org.tanfit.formats.text.Limits;
import org.tanfit.formats.text.LineCursor;
import org.tanfit.formats.text.Source;
import org.tanfit.formats.text.Texts;
import org.tanfit.input.InputException;
import org.tanfit.linalg.Complex;
import org.tanfit.rtim.TimeRecord;

/** Reads the frequency responses of a Universal File (UFF), or if it has none, its time records. */
public final class UniversalFile {
    private static final String DELIMITER = "-1";

    /** The delimiter in its own columns and any dataset, or anywhere and one that these files start with. */
    private static final Pattern START =
            Pattern.compile("(?:\\s*\\R)?(?: {4}-1\\h*+\\R\\s*+\\d{2,4}|\\h*+-1\\h*+\\R\\s*+(?:58|151|164))[bB\\s]");

    /** Some lines of 80 characters. */
    private static final int START_BYTES = 400;

    /** Each is several objects, and a modal test has some thousands at most. */
    private static final int MOST_FUNCTIONS = 100_000;

    /** More would not fit one line of a message. */
    private static final int MOST_LISTED = 8;

    /** An input or an output. Two quantities at one place are two signals. */
    private record Signal(Dof dof, Axis axis) {
        static final Comparator<Signal> ORDER = Comparator.comparing(Signal::dof, Dof.ORDER)
                .thenComparingInt(signal -> signal.axis().quantity())
                .thenComparing(signal -> signal.axis().unit());

        static Signal output(NodalFunction function) {
            return new Signal(function.response(), function.ordinate());
        }

        static Signal input(NodalFunction function) {
            return new Signal(function.reference(), function.denominator());
        }

        String label() {
            return dof.label() + axis.label();
        }
    }

    private final ParsedContent parsed;
    private final List<NodalFunction> functions = new ArrayList<>();
    private long numbers;

    private UniversalFile(ParsedContent parsed) {
        this.parsed = parsed;
    }

    /** Whether the file starts with the delimiter and the number of a dataset. */
    public static boolean recognises(Source source) {
        return START.matcher(source.head(START_BYTES)).lookingAt();
    }

    /** Reads the file. {@code columns} may number the time records that are inputs and outputs. */
    public static void read(Source source, ColumnMapping columns, ParsedContent parsed) {
        var file = new UniversalFile(parsed);
        LineCursor lines = source.mixedLines();
        try {
            file.readDatasets(lines);
        } catch (InputException e) {
            throw e.at(lines.place());
        }
        parsed.note("format: Universal File, dataset 58; values for a negative direction have their sign reversed");
        List<NodalFunction> responses = Stream.of(
                        NodalFunction.FREQUENCY_RESPONSE, NodalFunction.TRANSMISSIBILITY, NodalFunction.GENERAL)
                .map(type ->
                        file.functions.stream().filter(f -> f.isResponse(type)).toList())
                .filter(list -> !list.isEmpty())
                .findFirst()
                .orElse(List.of());
        List<NodalFunction> records =
                file.functions.stream().filter(NodalFunction::isTimeRecord).toList();
        boolean timed = responses.isEmpty() || !columns.signals(true).isEmpty();
        List<NodalFunction> used = timed ? records : responses;
        if (used.isEmpty()) {
            throw new InputException(
                    "this Universal File has no complex frequency response and no time record in a dataset 58; export those");
        }
        if (used.size() < file.functions.size()) {
            parsed.remark("only the " + (timed ? "time records" : "frequency responses") + " are read, which are "
                    + used.size() + " of the " + file.functions.size() + " functions");
        }
        if (timed) {
            file.setRecord(records, columns);
        } else {
            file.setResponse(responses);
            if (!columns.isEmpty()) {
                parsed.warn(source.name(), "--columns is not used, as this format fixes the meaning of its numbers");
            }
        }
    }

    private static boolean nextContent(LineCursor lines) {
        while (lines.next()) {
            if (!lines.text().isBlank()) {
                return true;
            }
        }
        return false;
    }

    private void readDatasets(LineCursor lines) {
        while (nextContent(lines)) {
            if (!lines.text().strip().equals(DELIMITER)) {
                throw new InputException("this line stands outside any dataset; remove it, or export the file again");
            }
            String kind = nextContent(lines) ? Texts.lower(lines.text().strip()) : "";
            if (kind.matches("58([b\\s].*)?")) {
                Limits.require(functions.size() + 1L, MOST_FUNCTIONS, "functions", "export fewer");
                functions.add(Dataset58.read(lines, count -> {
                    numbers += count;
                    Limits.require(numbers, Limits.NUMBERS, "numbers", "export fewer functions");
                }));
            } else {
                skipDataset(kind, lines);
            }
        }
    }

    /** Dataset 164 starts with the code of the file's units, which is 1 for SI. */
    private void skipDataset(String kind, LineCursor lines) {
        if (!kind.isEmpty() && !kind.matches("\\d++([b\\s].*)?")) {
            throw new InputException("this is not the number of a dataset; export the file again");
        }
        for (boolean first = true; lines.next() && !lines.text().stripTrailing().matches(" {0,4}-1"); first = false) {
            if (first && kind.equals("164") && !lines.text().matches("\\s*+1(\\D.*)?")) {
                parsed.warn(
                        lines.place(),
                        "the file's units may not be SI, and its numbers are taken as they stand; write the model in the same units");
            }
        }
    }

    /** A pair of signals that comes again is another sweep. */
    private void setResponse(List<NodalFunction> responses) {
        Map<Signal, Integer> outputs = number("output", responses, Signal::output);
        Map<Signal, Integer> inputs = number("input", responses, Signal::input);
        Map<List<Integer>, Integer> repeats = new HashMap<>();
        var response = new ResponseBuilder();
        for (NodalFunction function : responses) {
            int output = outputs.getOrDefault(Signal.output(function), 0);
            int input = inputs.getOrDefault(Signal.input(function), 0);
            response.section(repeats.merge(List.of(output, input), 1, Integer::sum));
            for (int i = 0; i < function.abscissa().length; i++) {
                response.add(
                        ResponseBuilder.atHertz(function.abscissa()[i], output, input),
                        new Complex(function.values()[2 * i], function.values()[2 * i + 1]),
                        function.line());
            }
        }
        response.finish(parsed);
    }

    private Map<Signal, Integer> number(
            String what, List<NodalFunction> responses, Function<NodalFunction, Signal> side) {
        Map<Signal, Integer> numbering = new HashMap<>();
        for (Signal signal :
                responses.stream().map(side).distinct().sorted(Signal.ORDER).toList()) {
            numbering.put(signal, numbering.size());
            parsed.note(what + " " + numbering.size() + ": " + signal.label());
        }
        return numbering;
    }

    /** Unless the user numbers them, the forces of excitation are the inputs and all other records the outputs. */
    private void setRecord(List<NodalFunction> records, ColumnMapping columns) {
        List<Integer> order = IntStream.range(0, records.size())
                .boxed()
                .sorted(Comparator.comparing(k -> Signal.output(records.get(k)), Signal.ORDER))
                .toList();
        List<ColumnMapping.Signal> named = columns.signals(false);
        List<ColumnMapping.Signal> inputs = orElse(
                columns.signals(true),
                order.stream()
                        .filter(k -> records.get(k).ordinate().quantity() == Axis.EXCITATION_FORCE)
                        .filter(k -> named.stream().noneMatch(output -> output.column() == k)));
        List<ColumnMapping.Signal> outputs =
                orElse(named, order.stream().filter(k -> inputs.stream().noneMatch(input -> input.column() == k)));
        List<ColumnMapping.Signal> all =
                Stream.concat(inputs.stream(), outputs.stream()).toList();
        if (inputs.isEmpty()
                || outputs.isEmpty()
                || all.stream().anyMatch(s -> s.column() < 0 || s.column() >= records.size())) {
            throw new InputException(
                    "the inputs and outputs among the time records are not known; number them as in --columns u=N,y=N, from "
                            + IntStream.range(0, Math.min(MOST_LISTED, records.size()))
                                    .mapToObj(k -> (k + 1) + " ("
                                            + Signal.output(records.get(k)).label() + ")")
                                    .collect(Collectors.joining(", ")));
        }
        double[] times = records.get(all.get(0).column()).abscissa();
        if (!all.stream()
                .allMatch(signal ->
                        Arrays.equals(times, records.get(signal.column()).abscissa()))) {
            throw new InputException(
                    "the time records differ in their times; export those of one run, or choose some with --columns u=N,y=N");
        }
        parsed.set(TimeRecord.of(times, samples("u", inputs, records), samples("y", outputs, records)));
    }

    private static List<ColumnMapping.Signal> orElse(List<ColumnMapping.Signal> given, Stream<Integer> usual) {
        return given.isEmpty() ? usual.map(k -> new ColumnMapping.Signal(k, 1)).toList() : given;
    }

    private double[][] samples(String key, List<ColumnMapping.Signal> signals, List<NodalFunction> records) {
        double[][] samples = new double[signals.size()][];
        for (int k = 0; k < samples.length; k++) {
            ColumnMapping.Signal signal = signals.get(k);
            NodalFunction function = records.get(signal.column());
            parsed.note(key + (k + 1) + ": record " + (signal.column() + 1) + ", "
                    + Signal.output(function).label());
            samples[k] = Arrays.stream(function.values())
                    .map(x -> signal.factor() * x)
                    .toArray();
        }
        return samples;
    }
}
