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
    /** Either a fraction or thousands. */
    private static final Pattern DOUBTFUL = Pattern.compile("[-+\u2212]?[1-9]\\d{0,2}[.,]\\d{3}");

    private static final Pattern GROUPED = Pattern.compile(
            "[-+\u2212]?[1-9]\\d{0,2}([.,' \u00a0\u202f\u2009\u2019])\\d{3}(?:\\1\\d{3}){0,5}(?:(?!\\1)([.,])\\d++)?");

    private static final int LONGEST_GROUPED = 40;

    private final char mark;
    private String thousands = "";

    private DecimalNotation(char mark) {
        this.mark = mark;
    }

    /** Finds the decimal mark from the first cell of these columns, below the cursor, that leaves no doubt. */
    static DecimalNotation of(LineCursor start, Separator separator, int[] columns) {
        LineCursor lines = start.copy();
        InputException doubt = null;
        for (String line = Separator.nextLine(lines); line != null; line = Separator.nextLine(lines)) {
            List<String> cells = Separator.isComment(line) ? List.of() : separator.row(line);
            if (!Arrays.stream(columns).allMatch(j -> j < cells.size() && isNumber(cells.get(j)))) {
                continue;
            }
            for (int j : columns) {
                String cell = cells.get(j);
                char shown = shownMark(cell);
                if (shown != 0) {
                    return new DecimalNotation(shown);
                }
                if (doubt == null && cell.indexOf(',') >= 0) {
                    doubt = lines.fault("the comma in " + Texts.quote(cell) + " may be decimal or mark thousands;"
                            + " save the numbers with decimal points and no thousands separators");
                }
            }
        }
        if (doubt != null && separator != Separator.SEMICOLON) {
            throw doubt;
        }
        return new DecimalNotation(doubt == null ? '.' : ',');
    }

    private static char shownMark(String cell) {
        if ((cell.indexOf('.') < 0 && cell.indexOf(',') < 0)
                || DOUBTFUL.matcher(cell).matches()) {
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
                || (cell.length() > 4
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
            if (thousands.isEmpty() && DOUBTFUL.matcher(cell).matches()) {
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

    /** Tells of the first number whose separator was taken for thousands on the evidence of others, if any. */
    String thousands() {
        return thousands;
    }
}
