package org.tanfit.formats.instrument;

import java.util.regex.Pattern;
import org.tanfit.formats.table.ParsedContent;
import org.tanfit.formats.table.ResponseBuilder;
import org.tanfit.formats.text.Limits;
import org.tanfit.formats.text.LineCursor;
import org.tanfit.formats.text.Numbers;
import org.tanfit.formats.text.Source;
import org.tanfit.formats.text.Texts;
import org.tanfit.input.InputException;
import org.tanfit.linalg.Complex;

/**
 * Reads IviumSoft's data files (.idf) and sets of them (.ids). Among settings and stray binary bytes, each
 * {@code primary_data} is followed by its numbers of columns and rows, and by rows of Re Z, Im Z and hertz.
 */
public final class Ivium {
    private static final String TABLE = "primary_data";
    private static final String METHOD = "method=";
    private static final int COLUMNS = 3;

    /** The settings before the first table are some kilobytes. */
    private static final int BYTES_SEARCHED = 200_000;

    private static final Pattern START = Pattern.compile("(?i)" + TABLE + "[\\s\\p{Cntrl}]++\\d[\\s\\p{Cntrl}]++\\d");
    private static final Pattern CONTROL = Pattern.compile("[\\p{Cntrl}&&[^\\t]]");

    private Ivium() {}

    /** Whether the file has such a table. */
    public static boolean recognises(Source source) {
        return START.matcher(source.head(BYTES_SEARCHED)).find();
    }

    /** Reads the file; each spectrum is a sweep. */
    public static void read(Source source, ParsedContent parsed) {
        LineCursor lines = source.mixedLines();
        var response = new ResponseBuilder();
        String method = "";
        int tables = 0;
        int others = 0;
        try {
            while (lines.next()) {
                String line = Texts.lower(text(lines));
                if (line.startsWith(METHOD)) {
                    method = text(lines).substring(METHOD.length());
                } else if (line.endsWith(TABLE) && Texts.lower(method).contains("impedance")) {
                    response.section(tables++);
                    readTable(lines, response);
                } else if (line.endsWith(TABLE)) {
                    others++;
                }
            }
        } catch (InputException e) {
            throw e.at(lines.place());
        }
        if (response.size() == 0) {
            throw new InputException("this Ivium file holds no impedance"
                    + (tables > 0 ? "" : ", as its method is " + Texts.quote(method))
                    + "; export the spectrum from IviumSoft as a table");
        }
        parsed.note("format: Ivium, with Re Z and Im Z in ohms and frequencies in Hz");
        if (others > 0) {
            parsed.remark("not read: " + Texts.count(others, "table") + " of other methods");
        }
        response.finish(parsed);
    }

    private static void readTable(LineCursor lines, ResponseBuilder response) {
        if (Numbers.finite(next(lines)) != COLUMNS) {
            throw new InputException("an impedance has 3 columns here; export it from IviumSoft as a table");
        }
        int rows = Numbers.whole(Numbers.finite(next(lines)), "the number of rows", 0, Limits.RESPONSE_ROWS);
        for (int i = 0; i < rows; i++) {
            String[] cells = next(lines).replace(',', '.').split("\\s++", 0);
            if (cells.length != COLUMNS) {
                throw new InputException("this is not row " + (i + 1) + " of the " + rows
                        + " that are announced; the file may be cut short");
            }
            response.add(
                    ResponseBuilder.atHertz(Numbers.finite(cells[2]), 0, 0),
                    new Complex(Numbers.finite(cells[0]), Numbers.finite(cells[1])),
                    lines.number());
        }
    }

    private static String text(LineCursor lines) {
        return CONTROL.matcher(lines.text()).replaceAll("").strip();
    }

    /** The next line with content, or empty at the end. */
    private static String next(LineCursor lines) {
        while (lines.next()) {
            if (!text(lines).isEmpty()) {
                return text(lines);
            }
        }
        return "";
    }
}
