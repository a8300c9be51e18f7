package org.tanfit.formats.results;

import de.siegmar.fastcsv.writer.CsvWriter;
import de.siegmar.fastcsv.writer.LineDelimiter;
import java.io.IOException;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.regex.Pattern;

/** Writes rows that a spreadsheet can open: text never becomes a formula, and numbers stay numbers. */
public final class Csv {
    private static final Pattern FORMULA = Pattern.compile("[\t\r\n]|\\s*[=+@-]");

    private Csv() {}

    /** One row with its line break. A number that is not finite is an empty cell. */
    public static String row(List<?> cells) {
        StringWriter text = new StringWriter();
        try (CsvWriter csv = CsvWriter.builder()
                .lineDelimiter(LineDelimiter.LF)
                .bufferSize(0)
                .build(text)) {
            csv.writeRecord(cells.stream().map(Csv::cell).toList());
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return text.toString();
    }

    private static String cell(Object value) {
        String text = value.toString();
        if (value instanceof Number number) {
            return Double.isFinite(number.doubleValue()) ? text.replace('E', 'e') : "";
        }
        return FORMULA.matcher(text).lookingAt() ? "'" + text : text;
    }
}
