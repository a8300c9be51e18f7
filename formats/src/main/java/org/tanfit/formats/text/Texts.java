package org.tanfit.formats.text;

import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.NoSuchFileException;
import java.util.Locale;

/** Puts text from files into messages. */
public final class Texts {
    /** Characters of a quotation: enough to find the place, and short enough for one line. */
    private static final int EXCERPT = 60;

    private Texts() {}

    /** The text in quotes, shortened, and with no control character. */
    public static String quote(String text) {
        return "'" + printable(text.length() > EXCERPT ? text.substring(0, EXCERPT) + "..." : text) + "'";
    }

    /** The text with a space for each tab, and {@code ?} for each other control character. */
    public static String printable(String text) {
        char[] shown = text.replace('\t', ' ').toCharArray();
        for (int i = 0; i < shown.length; i++) {
            if (Character.isISOControl(shown[i]) || Character.getType(shown[i]) == Character.FORMAT) {
                shown[i] = '?';
            }
        }
        return new String(shown);
    }

    /** A count with its noun, as in {@code 1 row} and {@code 2 rows}. */
    public static String count(long count, String noun) {
        return count + " " + noun + (count == 1 ? "" : "s");
    }

    /** The text in lower case. */
    public static String lower(String text) {
        return text.toLowerCase(Locale.ROOT);
    }

    /** Why a file could not be read or written, in a few words. */
    public static String cause(IOException e) {
        if (e instanceof NoSuchFileException) {
            return "no such file";
        }
        if (e instanceof AccessDeniedException) {
            return "permission denied";
        }
        String reason = e instanceof FileSystemException f ? f.getReason() : e.getMessage();
        return reason == null ? "input or output failed" : lower(reason);
    }
}
