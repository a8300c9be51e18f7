package org.tanfit.formats.table;

import java.util.Arrays;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.tanfit.formats.text.LineCursor;
import org.tanfit.formats.text.Numbers;
import org.tanfit.formats.text.Texts;
import org.tanfit.input.InputException;

/** The numbers of one table, which all have a decimal point or all a decimal comma, and may group thousands. */
final class DecimalNotation {
    /** Such as {@code 1,234}, whose mark may be decimal or group thousands. */
    private static final Pattern AMBIGUOUS = Pattern.compile("[-+\u2212]?[1-9]\\d{0,2}[.,]\\d{3}");

    private static final Pattern GROUPED = Pattern.compile(
            "[-+\u2212]?[1-9]\\d{0,2}([.,' \u00a0\u202f\u2009\u2019])\\d{3}(?:\\1\\d{3}){0,5}(?:(?!\\1)([.,])\\d++)?");

    /** Longer than any real number with grouped thousands; spares the pattern on long text. */
    private static final int LONGEST_GROUPED = 40;

    /** No shorter cell has a group of thousands. */
    private static final int SHORTEST_GROUPED = "1,000".length();

    private final char mark;
    private String thousands = "";

    private DecimalNotation(char mark) {
        this.mark = mark;
    }

    /** Finds the decimal mark from the first cell of these columns, below the cursor, that leaves no doubt. Only a {@code sparse} table has rows with numbers in just some of them. */
    static DecimalNotation of(LineCursor start, Separator separator, int[] columns, boolean sparse) {
        LineCursor lines = start.copy();
        InputException ambiguity = null;
        for (String line = Separator.nextLine(lines); line != null; line = Separator.nextLine(lines)) {
            List<String> cells = Separator.isComment(line) ? List.of() : separator.row(line);
            int[] filled = Arrays.stream(columns)
                    .filter(j -> j < cells.size() && isNumber(cells.get(j)))
                    .toArray();
            if (filled.length < columns.length && !(sparse && isRow(cells))) {
                continue;
            }
            for (int j : filled) {
                String cell = cells.get(j);
                char shown = provenMark(cell);
                if (shown != 0) {
                    return new DecimalNotation(shown);
                }
                if (ambiguity == null && cell.indexOf(',') >= 0) {
                    ambiguity = lines.fault("the comma in " + Texts.quote(cell) + " may be decimal or mark thousands;"
                            + " save the numbers with decimal points and no thousands separators");
                }
            }
        }
        if (ambiguity != null && separator != Separator.SEMICOLON) {
            throw ambiguity;
        }
        return new DecimalNotation(ambiguity == null ? '.' : ',');
    }

    /** The decimal mark that the cell proves, or 0 if it proves none. */
    private static char provenMark(String cell) {
        if ((cell.indexOf('.') < 0 && cell.indexOf(',') < 0)
                || AMBIGUOUS.matcher(cell).matches()) {
            return 0;
        }
        Matcher grouped = GROUPED.matcher(cell);
        if (grouped.matches() && grouped.group(2) == null) {
            return grouped.group(1).equals(".") ? ',' : '.';
        }
        return cell.lastIndexOf(',') > cell.lastIndexOf('.') ? ',' : '.';
    }

    /** Whether the cell is a number with either mark. */
    static boolean isNumber(String cell) {
        return Numbers.isNumber(cell, '.')
                || Numbers.isNumber(cell, ',')
                || (cell.length() >= SHORTEST_GROUPED
                        && cell.length() < LONGEST_GROUPED
                        && Character.isDigit(cell.charAt(cell.length() - 1))
                        && GROUPED.matcher(cell).matches());
    }

    /**
     * The cell's value, or NaN if it is no number.
     *
     * @throws InputException if it is not finite, or has the other decimal mark
     */
    double parse(String cell) {
        double value = Numbers.parse(cell, mark);
        if (Double.isFinite(value)) {
            return value;
        }
        if (Double.isInfinite(value) || Numbers.isNotFinite(cell)) {
            throw new InputException(Texts.quote(cell) + " is not finite; correct or remove this row");
        }
        Matcher grouped = GROUPED.matcher(cell);
        if (grouped.matches() && grouped.group(1).charAt(0) != mark) {
            value = Numbers.parse(cell.replace(grouped.group(1), ""), mark);
            if (thousands.isEmpty() && AMBIGUOUS.matcher(cell).matches()) {
                thousands = Texts.quote(cell) + " is read as " + Numbers.format(value) + ", since other numbers have a "
                        + label();
            }
        }
        if (Double.isNaN(value) && isNumber(cell)) {
            throw new InputException(
                    "other numbers have a " + label() + " and " + Texts.quote(cell) + " does not; write all alike");
        }
        return value;
    }

    String label() {
        return mark == '.' ? "decimal point" : "decimal comma";
    }

    /** A warning about the first ambiguous number whose mark was taken to group thousands, or empty. */
    String thousandsWarning() {
        return thousands;
    }

    /** Whether the cells hold two numbers, or one and nothing else. */
    static boolean isRow(List<String> cells) {
        int numbers = 0;
        int words = 0;
        for (String cell : cells) {
            if (isNumber(cell) && ++numbers == 2) {
                return true;
            }
            words += cell.isEmpty() ? 0 : 1;
        }
        return numbers == 1 && words == 1;
    }
}
