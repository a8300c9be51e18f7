package org.tanfit.cli.output;

import java.io.IOException;
import java.io.Writer;
import java.util.Locale;

/**
 * Escapes the characters that could steer a terminal or reorder its text, all but the line break. They become a
 * backslash, a {@code u} and four digits, which inside a string of JSON stands for the same character.
 */
public final class Printable extends Writer {
    private final Writer out;

    Printable(Writer out) {
        this.out = out;
    }

    /** The text with its line breaks escaped too. */
    static String line(String text) {
        StringBuilder line = new StringBuilder();
        text.chars().forEach(c -> line.append(isControl(c) ? escaped(c) : String.valueOf((char) c)));
        return line.toString();
    }

    @Override
    public void write(char[] text, int offset, int length) throws IOException {
        int from = offset;
        for (int i = offset; i < offset + length; i++) {
            if (text[i] != '\n' && isControl(text[i])) {
                out.write(text, from, i - from);
                out.write(escaped(text[i]));
                from = i + 1;
            }
        }
        out.write(text, from, offset + length - from);
    }

    /** The ISO controls, the line and paragraph separators, and the bidirectional overrides and isolates. */
    private static boolean isControl(int c) {
        return Character.isISOControl(c) || (c >= 0x2028 && c <= 0x202e) || (c >= 0x2066 && c <= 0x2069);
    }

    private static String escaped(int c) {
        return String.format(Locale.ROOT, "\\u%04x", c);
    }

    @Override
    public void flush() throws IOException {
        out.flush();
    }

    /** A standard stream stays open. */
    @Override
    public void close() throws IOException {
        flush();
    }
}
