package org.tanfit.expression;

import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.tanfit.input.InputException;

/** The place that a parser has reached in its text. */
final class Cursor {
    /** The parsers recurse at each bracket, which must fit a thread's stack. */
    private static final int MAX_NESTING = 100;

    /** The characters that a message quotes: enough to find the place, and short enough for one line. */
    private static final int QUOTED_CHARACTERS = 30;

    private final String text;
    private int position;
    private int nesting;

    Cursor(String text) {
        this.text = text.replace('\u2212', '-');
    }

    boolean atEnd() {
        while (position < text.length()
                && (Character.isWhitespace(text.charAt(position)) || Character.isSpaceChar(text.charAt(position)))) {
            position++;
        }
        return position == text.length();
    }

    /** Steps over the token if it comes next. */
    boolean take(String token) {
        boolean next = !atEnd() && text.startsWith(token, position);
        position += next ? token.length() : 0;
        return next;
    }

    /** Steps over a match that comes next, and gives it; else gives the empty string. */
    String take(Pattern pattern) {
        if (atEnd()) {
            return "";
        }
        Matcher matcher = pattern.matcher(text).region(position, text.length());
        String match = matcher.lookingAt() ? matcher.group() : "";
        position += match.length();
        return match;
    }

    int position() {
        return position;
    }

    /** The text from an earlier position up to here. */
    String since(int start) {
        return text.substring(start, position).strip();
    }

    /** Parses one level further in. */
    <T> T nested(Supplier<T> parser) {
        if (++nesting > MAX_NESTING) {
            throw fault("brackets are nested more than " + MAX_NESTING + " deep", "name parts of it in definitions");
        }
        T inner = parser.get();
        nesting--;
        return inner;
    }

    InputException fault(String cause, String cure) {
        String before = text.substring(Math.max(0, position - QUOTED_CHARACTERS), position)
                .strip();
        String after = text.substring(position, Math.min(text.length(), position + QUOTED_CHARACTERS))
                .strip();
        String where = after.isEmpty() ? " after '" + before + "'" : " at '" + after + "'";
        return new InputException(cause + where + "; " + cure);
    }
}
