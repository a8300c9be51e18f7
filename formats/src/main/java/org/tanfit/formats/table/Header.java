package org.tanfit.formats.table;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import org.tanfit.formats.text.LineCursor;

/**
 * The headings of a table's columns.
 *
 * @param headings as many as the header has names; none if there is no header
 * @param end a cursor on the header's last line, or on the line before the first row
 * @param lines the lines that make up the header
 */
record Header(List<Heading> headings, LineCursor end, List<String> lines) {
    /** A line above a table, with a cursor on it. */
    record Above(String text, LineCursor cursor) {}

    private static final int LINES_TRIED = 8;
    private static final int UNIT_ROWS = 2;
    private static final int MOST_COLUMNS = 5000;
    private static final Pattern LEAD = Pattern.compile(
            "(?i)^ *+(?:[#%!]++|//)?+ *+(?:(?:definition|columns?|fields|format|variables) *+[:=] *+)?");

    /** The nearest line that is a whole header, or else the best one, with the units in the lines below it. */
    static Header find(List<Above> above, NumericBlock run, ColumnMapping columns) {
        Header best = new Header(List.of(), run.start(), List.of());
        for (int i = above.size() - 1; i >= Math.max(0, above.size() - LINES_TRIED); i--) {
            Header header = at(above, i, run);
            if (header.isWhole(columns)) {
                return header;
            }
            boolean plainNames = i == above.size() - 1 && header.headings.size() >= run.width();
            if (plainNames || header.score(columns) > best.score(columns)) {
                best = header;
            }
        }
        return best;
    }

    private static Header at(List<Above> above, int index, NumericBlock run) {
        List<String> names = names(above.get(index).text(), run);
        var header = new Header(
                parse(names),
                above.get(index).cursor(),
                List.of(above.get(index).text()));
        for (int i = index + 1; i <= index + UNIT_ROWS && i < above.size(); i++) {
            List<String> below = names(above.get(i).text(), run);
            boolean filler = below.stream().distinct().count() == 1
                    && !StatedUnits.isUnitRow(above.get(i).text());
            if (filler || below.size() < run.width() || names.size() < run.width()) {
                continue;
            }
            List<String> merged = new ArrayList<>(names);
            for (int j = 0; j < Math.min(below.size(), names.size()); j++) {
                merged.set(j, merge(names.get(j), below.get(j)));
            }
            List<String> lines =
                    above.subList(index, i + 1).stream().map(Above::text).toList();
            var longer = new Header(parse(merged), above.get(i).cursor(), lines);
            if (longer.score(ColumnMapping.UNSAID) > header.score(ColumnMapping.UNSAID)
                    || StatedUnits.isUnitRow(above.get(i).text())) {
                header = longer;
                names = merged;
            }
        }
        return header;
    }

    private static List<Heading> parse(List<String> names) {
        return names.size() > MOST_COLUMNS
                ? List.of()
                : names.stream().map(HeadingParser::parse).toList();
    }

    private static String merge(String name, String below) {
        if (below.matches("[-#\\[\\]()1 ]*+") || name.isEmpty()) {
            return name.isEmpty() ? below : name;
        }
        boolean word = HeadingParser.parse("x " + below).family() != Role.NONE && !StatedUnits.isUnitRow(below);
        return word || below.matches("[(\\[/].*") ? name + " " + below : name + " (" + below + ")";
    }

    /** The line's cells, split in a way that gives one for each column if there is such a way. */
    private static List<String> names(String line, NumericBlock run) {
        if (run.width() > MOST_COLUMNS) {
            return List.of();
        }
        String text = LEAD.matcher(line).replaceFirst("");
        List<String> own = run.separator().split(text);
        if (run.separator() != Separator.SPACE && own.size() >= run.width()) {
            return run.align(own);
        }
        List<List<String>> ways = new ArrayList<>();
        for (Separator separator : List.of(Separator.TAB, Separator.SEMICOLON, Separator.COMMA)) {
            ways.add(separator.split(text));
        }
        ways.add(List.of(text.strip().split("\\s{2,}+|\t", -1)));
        ways.add(withUnits(Separator.SPACE.split(text)));
        ways.add(Separator.SPACE.split(text));
        ways.add(withUnits(Separator.SPACE.split(line)));
        for (List<String> way : ways) {
            List<String> filled = way.stream().filter(name -> !name.isEmpty()).toList();
            if (filled.size() == run.filled()) {
                return run.align(filled);
            }
        }
        // Too few names are kept, so that the message can say so.
        List<String> words = run.separator() == Separator.SPACE ? withUnits(own) : own;
        return words.size() < run.width() ? words : List.of();
    }

    /** Joins to each name the unit that follows it after a space, and a minus to the name that it precedes. */
    private static List<String> withUnits(List<String> words) {
        List<String> names = new ArrayList<>();
        for (String word : words) {
            String last = names.isEmpty() ? "" : names.get(names.size() - 1);
            boolean open = last.endsWith("/")
                    || last.equals("-")
                    || last.endsWith(" in")
                    || last.lastIndexOf('(') > last.lastIndexOf(')')
                    || last.lastIndexOf('[') > last.lastIndexOf(']');
            boolean unit = word.equals("in")
                    || (!word.isEmpty() && "([/".indexOf(word.charAt(0)) >= 0)
                    || (word.length() > 1 && StatedUnits.isUnitRow(word) && !StatedUnits.isUnitRow(last));
            if (!last.isEmpty() && last.length() < 100 && (open || unit)) {
                names.set(names.size() - 1, last + " " + word);
            } else {
                names.add(word);
            }
        }
        return names;
    }

    int score(ColumnMapping columns) {
        int named = (int) columns.named().stream()
                .filter(c -> c.find(headings).length > 0)
                .count();
        int known = headings.stream().mapToInt(Heading::score).sum();
        boolean telling = has(Role.FREQ_HZ)
                || headings.stream().filter(h -> h.score() > 0).count() > 1;
        return 10 * named + (telling ? known : 0);
    }

    /** Whether this names all that a response or a record needs, or all the headings that the user names. */
    boolean isWhole(ColumnMapping columns) {
        if (!columns.named().isEmpty()) {
            return columns.named().stream().allMatch(choice -> choice.find(headings).length > 0);
        }
        return has(Role.FREQ_HZ)
                ? (has(Role.RE) && has(Role.IM)) || (has(Role.MAG) && has(Role.PHASE_DEG))
                : (has(Role.U) || has(Role.INPUT)) && (has(Role.Y) || has(Role.OUTPUT));
    }

    boolean has(Role family) {
        return headings.stream().anyMatch(heading -> heading.family() == family);
    }

    /** Whether a line among the rows starts another table: it names columns, in other words than this header. */
    static boolean isOne(String line, NumericBlock run) {
        List<String> names = names(line, run);
        var header = new Header(parse(names), run.start(), List.of());
        if (header.headings.stream().filter(heading -> heading.score() > 0).count() > 1) {
            return true;
        }
        List<String> cells = run.separator().split(line);
        return !Separator.isComment(line)
                && run.separator() != Separator.SPACE
                && cells.stream()
                                .filter(cell -> cell.matches("\\p{L}.*"))
                                .distinct()
                                .count()
                        >= Math.max(3, run.filled());
    }
}
