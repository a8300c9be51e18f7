package org.tanfit.formats.table;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.tanfit.formats.table.Header.Above;
import org.tanfit.formats.text.Limits;
import org.tanfit.formats.text.LineCursor;
import org.tanfit.input.InputException;

/**
 * Where the table is in a file.
 *
 * @param preamble the nearest lines of text above it
 */
record LocatedTable(NumericBlock run, Header header, List<String> preamble) {
    private static final int PREAMBLE_LINES = 200;
    private static final int LONG_RUN = 5000;
    private static final int MOST_RUNS = 2000;

    /** The first table with a whole header, or else the likeliest one. */
    static LocatedTable find(LineCursor lines, ColumnMapping columns, ParsedContent reading) {
        return new Search(lines, columns).table(reading);
    }

    /** The headings, with the units that comments state. */
    List<Heading> headings() {
        boolean unitless = header.headings().stream().anyMatch(h -> h.score() == 2);
        if (!unitless) {
            return header.headings();
        }
        var stated = new StatedUnits(
                preamble.stream().filter(line -> !header.lines().contains(line)).toList());
        return header.headings().stream().map(stated::complete).toList();
    }

    /** The header's place, or else that of the first row. */
    String place() {
        LineCursor cursor = header.end().copy();
        if (header.lines().isEmpty()) {
            Separator.nextLine(cursor);
        }
        return cursor.place();
    }

    private static final class Search {
        private final LineCursor lines;
        private final ColumnMapping columns;
        private final ArrayDeque<Above> above = new ArrayDeque<>();
        private final List<LocatedTable> tables = new ArrayList<>();
        private final List<Integer> lengths = new ArrayList<>();
        private int texts;
        private int sinceRun;

        /** The shape of the rows from here on, and whether they have begun. */
        private @Nullable NumericBlock ahead;

        private boolean inRun;

        /** The line before the present one, with a cursor before it. */
        private Above previous;

        Search(LineCursor lines, ColumnMapping columns) {
            this.lines = lines;
            this.columns = columns;
            previous = new Above("", lines.copy());
        }

        LocatedTable table(ParsedContent reading) {
            scan();
            if (tables.isEmpty()) {
                throw new InputException(
                        above.isEmpty()
                                ? "the file is empty; save the data again"
                                : "there are no rows of numbers; save a table with one real number in each cell, below a header such as freq_hz,re,im");
            }
            int chosen = tables.size() - 1;
            boolean whole = tables.get(chosen).header.isWhole(columns);
            for (int k = chosen - 1; k >= 0 && !whole; k--) {
                chosen = merit(k) >= merit(chosen) ? k : chosen;
            }
            for (int k = 0; k < chosen; k++) {
                boolean alike =
                        tables.get(k).run.width() == tables.get(chosen).run.width();
                if (lengths.get(k) > 2
                        && (alike || !whole || tables.get(k).header.has(Role.FREQ_HZ))) {
                    reading.warn(tables.get(k).place(), "this table is not read, as a later one is taken for the data");
                }
            }
            return tables.get(chosen);
        }

        private long merit(int k) {
            return lengths.get(k) * (tables.get(k).header.has(Role.FREQ_HZ) && lengths.get(k) > 1 ? 100L : 1);
        }

        private void scan() {
            LineCursor before = lines.copy();
            for (String line = Separator.nextLine(lines); line != null; line = Separator.nextLine(lines)) {
                if (take(line, before)) {
                    return;
                }
                previous = new Above(line, before);
                before = lines.copy();
            }
        }

        /** Takes one line, and returns whether to stop searching. */
        private boolean take(String line, LineCursor before) {
            if (Separator.isComment(line)) {
                inRun = false;
                keep(line);
                return false;
            }
            if (inRun && ahead != null && ahead.fits(line)) {
                return lengthen();
            }
            if (!NumericBlock.mayBeRow(line)) {
                ahead = null;
            } else if (ahead == null || inRun || sinceRun % NumericBlock.SAMPLE_ROWS == 0) {
                ahead = NumericBlock.at(before);
            }
            inRun = false;
            if (ahead != null && ahead.fits(line)) {
                inRun = true;
                return begin(ahead.from(before));
            }
            keep(line);
            return false;
        }

        private boolean lengthen() {
            int last = lengths.size() - 1;
            lengths.set(last, lengths.get(last) + 1);
            return lengths.get(last) >= LONG_RUN;
        }

        /** Without a header, such a line above the first row is a row too, and its loss must be reported. */
        private static boolean isDamagedRow(String line, NumericBlock run) {
            List<String> cells = run.separator().row(line);
            return !Separator.isComment(line)
                    && NumericBlock.width(cells) > 0
                    && (DecimalNotation.isNumber(cells.get(0)) || cells.size() == run.width());
        }

        private void keep(String line) {
            try {
                Limits.require(++texts, Limits.TEXT_LINES, "lines that are not data", "save the table alone");
            } catch (InputException e) {
                throw e.at(lines.place());
            }
            if (above.size() == PREAMBLE_LINES) {
                above.removeFirst();
            }
            above.add(new Above(line, lines.copy()));
            sinceRun++;
        }

        /** Starts a table, or goes on with the last one after an interruption; returns whether to stop searching. */
        private boolean begin(NumericBlock run) {
            List<Above> all = List.copyOf(above);
            List<Above> near = all.subList(Math.max(0, all.size() - sinceRun), all.size());
            sinceRun = 0;
            int last = tables.size() - 1;
            if (last >= 0
                    && tables.get(last).run.width() == run.width()
                    && tables.get(last).run.separator() == run.separator()
                    && near.stream().noneMatch(line -> Header.isOne(line.text(), run))) {
                return lengthen();
            }
            Header header = Header.find(near, run, columns);
            if (header.score(columns) == 0 && isDamagedRow(previous.text(), run)) {
                header = new Header(List.of(), previous.cursor(), List.of());
            }
            tables.add(
                    new LocatedTable(run, header, all.stream().map(Above::text).toList()));
            lengths.add(1);
            Limits.require(tables.size(), MOST_RUNS, "tables", "save the data alone");
            return header.isWhole(columns);
        }
    }
}
