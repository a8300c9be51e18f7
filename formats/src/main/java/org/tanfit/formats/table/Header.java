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
    /** A line that is no row of numbers, with a cursor on it. */
    record TextLine(String text, LineCursor cursor) {}

    /** A header stands close above its rows, with at most units, rules and comments between. */
    private static final int LINES_TRIED = 8;

    /** Below the names there may be one row with the rest of them, and one with units. */
    private static final int UNIT_ROWS = 2;

    /** A wider table is a matrix, and parsing its first line as headings would be slow. */
    private static final int MOST_COLUMNS = 5000;

    /** A heading that {@code --columns} names outweighs three that are merely understood. */
    private static final int NAMED_SCORE = 10;

    /** Stops a bracket that is never closed from joining the whole line into one name. */
    private static final int LONGEST_JOINED_NAME = 100;

    /** Fewer unknown words among the rows may be a remark, and not a header. */
    private static final int FEWEST_UNKNOWN_NAMES = 3;

    /** What may precede the first name: a comment mark, and a word such as "Columns:". */
    private static final Pattern PREFIX = Pattern.compile(
            "(?i)^ *+(?:[#%!]++|//)?+ *+(?:(?:definition|columns?|fields|format|variables) *+[:=] *+)?");

    /** The nearest line that is a complete header, or else the best one, with the units in the lines below it. */
    static Header find(List<TextLine> above, NumericBlock block, ColumnMapping columns) {
        Header best = new Header(List.of(), block.start(), List.of());
        for (int i = above.size() - 1; i >= Math.max(0, above.size() - LINES_TRIED); i--) {
            Header header = at(above, i, block);
            if (header.isComplete(columns)) {
                return header;
            }
            boolean plainNames = i == above.size() - 1 && header.headings.size() >= block.width();
            if (plainNames || header.score(columns) > best.score(columns)) {
                best = header;
            }
        }
        return best;
    }

    private static Header at(List<TextLine> above, int index, NumericBlock block) {
        List<String> names = names(above.get(index).text(), block);
        var header = new Header(
                parse(names),
                above.get(index).cursor(),
                List.of(above.get(index).text()));
        for (int i = index + 1; i <= index + UNIT_ROWS && i < above.size(); i++) {
            List<String> below = names(above.get(i).text(), block);
            boolean filler = below.stream().distinct().count() == 1
                    && !StatedUnits.isUnitRow(above.get(i).text());
            if (filler || below.size() < block.width() || names.size() < block.width()) {
                continue;
            }
            List<String> merged = new ArrayList<>(names);
            for (int j = 0; j < Math.min(below.size(), names.size()); j++) {
                merged.set(j, merge(names.get(j), below.get(j)));
            }
            List<String> lines =
                    above.subList(index, i + 1).stream().map(TextLine::text).toList();
            var longer = new Header(parse(merged), above.get(i).cursor(), lines);
            if (longer.score(ColumnMapping.NONE) > header.score(ColumnMapping.NONE)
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
    private static List<String> names(String line, NumericBlock block) {
        if (block.width() > MOST_COLUMNS) {
            return List.of();
        }
        String text = PREFIX.matcher(line).replaceFirst("");
        List<String> own = block.separator().split(text);
        if (block.separator() != Separator.SPACE && own.size() >= block.width()) {
            return block.align(own);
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
            if (filled.size() == block.filledCount()) {
                return block.align(filled);
            }
        }
        // Too few names are kept, so that the message can say so.
        List<String> words = block.separator() == Separator.SPACE ? withUnits(own) : own;
        return words.size() < block.width() ? words : List.of();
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
            if (!last.isEmpty() && last.length() < LONGEST_JOINED_NAME && (open || unit)) {
                names.set(names.size() - 1, last + " " + word);
            } else {
                names.add(word);
            }
        }
        return names;
    }

    /** How likely this is the header: the higher, the more of it is understood. */
    int score(ColumnMapping columns) {
        int named = (int) columns.named().stream()
                .filter(c -> c.find(headings).length > 0)
                .count();
        int known = headings.stream().mapToInt(Heading::score).sum();
        boolean significant = has(Role.FREQ_HZ)
                || headings.stream().filter(h -> h.score() > 0).count() > 1;
        return NAMED_SCORE * named + (significant ? known : 0);
    }

    /** Whether this names all that a response or a record needs, or all the headings that the user names. */
    boolean isComplete(ColumnMapping columns) {
        if (!columns.named().isEmpty()) {
            return columns.named().stream().allMatch(assignment -> assignment.find(headings).length > 0);
        }
        if (columns.isForTransient()
                && !has(Role.FREQ_HZ)
                && has(Role.T)
                && (has(Role.Y) || has(Role.U) || has(Role.DOSE))) {
            return true;
        }
        return has(Role.FREQ_HZ)
                ? (has(Role.RE) && has(Role.IM)) || (has(Role.MAG) && has(Role.PHASE_DEG))
                : (has(Role.U) || has(Role.INPUT)) && (has(Role.Y) || has(Role.OUTPUT));
    }

    boolean has(Role family) {
        return headings.stream().anyMatch(heading -> heading.family() == family);
    }

    /** Whether a line among the rows starts another table: it names columns, in other words than this header. */
    static boolean isHeaderLine(String line, NumericBlock block) {
        List<String> names = names(line, block);
        var header = new Header(parse(names), block.start(), List.of());
        if (header.headings.stream().filter(heading -> heading.score() > 0).count() > 1) {
            return true;
        }
        List<String> cells = block.separator().split(line);
        return !Separator.isComment(line)
                && block.separator() != Separator.SPACE
                && cells.stream()
                                .filter(cell -> cell.matches("\\p{L}.*"))
                                .distinct()
                                .count()
                        >= Math.max(FEWEST_UNKNOWN_NAMES, block.filledCount());
    }
}
