package org.tanfit.formats.table;

import java.util.ArrayList;
import java.util.List;
import org.tanfit.formats.text.Limits;
import org.tanfit.formats.text.LineCursor;
import org.tanfit.formats.text.Numbers;
import org.tanfit.formats.text.Source;
import org.tanfit.formats.text.Texts;
import org.tanfit.input.InputException;

/** Reads some columns from the rows below a header, and accounts for every line that it leaves out. */
final class RowReader {
    private final LocatedTable table;
    private final int[] columns;
    private final ParsedContent reading;
    private final LineCursor lines;
    private final DecimalNotation decimals;
    private final SkippedRows skipped;
    private final NumericRows rows;

    /** Lines of text that are a footer unless more rows follow. */
    private final List<Header.Above> texts = new ArrayList<>();

    private int textLines;
    private int damaged;

    RowReader(LocatedTable table, int[] columns, Source source, ParsedContent reading) {
        this.table = table;
        this.columns = columns;
        this.reading = reading;
        lines = table.header().end().copy();
        decimals = DecimalNotation.of(lines, table.run().separator(), columns);
        skipped = new SkippedRows(reading);
        rows = new NumericRows(columns.length, source::place);
    }

    /** Reads the rows. If {@code strict}, one that cannot be read is a fault and is not skipped. */
    NumericRows read(boolean strict) {
        double[] numbers = new double[columns.length];
        try {
            String line = Separator.nextLine(lines);
            while (line != null && take(line, numbers)) {
                line = Separator.nextLine(lines);
            }
        } catch (InputException e) {
            throw e.at(lines.place());
        }
        while (!texts.isEmpty() && table.run().isBlanked(texts.get(0).text())) {
            skipText(texts.remove(0));
        }
        if (strict || rows.size() == 0 || damaged > rows.size()) {
            skipped.refuse(
                    strict
                            ? "; give a number in every cell"
                            : ", and most rows are like it; correct them, or choose other columns with --columns");
        }
        if (rows.size() == 0) {
            throw new InputException(table.place(), "there are no rows of numbers in these columns; add some");
        }
        skipped.finish();
        if (!decimals.thousands().isEmpty()) {
            reading.warn(table.place(), decimals.thousands());
        }
        reading.note(Texts.count(rows.size(), "row")
                + (table.run().width() > 1
                        ? ", separated by " + table.run().separator().label()
                        : "") + ", with a " + decimals.label());
        if (!texts.isEmpty()) {
            reading.note("the text from line " + texts.get(0).cursor().number() + " on is a footer");
        }
        return rows;
    }

    /** Takes one line, and returns whether the table goes on. */
    private boolean take(String line, double[] numbers) {
        List<String> cells =
                Separator.isComment(line) ? List.of() : table.run().separator().row(line);
        int found = 0;
        for (int column : columns) {
            found += column < cells.size() && isValue(cells.get(column)) ? 1 : 0;
        }
        if (found == 0 || (found < columns.length && isProse(cells))) {
            return takeText(line);
        }
        if (!texts.isEmpty() && !settleTexts()) {
            return false;
        }
        String fault = shapeFault(cells);
        for (int k = 0; k < columns.length && fault.isEmpty(); k++) {
            String cell = columns[k] < cells.size() ? cells.get(columns[k]) : "";
            numbers[k] = decimals.parse(cell);
            if (Double.isNaN(numbers[k])) {
                fault = "column " + (columns[k] + 1)
                        + (cell.isEmpty() ? " is empty" : " has " + Texts.quote(cell) + ", which is not a number");
            }
        }
        if (fault.isEmpty()) {
            rows.add(numbers, lines.number(), rows.size() + damaged);
        } else {
            skip(lines.place(), fault);
        }
        return true;
    }

    /** Looks no further than it must: nearly every cell starts and ends with a digit. */
    private static boolean isValue(String cell) {
        if (cell.isEmpty()) {
            return false;
        }
        boolean digits = Character.isDigit(cell.charAt(cell.length() - 1)) && !Character.isLetter(cell.charAt(0));
        return digits || DecimalNotation.isNumber(cell) || Numbers.isNotFinite(cell);
    }

    /** Such as {@code Points: 41} in a table with spaces. */
    private boolean isProse(List<String> cells) {
        return cells.size() < table.run().width()
                && cells.get(0).matches("\\p{L}.*")
                && !Numbers.isNotFinite(cells.get(0));
    }

    /** A row that lacks a cell or has one too many may have its numbers in the wrong columns. */
    private String shapeFault(List<String> cells) {
        int usual = table.run().width();
        boolean spaces = table.run().separator() == Separator.SPACE;
        int most = spaces ? usual : Math.max(usual, table.header().headings().size());
        if (cells.size() >= usual && (cells.size() <= most || NumericBlock.width(cells) <= most)) {
            return "";
        }
        return "it has " + Texts.count(cells.size() < usual ? cells.size() : NumericBlock.width(cells), "cell")
                + " where other rows have " + usual;
    }

    private boolean takeText(String line) {
        Limits.require(++textLines, Limits.TEXT_LINES, "lines that are not data", "save the table alone");
        texts.add(new Header.Above(line, lines.copy()));
        return true;
    }

    /** Accounts for the text that stands before a row; returns false if it is the header of another table. */
    private boolean settleTexts() {
        List<String> own = table.header().lines().stream().map(Separator::trim).toList();
        boolean repeated = false;
        for (Header.Above text : texts) {
            if (own.contains(Separator.trim(text.text()))) {
                repeated = true;
            } else if (rows.size() > 0 && isOtherHeader(text.text(), repeated)) {
                reading.warn(
                        text.cursor().place(),
                        "another table starts here and is not read; save it as a file of its own");
                texts.clear();
                return false;
            }
        }
        if (repeated) {
            reading.warn(
                    texts.get(0).cursor().place(),
                    "the header comes again; the rows below it are read as more of the same data");
        } else {
            texts.stream().filter(text -> isLostRow(text.text())).forEach(this::skipText);
        }
        texts.clear();
        return true;
    }

    private boolean isOtherHeader(String line, boolean afterOwn) {
        return (afterOwn && StatedUnits.isUnitRow(line)) || Header.isOne(line, table.run());
    }

    /** Text between the header and the first row is part of the header, unless it has the shape of a row. */
    private boolean isLostRow(String line) {
        if (Separator.isComment(line) || line.matches("[-=_+|:\\s]*[-=_]{3}[-=_+|:\\s]*")) {
            return false;
        }
        if (rows.size() > 0) {
            return true;
        }
        List<String> cells = table.run().separator().row(line);
        return cells.size() >= Math.max(2, table.run().width())
                && !cells.get(0).isEmpty()
                && !StatedUnits.isUnitRow(line);
    }

    private void skipText(Header.Above text) {
        skip(text.cursor().place(), Texts.quote(text.text().strip()) + " has no numbers to read");
    }

    private void skip(String place, String cause) {
        Limits.require(++damaged, Limits.TEXT_LINES, "rows that cannot be read", "save the table alone");
        skipped.add(place, cause);
    }
}
