package org.tanfit.formats.table;

import java.text.Normalizer;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.tanfit.formats.text.LineCursor;

/** What stands between the cells of a line, in the order of preference. */
enum Separator {
    TAB('\t', "tabs"),
    SEMICOLON(';', "semicolons"),
    COMMA(',', "commas"),
    BAR('|', "bars"),
    SPACE(' ', "spaces");

    private static final Pattern SPREADSHEET_ERROR = Pattern.compile("(?i)#(?:N/A|NV\\b|[A-Z/0]++[!?]|###++[,;\t]).*");

    private static final Pattern FULL_WIDTH = Pattern.compile("[\uff0b\uff0d\uff0e\uff10-\uff19]++");

    /** A quoted heading may span a few lines; a quote that stays open for longer is a stray one. */
    private static final int MOST_JOINED_LINES = 5;

    private final char mark;
    private final String label;

    Separator(char mark, String label) {
        this.mark = mark;
        this.label = label;
    }

    String label() {
        return label;
    }

    /** Whether splitting the line can give several cells. */
    boolean occursIn(String line) {
        return this == SPACE ? line.chars().anyMatch(c -> isPadding((char) c)) : line.indexOf(mark) >= 0;
    }

    /** The cells of a row, without quotes, padding, or a comment at its end. */
    List<String> row(String line) {
        int end = line.length();
        if (line.indexOf('#') > 0 || line.indexOf('!') > 0) {
            for (int i = 1; i + 1 < end && line.lastIndexOf('"', 0) < 0 && line.charAt(i) != '"'; i++) {
                boolean opens = line.charAt(i) == '#' || line.charAt(i) == '!';
                if (opens && line.charAt(i - 1) == ' ' && line.charAt(i + 1) == ' ') {
                    end = i;
                }
            }
        }
        return split(line.substring(0, end));
    }

    /** The cells of a line. A quote counts only at the start of a cell, so that {@code Z"} is a name. */
    List<String> split(String line) {
        List<String> cells = new ArrayList<>();
        int n = line.length();
        for (int i = 0; i <= n; i++) {
            while (i < n && isPadding(line.charAt(i)) && (this == SPACE || line.charAt(i) != mark)) {
                i++;
            }
            if (i == n && this == SPACE) {
                break;
            }
            int close = i < n && line.charAt(i) == '"' ? closingQuote(line, i) : -1;
            int end = Math.max(i, close);
            while (end < n && !ends(line.charAt(end))) {
                end++;
            }
            boolean quoted = close >= 0 && trim(line.substring(close + 1, end)).isEmpty();
            cells.add(trim(quoted ? line.substring(i + 1, close).replace("\"\"", "\"") : line.substring(i, end)));
            i = end;
        }
        return cells;
    }

    private boolean ends(char c) {
        return this == SPACE ? isPadding(c) : c == mark;
    }

    private static int closingQuote(String line, int open) {
        int i = line.indexOf('"', open + 1);
        while (i >= 0 && i + 1 < line.length() && line.charAt(i + 1) == '"') {
            i = line.indexOf('"', i + 2);
        }
        return i;
    }

    /** Moves to the next line that has content, and returns it; quoted line breaks become spaces. */
    static @Nullable String nextLine(LineCursor lines) {
        while (lines.next()) {
            String line = narrowed(lines.text());
            if (!isEmpty(line)) {
                return line.indexOf('"') < 0 ? line : unwrap(join(line, lines));
            }
        }
        return null;
    }

    /** East Asian keyboards type digits, signs and points in full width. */
    private static String narrowed(String line) {
        for (int i = 0; i < line.length(); i++) {
            if (line.charAt(i) >= '\uff0b') {
                return FULL_WIDTH.matcher(line).replaceAll(m -> Normalizer.normalize(m.group(), Normalizer.Form.NFKC));
            }
        }
        return line;
    }

    private static String join(String first, LineCursor lines) {
        int open = openQuote(first);
        if (open < 0) {
            return first;
        }
        LineCursor ahead = lines.copy();
        String joined = first;
        for (int more = 1; more <= MOST_JOINED_LINES && ahead.next(); more++) {
            joined += " " + ahead.text();
            int close = closingQuote(joined, open);
            if (close >= 0 && !isBoundary(joined, close + 1)) {
                break;
            }
            if (close >= 0 && (open = openQuote(joined)) < 0) {
                while (lines.number() < ahead.number()) {
                    lines.next();
                }
                return joined;
            }
        }
        return first;
    }

    private static int openQuote(String line) {
        for (int i = line.indexOf('"'); i >= 0; i = line.indexOf('"', i + 1)) {
            if (isBoundary(line, i - 1)) {
                int close = closingQuote(line, i);
                if (close < 0) {
                    return i;
                }
                i = close;
            }
        }
        return -1;
    }

    private static boolean isBoundary(String line, int index) {
        return index < 0 || index >= line.length() || ",;\t".indexOf(line.charAt(index)) >= 0;
    }

    /** A line that is one quoted cell, as spreadsheets and some instruments write, is read without its quotes. */
    private static String unwrap(String line) {
        String text = trim(line);
        int close = text.startsWith("\"") ? closingQuote(text, 0) : -1;
        return close > 0 && isEmpty(text.substring(close + 1))
                ? text.substring(1, close).replace("\"\"", "\"")
                : line;
    }

    private static boolean isEmpty(String line) {
        for (int i = 0; i < line.length(); i++) {
            if (!isPadding(line.charAt(i)) && ",;\"".indexOf(line.charAt(i)) < 0) {
                return false;
            }
        }
        return true;
    }

    /** Whether the line starts with {@code #}, {@code %}, {@code !} or {@code //}. */
    static boolean isComment(String line) {
        String text = trim(line);
        if (text.startsWith("#")) {
            return !SPREADSHEET_ERROR.matcher(text).matches();
        }
        return text.startsWith("%") || text.startsWith("!") || text.startsWith("//");
    }

    /** The text without the visible and invisible spaces around it. */
    static String trim(String text) {
        int from = 0;
        int to = text.length();
        while (from < to && isPadding(text.charAt(from))) {
            from++;
        }
        while (to > from && isPadding(text.charAt(to - 1))) {
            to--;
        }
        return text.substring(from, to);
    }

    private static boolean isPadding(char c) {
        return c == ' '
                || c == '\t'
                || c == '\f'
                || c == 0
                || (c >= '\u00a0' && (Character.isSpaceChar(c) || Character.getType(c) == Character.FORMAT));
    }
}
