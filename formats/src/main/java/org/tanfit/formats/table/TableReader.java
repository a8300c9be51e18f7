package org.tanfit.formats.table;

import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.tanfit.formats.text.Node;
import org.tanfit.formats.text.Numbers;
import org.tanfit.formats.text.Source;
import org.tanfit.formats.text.Texts;
import org.tanfit.input.InputException;
import org.tanfit.linalg.Matrix;
import org.tanfit.rtim.TimeRecord;

/** Reads frequency responses, time records and plain numbers from tables. */
public final class TableReader {
    /** A wrong sign shows in nearly all rows; the rest allows for phases near zero. */
    private static final double OPPOSED_SHARE = 0.9;

    /** The headings of a column that numbers the sweeps. BioLogic's own count of spectra comes first. */
    private static final List<String> CYCLE_HEADINGS = List.of(
            "z cycle",
            "(sweep|spectrum|scan|cycle|run|repeat|repetition|loop)[ _.]?(number|no\\.?|nr\\.?|num|index|id|#)?");

    private TableReader() {}

    /** Reads the table in a text file. */
    public static void read(Source source, ColumnMapping given, OptionalDouble rateHertz, ParsedContent parsed) {
        Instrument instrument = Instrument.of(source);
        parsed.note("format: " + instrument.label());
        LocatedTable table = LocatedTable.find(instrument.start(source), given, parsed);
        ColumnMapping columns = given.isEmpty()
                        && !table.header().isComplete(given)
                        && !instrument.fixedColumns().isEmpty()
                ? instrument.fixedColumns()
                : given;
        List<Heading> headings = headings(table, columns);
        var guess =
                new ColumnGuess(table.block().numericColumns(), table.block().sample());
        List<ColumnBinding> bindings;
        try {
            bindings = ColumnResolver.resolve(
                    headings,
                    columns.isForTransient() && !table.header().has(Role.FREQ_HZ)
                            ? Math.max(table.block().width(), headings.size())
                            : table.block().width(),
                    guess,
                    columns,
                    text -> parsed.warn(table.place(), text));
        } catch (InputException e) {
            throw e.at(table.place());
        }
        TransientColumns transientColumns = TransientColumns.of(bindings, columns, parsed);
        var reader = new RowReader(
                table, bindings.stream().mapToInt(ColumnBinding::column).toArray(), source, parsed, transientColumns);
        NumericRows rows = bindings.get(0).role().isOfRecord()
                ? reader.read(false)
                : reader.readSweeps(cycleColumn(headings, bindings));
        instrument.remark(source, headings, bindings, parsed);
        instrument.announcedRows(source, table).ifPresent(count -> {
            if (count > rows.size()) {
                parsed.warn(
                        table.place(),
                        "the file announces " + count + " rows and has " + rows.size() + "; it may be cut short");
            }
        });
        noteConjugation(bindings, columns, parsed);
        checkSign(table, headings, bindings, parsed);
        parsed.findReferenceIn(table.place(), table.preamble());
        build(headings, bindings, rows, rateHertz, instrument, parsed, transientColumns);
    }

    static OptionalInt cycleColumn(List<Heading> headings, List<ColumnBinding> bindings) {
        return CYCLE_HEADINGS.stream()
                .flatMapToInt(name -> IntStream.range(0, headings.size())
                        .filter(j -> Texts.lower(headings.get(j).text()).matches(name)))
                .filter(j -> bindings.stream().noneMatch(binding -> binding.column() == j))
                .findFirst();
    }

    /** Notes the option for a hint that the sign is wrong. */
    private static void noteConjugation(List<ColumnBinding> bindings, ColumnMapping columns, ParsedContent parsed) {
        List<ColumnBinding> parts = bindings.stream()
                .filter(binding ->
                        binding.role().isCartesian() || binding.role().isPolar())
                .toList();
        if (parts.size() == 2) {
            parsed.setConjugatingColumns(new Cures(columns).reversing(parts.get(0), parts.get(1)));
        }
    }

    /** Whether the text has a table: one whose header is understood, or else any rows of numbers if that is enough. */
    public static boolean hasTable(Source source, ColumnMapping columns, boolean needsHeader) {
        try {
            LocatedTable table = LocatedTable.find(source.lines(), columns, new ParsedContent());
            boolean numbered = !columns.isEmpty()
                    && columns.named().isEmpty()
                    && table.block().sample().size() > 2;
            return !needsHeader
                    || table.header().score(columns) > 0
                    || (numbered && table.block().width() > 1);
        } catch (InputException none) {
            return false;
        }
    }

    /** Reads a table that is given as a list for each heading. */
    public static void read(
            Map<String, Node> lists, ColumnMapping columns, OptionalDouble rateHertz, ParsedContent parsed) {
        List<Heading> headings =
                lists.keySet().stream().map(HeadingParser::parse).toList();
        List<Node> nodes = List.copyOf(lists.values());
        int[] all = IntStream.range(0, nodes.size()).toArray();
        Node first = nodes.get(0);
        List<ColumnBinding> bindings = first.within(() -> ColumnResolver.resolve(
                headings,
                all.length,
                new ColumnGuess(all, List.of()),
                columns,
                text -> parsed.warn(first.place(), text)));
        List<Node> axis = nodes.get(bindings.get(0).column()).list("a list of numbers");
        if (axis.isEmpty()) {
            throw nodes.get(bindings.get(0).column()).fault("the list is empty; add numbers");
        }
        List<List<Node>> cells = bindings.stream()
                .map(binding -> nodes.get(binding.column())
                        .list(axis.size(), axis.size() + " numbers, as the other lists have"))
                .toList();
        TransientColumns transientColumns = TransientColumns.of(bindings, columns, parsed);
        var rows = new NumericRows(bindings.size(), line -> axis.get(line - 1).place());
        for (int i = 0; i < axis.size(); i++) {
            int row = i;
            rows.add(
                    IntStream.range(0, cells.size())
                            .mapToDouble(k -> transientColumns == null
                                    ? cells.get(k).get(row).number()
                                    : transientColumns.number(k, cells.get(k).get(row)))
                            .toArray(),
                    i + 1,
                    i);
        }
        for (int j : all) {
            if (columns.isEmpty() && headings.get(j).family() == Role.NONE) {
                parsed.warn(
                        nodes.get(j).place(),
                        "the key " + Texts.quote(headings.get(j).text()) + " is not known, and is left out");
            }
        }
        noteConjugation(bindings, columns, parsed);
        build(headings, bindings, rows, rateHertz, Instrument.NONE, parsed, transientColumns);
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
            var parsed = new ParsedContent();
            LocatedTable table = LocatedTable.find(source.lines(), ColumnMapping.NONE, parsed);
            NumericBlock block = table.block();
            int first = IntStream.of(block.numericColumns()).min().orElse(0);
            boolean indented = block.sample().stream()
                    .allMatch(row -> row.subList(0, first).stream().allMatch(String::isEmpty));
            int width = Math.max(
                    block.width(),
                    block.sample().get(0).size() - trailingEmpty(block.sample().get(0)));
            int[] columns = IntStream.range(indented && block.separator() == Separator.TAB ? first : 0, width)
                    .toArray();
            NumericRows rows = new RowReader(table, columns, source, parsed, null).read(true);
            parsed.refuseWarnings("; this file must be one table of plain numbers");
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
        if (names == 0 || names >= table.block().width()) {
            return table.headings();
        }
        if (columns.isEmpty() || !columns.named().isEmpty()) {
            throw new InputException(
                    table.place(),
                    "the header has " + Texts.count(names, "name") + " and the rows have "
                            + table.block().width() + " columns; "
                            + (table.block().separator() == Separator.COMMA
                                    ? "if the numbers have decimal commas, separate them with semicolons; otherwise "
                                    : "")
                            + "name every column, or number them as in --columns freq_hz=N,re=N,im=N");
        }
        return List.of();
    }

    /** A phase beside the imaginary part shows whether that has the sign that its heading says. */
    private static void checkSign(
            LocatedTable table, List<Heading> headings, List<ColumnBinding> bindings, ParsedContent parsed) {
        for (ColumnBinding im : bindings) {
            for (int j = 0; j < Math.min(headings.size(), table.block().width()) && im.role() == Role.IM; j++) {
                Heading phase = headings.get(j);
                boolean same = phase.quantity().isEmpty()
                        || phase.quantity().equals(im.heading().quantity());
                if (phase.family() == Role.PHASE_DEG
                        && same
                        && phase.transform().isNone()
                        && haveOpposedSigns(table.block().sample(), im, ColumnBinding.of(phase.role(), 0, j, phase))) {
                    parsed.warn(
                            table.place(),
                            "the signs of " + im.label() + " and " + Texts.quote(phase.text())
                                    + " disagree; if the first is the wrong one, "
                                    + (parsed.conjugatingColumns().isEmpty()
                                            ? "correct its heading"
                                            : "give --columns " + parsed.conjugatingColumns()));
                    return;
                }
            }
        }
    }

    private static boolean haveOpposedSigns(List<List<String>> sample, ColumnBinding im, ColumnBinding phase) {
        double halfTurn = phase.role() == Role.PHASE_RAD ? Math.PI : 180;
        long against = sample.stream()
                .filter(row -> im.column() < row.size()
                        && sampleValue(row, im) * Math.sin(Math.PI * sampleValue(row, phase) / halfTurn) < 0)
                .count();
        return against > OPPOSED_SHARE * sample.size();
    }

    private static double sampleValue(List<String> row, ColumnBinding binding) {
        return binding.factor() * ColumnGuess.number(row, binding.column());
    }

    private static void build(
            List<Heading> headings,
            List<ColumnBinding> bindings,
            NumericRows rows,
            OptionalDouble rateHertz,
            Instrument instrument,
            ParsedContent parsed,
            @Nullable TransientColumns transientColumns) {
        bindings.forEach(binding -> parsed.note(binding.note()));
        String unused = IntStream.range(0, headings.size())
                .filter(j -> !headings.get(j).text().isEmpty()
                        && bindings.stream().noneMatch(binding -> binding.column() == j))
                .mapToObj(j -> Texts.quote(headings.get(j).text()))
                .collect(Collectors.joining(", "));
        if (!unused.isEmpty()) {
            parsed.note("not used: " + unused);
        }
        if (transientColumns != null) {
            transientColumns.build(times(bindings, rows, rateHertz, parsed), rows);
        } else if (bindings.get(0).role().isOfRecord()) {
            parsed.set(TimeRecord.of(
                    times(bindings, rows, rateHertz, parsed),
                    signals(Role.U, bindings, rows),
                    signals(Role.Y, bindings, rows)));
        } else {
            ResponseAssembler.build(bindings, rows, instrument.idlesAtZero(), parsed);
        }
    }

    private static double[] times(
            List<ColumnBinding> bindings, NumericRows rows, OptionalDouble rateHertz, ParsedContent parsed) {
        if (bindings.get(0).role() == Role.T) {
            if (rateHertz.isPresent()) {
                parsed.warn(
                        rows.place(0),
                        "--rate-hz is not used, as " + bindings.get(0).label()
                                + " has the times; put t=none in --columns to use it");
            }
            return rows.column(0, bindings.get(0));
        }
        double rate = rateHertz.orElseThrow(() -> new InputException(
                "the record has no column of times; give --rate-hz, or name the column with t=N in --columns"));
        parsed.note("t: from the rate of " + Numbers.format(rate) + " Hz");
        return IntStream.range(0, rows.size())
                .mapToDouble(i -> rows.rank(i) / rate)
                .toArray();
    }

    private static double[][] signals(Role role, List<ColumnBinding> bindings, NumericRows rows) {
        return IntStream.range(0, bindings.size())
                .filter(k -> bindings.get(k).role() == role)
                .mapToObj(k -> rows.column(k, bindings.get(k)))
                .toArray(double[][]::new);
    }
}
