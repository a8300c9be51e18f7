package org.tanfit.formats.table;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.tanfit.formats.text.Limits;
import org.tanfit.formats.text.LineCursor;
import org.tanfit.formats.text.Numbers;
import org.tanfit.formats.text.Source;
import org.tanfit.formats.text.Texts;
import org.tanfit.input.InputException;

/** Reads some columns from the rows below a header, and accounts for every line that it leaves out. */
final class RowReader {
    /** With more labels than this, a column counts rows and not sweeps. It also bounds the memory. */
    private static final int MOST_SECTIONS = 100_000;

    private final LocatedTable table;
    private final int[] columns;
    private final ParsedContent parsed;
    private final LineCursor lines;
    private final DecimalNotation decimals;
    private final SkippedRows skipped;
    private final NumericRows rows;
    private final @Nullable TransientColumns transientColumns;

    /** A transient's row that cannot be read. Only the last, which may be cut short, can be left out. */
    private @Nullable InputException lostInput;

    /** Lines of text that are a footer unless more rows follow. */
    private final List<Header.TextLine> deferredText = new ArrayList<>();

    /** The numbers of the sections, by how often the header has come and by the label of the cycle. */
    private final Map<String, Integer> sections = new HashMap<>();

    private int cycleColumn = -1;
    private String section = "";
    private String cycle = "";
    private int headers;
    private String repeatedHeader = "";
    private int textLines;
    private int skippedCount;

    RowReader(
            LocatedTable table,
            int[] columns,
            Source source,
            ParsedContent parsed,
            @Nullable TransientColumns transientColumns) {
        this.transientColumns = transientColumns;
        this.table = table;
        this.columns = columns;
        this.parsed = parsed;
        lines = table.header().end().copy();
        decimals = DecimalNotation.of(lines, table.block().separator(), columns, transientColumns != null);
        skipped = new SkippedRows(parsed);
        rows = new NumericRows(columns.length, source::place);
    }

    /** Reads the rows of a frequency response, where a repeated header or a new label in this column starts a sweep. */
    NumericRows readSweeps(OptionalInt labels) {
        cycleColumn = labels.orElse(-1);
        readAll(false);
        if (sections.size() > MOST_SECTIONS || (labels.isPresent() && 2 * sections.size() > rows.size() + 1)) {
            rows.joinSections();
        }
        return rows;
    }

    /** Reads the rows. If {@code strict}, one that cannot be read is a fault and is not skipped. */
    NumericRows read(boolean strict) {
        readAll(strict);
        if (headers > 0) {
            parsed.warn(repeatedHeader, "the header comes again; the rows below it are read as more of the same data");
        }
        return rows;
    }

    private void readAll(boolean strict) {
        double[] numbers = new double[columns.length];
        try {
            String line = Separator.nextLine(lines);
            while (line != null && readLine(line, numbers)) {
                line = Separator.nextLine(lines);
            }
        } catch (InputException e) {
            throw e.at(lines.place());
        }
        while (!deferredText.isEmpty()
                && table.block().isPlaceholderRow(deferredText.get(0).text())) {
            skipText(deferredText.remove(0));
        }
        if (strict || rows.size() == 0 || skippedCount > rows.size()) {
            skipped.refuse(
                    strict
                            ? "; give a number in every cell"
                            : ", and most rows are like it; correct them, or choose other columns with --columns");
        }
        if (rows.size() == 0) {
            throw new InputException(table.place(), "there are no rows of numbers in these columns; add some");
        }
        skipped.finish();
        if (!decimals.thousandsWarning().isEmpty()) {
            parsed.warn(table.place(), decimals.thousandsWarning());
        }
        parsed.note(Texts.count(rows.size(), "row")
                + (table.block().width() > 1
                        ? ", separated by " + table.block().separator().label()
                        : "") + ", with a " + decimals.label());
        if (!deferredText.isEmpty()) {
            parsed.note("the text from line " + deferredText.get(0).cursor().number() + " on is a footer");
        }
    }

    /** Takes one line, and returns whether the table goes on. */
    private boolean readLine(String line, double[] numbers) {
        List<String> cells = Separator.isComment(line)
                ? List.of()
                : table.block().separator().row(line);
        int found = 0;
        for (int column : columns) {
            found += column < cells.size() && isValue(cells.get(column)) ? 1 : 0;
        }
        if (found == 0 || (found < columns.length && isProse(cells))) {
            return deferText(line);
        }
        if (!deferredText.isEmpty() && !resolveDeferredText()) {
            return false;
        }
        if (lostInput != null) {
            throw lostInput;
        }
        String fault = shapeFault(cells);
        for (int k = 0; k < columns.length && fault.isEmpty(); k++) {
            String cell = columns[k] < cells.size() ? cells.get(columns[k]) : "";
            if (transientColumns != null && transientColumns.isAbsent(k, cell)) {
                numbers[k] = Double.NaN;
                continue;
            }
            numbers[k] = decimals.parse(cell);
            if (Double.isNaN(numbers[k])
                    && !(transientColumns != null && transientColumns.passesOver(k, cell, lines.place()))) {
                fault = "column " + (columns[k] + 1)
                        + (cell.isEmpty() ? " is empty" : " has " + Texts.quote(cell) + ", which is not a number");
            }
        }
        if (fault.isEmpty()) {
            noteSection(cells);
            rows.add(numbers, lines.number(), rows.size() + skippedCount);
        } else {
            if (transientColumns != null && transientColumns.drive()) {
                lostInput = new InputException(
                        lines.place(), fault + "; correct this row, as leaving it out would change the input");
            }
            skip(lines.place(), fault);
        }
        return true;
    }

    private void noteSection(List<String> cells) {
        if (cycleColumn >= 0
                && cycleColumn < cells.size()
                && !cells.get(cycleColumn).isEmpty()) {
            cycle = cells.get(cycleColumn);
        }
        String key = headers == 0 ? cycle : headers + "\n" + cycle;
        if ((!key.equals(section) || rows.size() == 0) && sections.size() <= MOST_SECTIONS) {
            section = key;
            rows.beginSection(sections.computeIfAbsent(key, unused -> sections.size()));
        }
    }

    /** Whether the cell is meant as a number. The first test is a fast path for nearly every cell. */
    private static boolean isValue(String cell) {
        if (cell.isEmpty()) {
            return false;
        }
        boolean digits = Character.isDigit(cell.charAt(cell.length() - 1)) && !Character.isLetter(cell.charAt(0));
        return digits || DecimalNotation.isNumber(cell) || Numbers.isNotFinite(cell);
    }

    /** Whether the cells are a remark with a number in it, such as {@code Points: 41} in a table with spaces. */
    private boolean isProse(List<String> cells) {
        return cells.size() < table.block().width()
                && cells.get(0).matches("\\p{L}.*")
                && !Numbers.isNotFinite(cells.get(0));
    }

    /** A row that lacks a cell or has one too many may have its numbers in the wrong columns. */
    private String shapeFault(List<String> cells) {
        // Most rows of a transient may end in empty cells.
        int usual = Math.max(
                table.block().width(),
                transientColumns == null ? 0 : IntStream.of(columns).max().orElse(0) + 1);
        boolean spaces = table.block().separator() == Separator.SPACE;
        int most = spaces ? usual : Math.max(usual, table.header().headings().size());
        if (cells.size() >= usual && (cells.size() <= most || NumericBlock.width(cells) <= most)) {
            return "";
        }
        return "it has " + Texts.count(cells.size() < usual ? cells.size() : NumericBlock.width(cells), "cell")
                + " where other rows have " + usual;
    }

    private boolean deferText(String line) {
        Limits.require(++textLines, Limits.TEXT_LINES, "lines that are not data", "save the table alone");
        deferredText.add(new Header.TextLine(line, lines.copy()));
        return true;
    }

    /** Accounts for the text that stands before a row; returns false if it is the header of another table. */
    private boolean resolveDeferredText() {
        List<String> own = table.header().lines().stream().map(Separator::trim).toList();
        boolean repeated = false;
        for (Header.TextLine text : deferredText) {
            if (own.contains(Separator.trim(text.text()))) {
                repeated = true;
            } else if (rows.size() > 0 && isOtherHeader(text.text(), repeated)) {
                parsed.warn(
                        text.cursor().place(),
                        "another table starts here and is not read; save it as a file of its own");
                deferredText.clear();
                return false;
            }
        }
        if (repeated) {
            repeatedHeader = headers++ == 0 ? deferredText.get(0).cursor().place() : repeatedHeader;
        } else {
            deferredText.stream().filter(text -> isUnreadableRow(text.text())).forEach(this::skipText);
        }
        deferredText.clear();
        return true;
    }

    private boolean isOtherHeader(String line, boolean afterOwn) {
        return (afterOwn && StatedUnits.isUnitRow(line)) || Header.isHeaderLine(line, table.block());
    }

    /** Text between the header and the first row is part of the header, unless it has the shape of a row. */
    private boolean isUnreadableRow(String line) {
        if (Separator.isComment(line) || line.matches("[-=_+|:\\s]*[-=_]{3}[-=_+|:\\s]*")) {
            return false;
        }
        if (rows.size() > 0) {
            return true;
        }
        List<String> cells = table.block().separator().row(line);
        return cells.size() >= Math.max(2, table.block().width())
                && !cells.get(0).isEmpty()
                && !StatedUnits.isUnitRow(line);
    }

    private void skipText(Header.TextLine text) {
        skip(text.cursor().place(), Texts.quote(text.text().strip()) + " has no numbers to read");
    }

    private void skip(String place, String cause) {
        Limits.require(++skippedCount, Limits.TEXT_LINES, "rows that cannot be read", "save the table alone");
        skipped.add(place, cause);
    }
}
