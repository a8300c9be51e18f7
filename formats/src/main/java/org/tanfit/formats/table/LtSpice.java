package org.tanfit.formats.table;

import java.util.List;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.tanfit.formats.text.LineCursor;
import org.tanfit.formats.text.Numbers;
import org.tanfit.formats.text.Source;
import org.tanfit.formats.text.Texts;
import org.tanfit.input.InputException;
import org.tanfit.linalg.Complex;

/** Reads an AC analysis that LTspice exported as text: hertz, and cells such as {@code (-3dB,45°)} or {@code re,im}. */
public final class LtSpice {
    private static final Pattern HEADER = Pattern.compile("(?i)freq\\.\t\\S.*");
    private static final Pattern POLAR = Pattern.compile("(?i)\\(([^,]+)dB,([-+.\\de]++)[^\\d)]{0,2}\\)");
    private static final Pattern CARTESIAN = Pattern.compile("([-+]?\\d\\.\\d++e[-+]\\d++),([^,]++)");

    private LtSpice() {}

    /** Whether the file has the header and the cells of such an export. */
    public static boolean recognises(Source source) {
        LineCursor lines = source.lines();
        if (!lines.next() || !HEADER.matcher(lines.text()).matches()) {
            return false;
        }
        String row = Objects.requireNonNullElse(Separator.nextLine(lines), "");
        List<String> cells = Separator.TAB.split(row);
        return row.startsWith("Step Information")
                || (cells.size() > 1
                        && (POLAR.matcher(cells.get(1)).matches()
                                || CARTESIAN.matcher(cells.get(1)).matches()));
    }

    /** Reads the file; each trace is an output, and each step a sweep. */
    public static void read(Source source, ParsedContent parsed) {
        LineCursor lines = source.lines();
        List<String> names = cells(Objects.requireNonNull(Separator.nextLine(lines)));
        var response = new ResponseBuilder();
        int steps = 0;
        try {
            for (String line = Separator.nextLine(lines); line != null; line = Separator.nextLine(lines)) {
                if (line.startsWith("Step Information")) {
                    response.section(++steps);
                    continue;
                }
                List<String> cells = cells(line);
                if (cells.size() != names.size()) {
                    throw new InputException("this row has " + Texts.count(cells.size(), "cell")
                            + " and the header has " + names.size() + "; correct or remove it");
                }
                for (int j = 1; j < cells.size(); j++) {
                    response.add(
                            ResponseBuilder.atHertz(Numbers.finite(cells.get(0)), j - 1, 0),
                            value(cells.get(j)),
                            lines.number());
                }
            }
        } catch (InputException e) {
            throw e.at(lines.place());
        }
        parsed.note("format: LTspice, with frequencies in Hz");
        for (int j = 1; j < names.size(); j++) {
            parsed.note("output " + j + ": " + Texts.quote(names.get(j)));
        }
        response.finish(parsed);
    }

    private static List<String> cells(String line) {
        return Separator.TAB.split(line.strip());
    }

    private static Complex value(String cell) {
        Matcher polar = POLAR.matcher(cell);
        if (polar.matches()) {
            return ResponseBuilder.value(
                    Role.MAG_DB, Numbers.finite(polar.group(1)), Role.PHASE_DEG, Numbers.finite(polar.group(2)));
        }
        Matcher parts = CARTESIAN.matcher(cell);
        if (!parts.matches()) {
            throw new InputException(Texts.quote(cell) + " is not a complex number; correct or remove this row");
        }
        return new Complex(Numbers.finite(parts.group(1)), Numbers.finite(parts.group(2)));
    }
}
