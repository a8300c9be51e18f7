package org.tanfit.formats.table;

import java.util.BitSet;
import java.util.List;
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

    private static final Pattern GAMRY_OBJECT = Pattern.compile(
            "(?i)[\"\\s]*+(?:explain|\\p{L}\\w*+\\W++(?:table|toggle|label|i?quant|selector|notes|poten|twoparam)\\b)");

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

    /** A cursor that sees the impedance, and not the other tables of the export. */
    LineCursor start(Source source) {
        return switch (this) {
            case GAMRY -> gamryCurves(source);
            case BIOLOGIC -> biologicHeader(source);
            default -> source.lines();
        };
    }

    /** The tables called ZCURVE. Each ends at the next object, such as the mark of a run that was stopped. */
    private static LineCursor gamryCurves(Source source) {
        var kept = new BitSet();
        boolean inside = false;
        for (LineCursor lines = source.lines(); lines.next(); ) {
            boolean starts = Texts.lower(lines.text()).matches("[\"\\s]*+zcurve.*");
            inside = starts || (inside && !GAMRY_OBJECT.matcher(lines.text()).lookingAt());
            kept.set(lines.number(), inside && !starts);
        }
        return kept.isEmpty() ? source.lines() : source.lines().only(kept);
    }

    /** The settings of a technique with several steps, such as Modulo Bat, look like tables. */
    private static LineCursor biologicHeader(Source source) {
        LineCursor before = source.lines();
        for (LineCursor lines = source.lines(); lines.next(); before = lines.copy()) {
            if (Texts.lower(lines.text()).contains("freq/hz")) {
                return before;
            }
        }
        return source.lines();
    }

    /** Whether a row at zero frequency belongs to another technique, whatever else it holds. */
    boolean idlesAtZero() {
        return this == BIOLOGIC;
    }

    /** Tells what else the export holds. */
    void remark(Source source, List<Heading> headings, List<ColumnBinding> bindings, ParsedContent parsed) {
        List<String> names = headings.stream()
                .map(h -> Texts.lower(h.text()).replaceFirst("\\W.*", ""))
                .toList();
        int re = names.indexOf("zrealdrcor");
        int im = names.indexOf("zimagdrcor");
        if (re >= 0
                && im >= 0
                && bindings.stream()
                        .noneMatch(b -> names.size() > b.column()
                                && names.get(b.column()).endsWith("drcor"))) {
            parsed.remark("the impedance is read without drift correction; for the corrected one, give --columns re="
                    + (re + 1) + ",im=" + (im + 1));
        }
        for (LineCursor lines = source.lines(); this == GAMRY && lines.next(); ) {
            if (lines.text().matches("(?i)\\W*+experimentaborted\\W++toggle\\W++t\\b.*")) {
                parsed.note("the run was stopped before its end");
            }
        }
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
