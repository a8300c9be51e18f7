package org.tanfit.formats.table;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.tanfit.formats.table.Unit.Kind;
import org.tanfit.formats.text.Numbers;
import org.tanfit.formats.text.Texts;
import org.tanfit.input.InputException;

/** Units that are stated above a table, as in {@code # frequency in kHz} or {@code Units: Hz, kOhm, deg}. */
public final class StatedUnits {
    /** A longer line is no remark on units; the limit also bounds the time of the patterns. */
    private static final int LONGEST_LINE = 500;

    /** The words of a setting, whose unit need not be that of the column. */
    private static final Pattern SETTING = Pattern.compile(
            "(?i)(?<![\\p{L}\\d])\\d|\\b(?:start|stop|init|final|min(?!\\b)|max|low|high|cent|span|step|sampl|rate|resol|band|delay|dur|quiet|settl|ref|range|guess|estim"
                    + "|level|power|atten|noise|shunt|resistor|load|excit|stimul)");

    private static final Pattern LIST = Pattern.compile("(?i)\\W*+(?:(?:data|column) )?units?\\b.*");
    private static final Pattern NUMBER_CELL = Pattern.compile("[,;\t]\\s*+[-+]?\\d");
    private static final Pattern CLAUSE_END = Pattern.compile("[,;]|\\. | and ");
    private static final Pattern COLUMN = Pattern.compile("(?i)col(?:umn)?\\.? ?\\d++");
    private static final Pattern BETWEEN_WORDS = Pattern.compile("[^\\p{L}\\d\u00b0]++");

    private final List<Unit> units = new ArrayList<>();

    StatedUnits(List<String> lines) {
        for (String line : lines) {
            if (line.length() <= LONGEST_LINE) {
                read(HeadingParser.normalise(line));
            }
        }
    }

    /** The factor from a unit of frequency to hertz, or from one of time to seconds; 1 for any other text. */
    public static double toHertzOrSeconds(String text) {
        Unit unit = Unit.of(HeadingParser.normalise(text).replaceAll("[()\\[\\]]", ""), text);
        if (Double.isNaN(unit.factor())) {
            throw new InputException("the unit " + Texts.quote(text) + " may be milli or mega; write mHz or MHz");
        }
        return unit.kind() == Kind.ANGULAR
                ? unit.factor() / Numbers.RADIANS_PER_CYCLE
                : unit.kind() == Kind.HERTZ || unit.kind() == Kind.SECOND ? unit.factor() : 1;
    }

    /** Whether the line is nothing but units. */
    static boolean isUnitRow(String line) {
        List<String> words = words(HeadingParser.normalise(line));
        return !words.isEmpty()
                && words.stream().allMatch(word -> Unit.known(word, line).isStated());
    }

    private void read(String line) {
        boolean listed = isUnitRow(line) || LIST.matcher(line).matches();
        boolean numbered = NUMBER_CELL.matcher(line).find();
        for (String clause : CLAUSE_END.split(line, 0)) {
            if (SETTING.matcher(COLUMN.matcher(clause).replaceAll("")).find()) {
                continue;
            }
            List<String> words = words(clause);
            for (int i = 0; i < words.size(); i++) {
                Unit unit = Unit.known(words.get(i), line);
                if (!unit.isStated()) {
                    continue;
                }
                boolean introduced = i > 0 && words.get(i - 1).matches("(?i)in|units?");
                boolean named = i > 0 && i == words.size() - 1 && !numbered && isQuantity(words.get(i - 1));
                if (listed || introduced || named) {
                    units.add(unit);
                }
            }
        }
    }

    private static boolean isQuantity(String word) {
        return HeadingParser.parse(word).family() != Role.NONE;
    }

    private static List<String> words(String text) {
        return Stream.of(BETWEEN_WORDS.split(text, 0))
                .filter(word -> !word.isEmpty())
                .toList();
    }

    /** The heading with the unit that is stated for its kind of column, if it has none of its own. */
    Heading complete(Heading heading) {
        if (heading.unit().isStated()) {
            return heading;
        }
        List<Unit> fitting = units.stream().filter(unit -> fits(heading, unit)).toList();
        if (fitting.isEmpty()) {
            return heading;
        }
        if (fitting.stream().allMatch(fitting.get(0)::isEquivalent)) {
            return heading.in(fitting.get(0));
        }
        return heading.ambiguous("is given several units by the lines above it");
    }

    private static boolean fits(Heading heading, Unit unit) {
        return switch (heading.family()) {
            case FREQ_HZ, PHASE_DEG, T -> heading.accepts(unit);
            case MAG -> unit.kind() == Kind.OHM || unit.kind() == Kind.DECIBEL;
            case RE, IM -> unit.kind() == Kind.OHM;
            default -> false;
        };
    }
}
