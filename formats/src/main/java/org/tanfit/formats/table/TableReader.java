package org.tanfit.formats.table;

import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.tanfit.formats.text.Node;
import org.tanfit.formats.text.Numbers;
import org.tanfit.formats.text.Source;
import org.tanfit.formats.text.Texts;
import org.tanfit.input.InputException;
import org.tanfit.linalg.Matrix;
import org.tanfit.rtim.TimeRecord;

/** Reads frequency responses, time records and plain numbers from tables. */
public final class TableReader {
    private TableReader() {}

    /** Reads the table in a text file. */
    public static void read(Source source, ColumnMapping given, OptionalDouble rateHertz, ParsedContent reading) {
        Instrument instrument = Instrument.of(source);
        reading.note("format: " + instrument.label());
        LocatedTable table = LocatedTable.find(instrument.start(source), given, reading);
        ColumnMapping columns = given.isEmpty() && !table.header().isWhole(given) ? instrument.fixedColumns() : given;
        List<Heading> headings = headings(table, columns);
        List<ColumnBinding> uses;
        try {
            uses = ColumnResolver.resolve(
                    headings,
                    table.run().width(),
                    table.run().numeric(),
                    columns,
                    text -> reading.warn(table.place(), text));
        } catch (InputException e) {
            throw e.at(table.place());
        }
        NumericRows rows = new RowReader(
                        table, uses.stream().mapToInt(ColumnBinding::column).toArray(), source, reading)
                .read(false);
        instrument.announcedRows(source, table).ifPresent(count -> {
            if (count > rows.size()) {
                reading.warn(
                        table.place(),
                        "the file announces " + count + " rows and has " + rows.size() + "; it may be cut short");
            }
        });
        checkSign(table, headings, uses, reading);
        build(headings, uses, rows, rateHertz, reading);
    }

    /** Reads a table that is given as a list for each heading. */
    public static void read(
            Map<String, Node> lists, ColumnMapping columns, OptionalDouble rateHertz, ParsedContent reading) {
        List<Heading> headings =
                lists.keySet().stream().map(HeadingParser::parse).toList();
        List<Node> nodes = List.copyOf(lists.values());
        int[] all = IntStream.range(0, nodes.size()).toArray();
        Node first = nodes.get(0);
        List<ColumnBinding> uses = first.within(() ->
                ColumnResolver.resolve(headings, all.length, all, columns, text -> reading.warn(first.place(), text)));
        List<Node> axis = nodes.get(uses.get(0).column()).list("a list of numbers");
        if (axis.isEmpty()) {
            throw nodes.get(uses.get(0).column()).fault("the list is empty; add numbers");
        }
        List<List<Node>> cells = uses.stream()
                .map(use ->
                        nodes.get(use.column()).list(axis.size(), axis.size() + " numbers, as the other lists have"))
                .toList();
        var rows = new NumericRows(uses.size(), row -> axis.get(row).place());
        for (int i = 0; i < axis.size(); i++) {
            int row = i;
            rows.add(cells.stream().mapToDouble(list -> list.get(row).number()).toArray(), i, i);
        }
        for (int j : all) {
            if (columns.isEmpty() && headings.get(j).family() == Role.NONE) {
                reading.warn(
                        nodes.get(j).place(),
                        "the key " + Texts.quote(headings.get(j).text()) + " is not known, and is left out");
            }
        }
        build(headings, uses, rows, rateHertz, reading);
    }

    /** Whether one of the keys names a frequency, a time or an input. */
    public static boolean areHeadings(Collection<String> keys) {
        return keys.stream()
                .map(key -> HeadingParser.parse(key).family())
                .anyMatch(Set.of(Role.FREQ_HZ, Role.T, Role.U)::contains);
    }

    /** Reads a table with a number in every cell, below any header. */
    public static Matrix numbers(Source source) {
        try {
            var reading = new ParsedContent();
            LocatedTable table = LocatedTable.find(source.lines(), ColumnMapping.UNSAID, reading);
            NumericBlock run = table.run();
            int first = IntStream.of(run.numeric()).min().orElse(0);
            boolean indented = run.sample().stream()
                    .allMatch(row -> row.subList(0, first).stream().allMatch(String::isEmpty));
            int width = Math.max(
                    run.width(),
                    run.sample().get(0).size() - trailingEmpty(run.sample().get(0)));
            int[] columns = IntStream.range(indented && run.separator() == Separator.TAB ? first : 0, width)
                    .toArray();
            NumericRows rows = new RowReader(table, columns, source, reading).read(true);
            reading.refuseWarnings("; this file must be one table of plain numbers");
            return Matrix.of(rows.size(), columns.length, rows::get);
        } catch (InputException e) {
            throw e.at(source.name());
        }
    }

    private static int trailingEmpty(List<String> cells) {
        int count = 0;
        while (cells.get(cells.size() - 1 - count).isEmpty()) {
            count++;
        }
        return count;
    }

    /** The headings, if there is one for each column; with fewer, nobody can tell which column a name belongs to. */
    private static List<Heading> headings(LocatedTable table, ColumnMapping columns) {
        int names = table.header().headings().size();
        if (names == 0 || names >= table.run().width()) {
            return table.headings();
        }
        if (columns.isEmpty() || !columns.named().isEmpty()) {
            throw new InputException(
                    table.place(),
                    "the header has " + Texts.count(names, "name") + " and the rows have "
                            + table.run().width() + " columns; "
                            + (table.run().separator() == Separator.COMMA
                                    ? "if the numbers have decimal commas, separate them with semicolons; otherwise "
                                    : "")
                            + "name every column, or number them as in --columns freq_hz=1,re=2,im=3");
        }
        return List.of();
    }

    /** A phase beside the imaginary part shows whether that has the sign that its heading says. */
    private static void checkSign(
            LocatedTable table, List<Heading> headings, List<ColumnBinding> uses, ParsedContent reading) {
        for (ColumnBinding im : uses) {
            for (int j = 0; j < Math.min(headings.size(), table.run().width()) && im.role() == Role.IM; j++) {
                Heading phase = headings.get(j);
                boolean same = phase.subject().isEmpty()
                        || phase.subject().equals(im.heading().subject());
                if (phase.family() == Role.PHASE_DEG
                        && same
                        && opposed(table.run().sample(), im, ColumnBinding.of(phase.role(), 0, j, phase))) {
                    reading.warn(
                            table.place(),
                            "the signs of " + im.label() + " and " + Texts.quote(phase.text())
                                    + " disagree; if the first is the wrong one, give --columns im="
                                    + (im.factor() < 0 ? "+" : "-") + (im.column() + 1));
                    return;
                }
            }
        }
    }

    private static boolean opposed(List<List<String>> sample, ColumnBinding im, ColumnBinding phase) {
        double halfTurn = phase.role() == Role.PHASE_RAD ? Math.PI : 180;
        long against = sample.stream()
                .filter(row -> im.column() < row.size()
                        && rough(row, im) * Math.sin(Math.PI * rough(row, phase) / halfTurn) < 0)
                .count();
        return against > 0.9 * sample.size();
    }

    private static double rough(List<String> row, ColumnBinding use) {
        return use.factor() * Numbers.parse(row.get(use.column()).replace(',', '.'));
    }

    private static void build(
            List<Heading> headings,
            List<ColumnBinding> uses,
            NumericRows rows,
            OptionalDouble rateHertz,
            ParsedContent reading) {
        uses.forEach(use -> reading.note(use.note()));
        String unused = IntStream.range(0, headings.size())
                .filter(j -> !headings.get(j).text().isEmpty() && uses.stream().noneMatch(use -> use.column() == j))
                .mapToObj(j -> Texts.quote(headings.get(j).text()))
                .collect(Collectors.joining(", "));
        if (!unused.isEmpty()) {
            reading.note("not used: " + unused);
        }
        if (uses.get(0).role().isOfRecord()) {
            reading.found(TimeRecord.of(
                    times(uses, rows, rateHertz, reading), signals(Role.U, uses, rows), signals(Role.Y, uses, rows)));
        } else {
            ResponseAssembler.build(uses, rows, reading);
        }
    }

    private static double[] times(
            List<ColumnBinding> uses, NumericRows rows, OptionalDouble rateHertz, ParsedContent reading) {
        if (uses.get(0).role() == Role.T) {
            if (rateHertz.isPresent()) {
                reading.warn(
                        rows.place(0),
                        "--rate-hz is not used, as " + uses.get(0).label()
                                + " has the times; give --columns t=none to use it");
            }
            return rows.column(0, uses.get(0).factor());
        }
        double rate = rateHertz.orElseThrow(() -> new InputException(
                "the record has no column of times; give --rate-hz, or name the column as in --columns t=1"));
        reading.note("t: from the rate of " + Numbers.format(rate) + " Hz");
        return IntStream.range(0, rows.size())
                .mapToDouble(i -> rows.rank(i) / rate)
                .toArray();
    }

    private static double[][] signals(Role role, List<ColumnBinding> uses, NumericRows rows) {
        return IntStream.range(0, uses.size())
                .filter(k -> uses.get(k).role() == role)
                .mapToObj(k -> rows.column(k, uses.get(k).factor()))
                .toArray(double[][]::new);
    }
}
