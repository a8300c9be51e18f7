package org.tanfit.formats.instrument;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.tanfit.formats.table.ParsedContent;
import org.tanfit.formats.table.ResponseBuilder;
import org.tanfit.formats.text.LineCursor;
import org.tanfit.formats.text.Numbers;
import org.tanfit.formats.text.Source;
import org.tanfit.formats.text.Texts;
import org.tanfit.input.InputException;
import org.tanfit.linalg.Complex;
import org.tanfit.rtim.NetworkParameters;

/**
 * Reads the ASCII file of an Agilent 4294A impedance analyser. Its traces A and B are two tables, each with one real
 * quantity in the column "Data Trace Real", and the line "MEASURE PARAMETER" says which.
 */
public final class Agilent4294A {
    private static final Pattern HEADING =
            Pattern.compile("frequency|(?:data|memory|mem|sim\\w*+)(?: trace)? (?:real|imag)");
    private static final String SAVE_AGAIN = "; measure |Z|-theta or R-X against frequency, and save both traces";

    private static final Complex MISSING = new Complex(Double.NaN, Double.NaN);

    /** The numbers of a row: hertz, the trace, and the impedance if the file has that too. */
    private record Row(int line, double hertz, Complex trace, Complex impedance) {}

    private final LineCursor lines;
    private final List<List<Row>> traces = List.of(new ArrayList<>(), new ArrayList<>());
    private List<String> headings = List.of();
    private String parameter = "";
    private int trace = -1;

    private Agilent4294A(Source source) {
        lines = source.lines();
    }

    /** Whether the first line names the instrument, as it writes it. */
    public static boolean recognises(Source source) {
        for (LineCursor lines = source.lines(); lines.next(); ) {
            if (!lines.text().isBlank()) {
                return plain(lines.text()).startsWith("4294a rev");
            }
        }
        return false;
    }

    /** Reads the file. */
    public static void read(Source source, ParsedContent parsed) {
        var reader = new Agilent4294A(source);
        try {
            while (reader.lines.next()) {
                reader.take(plain(reader.lines.text()));
            }
        } catch (InputException e) {
            throw e.at(reader.lines.place());
        }
        reader.finish(parsed);
    }

    private static String plain(String line) {
        return Texts.lower(line.replace('"', ' ').replace('\u00a0', ' ').strip());
    }

    private void take(String line) {
        if (line.startsWith("measure parameter:")) {
            parameter = line.substring(line.indexOf(':') + 1).strip();
        } else if (line.startsWith("sweep type:") && !line.contains("freq")) {
            throw new InputException("this sweep is not one of frequency" + SAVE_AGAIN);
        } else if (line.matches("trace: *+[ab]")) {
            trace = line.endsWith("a") ? 0 : 1;
            if (!traces.get(trace).isEmpty()) {
                throw new InputException("this trace comes again; keep one measurement in each file");
            }
        } else if (line.startsWith("frequency")) {
            Matcher names = HEADING.matcher(line);
            headings = names.results().map(name -> name.group()).toList();
        } else if (trace >= 0 && line.matches("[-+.\\d].*")) {
            addRow(Arrays.stream(line.replace(',', '.').split("\\s++", 0))
                    .mapToDouble(Numbers::finite)
                    .toArray());
        }
    }

    private void addRow(double[] numbers) {
        if (numbers.length != headings.size() || headings.indexOf("frequency") != 0) {
            throw new InputException("this row does not fit the headings of its trace; save the file again");
        }
        ResponseBuilder.requireWithinLimit(traces.get(trace).size() + 1L);
        traces.get(trace).add(new Row(lines.number(), numbers[0], pair(numbers, "data trace"), pair(numbers, "data")));
    }

    private Complex pair(double[] numbers, String name) {
        int re = headings.indexOf(name + " real");
        int im = headings.indexOf(name + " imag");
        return re < 0 || im < 0 ? MISSING : new Complex(numbers[re], numbers[im]);
    }

    private void finish(ParsedContent parsed) {
        List<Row> a = traces.get(0);
        List<Row> b = traces.get(1);
        boolean polar = parameter.matches("(impedance|admittance)\\W++mag\\W++phase\\W++(deg|rad)\\W*+");
        boolean cartesian =
                parameter.matches("(impedance|admittance)\\W++(real\\W++imag|r\\W++j?x|g\\W++j?b)\\W*+|r-x|g-b");
        boolean paired = (polar || cartesian) && !a.isEmpty() && !b.isEmpty() && headings.contains("data trace real");
        if (paired
                && (a.size() != b.size()
                        || IntStream.range(0, a.size())
                                .anyMatch(i -> a.get(i).hertz() != b.get(i).hertz()))) {
            throw new InputException("the traces A and B differ in their frequencies; the file may be cut short");
        }
        List<Row> rows = a.isEmpty() ? b : a;
        var response = new ResponseBuilder();
        for (int i = 0; i < rows.size(); i++) {
            Row row = rows.get(i);
            Complex z = paired
                    ? join(row.trace().re(), b.get(i).trace().re(), polar)
                    : parameter.matches("complex\\W++(z|imp).*") && !a.isEmpty() ? row.trace() : row.impedance();
            if (!Double.isFinite(z.abs())) {
                throw new InputException("the traces of " + Texts.quote(parameter)
                        + " in this 4294A file give no complex impedance" + SAVE_AGAIN);
            }
            response.add(ResponseBuilder.atHertz(row.hertz(), 0, 0), z, row.line());
        }
        response.finish(parsed);
        parsed.note("format: Agilent 4294A, with "
                + (paired ? "the traces A and B as " + Texts.quote(parameter) : "its complex impedance"));
        if (paired && parameter.matches("admittance.*|g-b")) {
            parsed.remark(
                    "the values are an admittance; a circuit is turned into one, and any other model must be one");
            parsed.setNetwork(NetworkParameters.of(NetworkParameters.Kind.Y, 1));
        }
    }

    private Complex join(double a, double b, boolean polar) {
        return polar ? ResponseBuilder.polar(a, parameter.contains("rad") ? b : Math.toRadians(b)) : new Complex(a, b);
    }
}
