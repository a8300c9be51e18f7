package org.tanfit.formats.table;

import java.util.Objects;
import java.util.OptionalInt;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.tanfit.formats.text.LineCursor;
import org.tanfit.formats.text.Source;
import org.tanfit.formats.text.Texts;

/**
 * The exports that are known by their first lines. They are tables with headers, so each adds only what its header
 * leaves unsaid.
 */
enum Instrument {
    ZPLOT("ZPlot", "\"?(zplot|zview).*", "freq_hz=1,re=5,im=6"),
    AUTOLAB("Autolab (Z60W)", "\"?z60w.*", "freq_hz=1,re=5,im=6"),
    GAMRY("Gamry", "explain\\W*", ""),
    BIOLOGIC("BioLogic", "(ec|bt)-lab ascii.*", ""),
    NONE("table", "", "");

    private static final Pattern POINTS = Pattern.compile("(?i)\\s*+(?:data points:\\s*+)?(\\d{1,7})\\s*+");

    private final String label;
    private final String signature;
    private final String columns;

    Instrument(String label, String signature, String columns) {
        this.label = label;
        this.signature = signature;
        this.columns = columns;
    }

    static Instrument of(Source source) {
        String first = Texts.lower(Objects.requireNonNullElse(Separator.nextLine(source.lines()), "")
                .strip());
        return Stream.of(values())
                .filter(kind -> first.matches(kind.signature))
                .findFirst()
                .orElse(NONE);
    }

    String label() {
        return label;
    }

    /** The fixed order of the columns, for an export that has lost its header. */
    ColumnMapping fixedColumns() {
        return ColumnMapping.parse(columns);
    }

    /** A cursor before the impedance table: a Gamry file may have others before it. */
    LineCursor start(Source source) {
        if (this != GAMRY) {
            return source.lines();
        }
        LineCursor lines = source.lines();
        while (lines.next()) {
            if (Texts.lower(lines.text()).matches("\"?zcurve.*")) {
                return lines;
            }
        }
        return source.lines();
    }

    /** The number of rows that the preamble announces. */
    OptionalInt announcedRows(Source source, LocatedTable table) {
        OptionalInt count = OptionalInt.empty();
        LineCursor lines = source.lines();
        while (!columns.isEmpty() && lines.number() < table.header().end().number() && lines.next()) {
            Matcher m = POINTS.matcher(lines.text());
            count = m.matches() ? OptionalInt.of(Integer.parseInt(m.group(1))) : count;
        }
        return count;
    }
}
