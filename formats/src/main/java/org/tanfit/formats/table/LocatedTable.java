package org.tanfit.formats.table;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.tanfit.formats.table.Header.TextLine;
import org.tanfit.formats.text.Limits;
import org.tanfit.formats.text.LineCursor;
import org.tanfit.input.InputException;

/**
 * Where the table is in a file.
 *
 * @param preamble the nearest lines of text above it
 */
record LocatedTable(NumericBlock block, Header header, List<String> preamble) {
    /** The lines above a table that are searched for units: more than an instrument's usual preamble. */
    private static final int PREAMBLE_LINES = 200;

    /** A block this long is the data, so the search need not read the rest of the file. */
    private static final int CONCLUSIVE_ROWS = 5000;

    /** Each table costs a search for its header, so their number bounds the time. */
    private static final int MOST_TABLES = 2000;

    /** A table with a frequency heading beats one without, unless that is a hundred times as long. */
    private static final long FREQUENCY_WEIGHT = 100;

    /** So few rows of numbers are settings in a preamble, and are passed over without a warning. */
    private static final int MOST_SETTING_ROWS = 2;

    /** The first table with a complete header, or else the likeliest one. */
    static LocatedTable find(LineCursor lines, ColumnMapping columns, ParsedContent parsed) {
        return new Search(lines, columns).table(parsed);
    }

    /** The headings, with the units that comments state. */
    List<Heading> headings() {
        boolean unitless = header.headings().stream().anyMatch(h -> h.score() == Heading.SCORE_WITHOUT_UNIT);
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
        private final ArrayDeque<TextLine> above = new ArrayDeque<>();
        private final List<LocatedTable> tables = new ArrayList<>();
        private final List<Integer> lengths = new ArrayList<>();
        private int textLines;
        private int linesSinceBlock;

        /** The shape of the rows from here on, and whether they have begun. */
        private @Nullable NumericBlock ahead;

        private boolean inBlock;

        /** The line before the present one, with a cursor before it. */
        private TextLine previous;

        Search(LineCursor lines, ColumnMapping columns) {
            this.lines = lines;
            this.columns = columns;
            previous = new TextLine("", lines.copy());
        }

        LocatedTable table(ParsedContent parsed) {
            scan();
            if (tables.isEmpty()) {
                throw new InputException(
                        above.isEmpty()
                                ? "the file is empty; save the data again"
                                : "there are no rows of numbers; save a table with one real number in each cell, below a header such as freq_hz,re,im");
            }
            int chosen = tables.size() - 1;
            boolean complete = tables.get(chosen).header.isComplete(columns);
            for (int k = chosen - 1; k >= 0 && !complete; k--) {
                chosen = score(k) >= score(chosen) ? k : chosen;
            }
            for (int k = 0; k < chosen; k++) {
                boolean alike =
                        tables.get(k).block.width() == tables.get(chosen).block.width();
                if (lengths.get(k) > MOST_SETTING_ROWS
                        && (alike || !complete || tables.get(k).header.has(Role.FREQ_HZ))) {
                    parsed.warn(tables.get(k).place(), "this table is not read, as a later one is taken for the data");
                }
            }
            return tables.get(chosen);
        }

        private long score(int k) {
            return lengths.get(k)
                    * (tables.get(k).header.has(Role.FREQ_HZ) && lengths.get(k) > 1 ? FREQUENCY_WEIGHT : 1);
        }

        private void scan() {
            LineCursor before = lines.copy();
            for (String line = Separator.nextLine(lines); line != null; line = Separator.nextLine(lines)) {
                if (scanLine(line, before)) {
                    return;
                }
                previous = new TextLine(line, before);
                before = lines.copy();
            }
        }

        /** Takes one line, and returns whether to stop searching. */
        private boolean scanLine(String line, LineCursor before) {
            if (Separator.isComment(line)) {
                inBlock = false;
                keepText(line);
                return false;
            }
            if (inBlock && ahead != null && ahead.fits(line)) {
                return extendTable();
            }
            if (!NumericBlock.mayBeRow(line)) {
                ahead = null;
            } else if (ahead == null || inBlock || linesSinceBlock % NumericBlock.SAMPLE_ROWS == 0) {
                ahead = NumericBlock.at(before);
            }
            inBlock = false;
            if (ahead != null && ahead.fits(line)) {
                inBlock = true;
                return beginTable(ahead.from(before));
            }
            keepText(line);
            return false;
        }

        private boolean extendTable() {
            int last = lengths.size() - 1;
            lengths.set(last, lengths.get(last) + 1);
            return lengths.get(last) >= CONCLUSIVE_ROWS;
        }

        /** Without a header, such a line above the first row is a row too, and its loss must be reported. */
        private static boolean isDamagedRow(String line, NumericBlock block) {
            List<String> cells = block.separator().row(line);
            return !Separator.isComment(line)
                    && NumericBlock.width(cells) > 0
                    && (DecimalNotation.isNumber(cells.get(0)) || cells.size() == block.width());
        }

        private void keepText(String line) {
            try {
                Limits.require(++textLines, Limits.TEXT_LINES, "lines that are not data", "save the table alone");
            } catch (InputException e) {
                throw e.at(lines.place());
            }
            if (above.size() == PREAMBLE_LINES) {
                above.removeFirst();
            }
            above.add(new TextLine(line, lines.copy()));
            linesSinceBlock++;
        }

        /** Starts a table, or goes on with the last one after an interruption; returns whether to stop searching. */
        private boolean beginTable(NumericBlock block) {
            List<TextLine> all = List.copyOf(above);
            List<TextLine> near = all.subList(Math.max(0, all.size() - linesSinceBlock), all.size());
            linesSinceBlock = 0;
            int last = tables.size() - 1;
            if (last >= 0
                    && tables.get(last).block.width() == block.width()
                    && tables.get(last).block.separator() == block.separator()
                    && near.stream().noneMatch(line -> Header.isHeaderLine(line.text(), block))) {
                return extendTable();
            }
            Header header = Header.find(near, block, columns);
            if (header.score(columns) == 0 && isDamagedRow(previous.text(), block)) {
                header = new Header(List.of(), previous.cursor(), List.of());
            }
            tables.add(new LocatedTable(
                    block, header, all.stream().map(TextLine::text).toList()));
            lengths.add(1);
            Limits.require(tables.size(), MOST_TABLES, "tables", "save the data alone");
            return header.isComplete(columns);
        }
    }
}
