package org.tanfit.formats.text;

import java.util.Locale;
import org.tanfit.input.InputException;

/** The sizes past which a file is refused, so that reading fits in a 512 MB heap. */
public final class Limits {
    /** The bytes of a file, which is held whole: a quarter of the heap. */
    public static final int FILE_BYTES = 128_000_000;

    /** The bytes that are unpacked from a workbook. They are not held, so this bounds only the time. */
    public static final int UNPACKED_BYTES = 400_000_000;

    /** The bytes of a sheet as text, which grows beside the workbook and its shared strings. */
    public static final int SHEET_BYTES = 64_000_000;

    /** The bytes of a YAML or JSON file, which is also held as text and as a tree. */
    public static final int TREE_BYTES = 32_000_000;

    /** The values, lists and maps of a YAML or JSON file, with its aliases written out. Each is several objects. */
    public static final int TREE_VALUES = 1_500_000;

    /** The depth of lists and maps: far beyond any model, and safe for the stack. */
    public static final int NESTING = 50;

    /** The aliases of a YAML file: far more than anyone writes. */
    public static final int ALIASES = 10_000;

    /** The bytes of a table's line, which is split into a string for each cell. */
    public static final int LINE_BYTES = 1_000_000;

    /** The lines of a table that are neither empty nor data; each is matched against patterns. */
    public static final int TEXT_LINES = 100_000;

    /** The rows of a frequency response, each of which is an object. */
    public static final int RESPONSE_ROWS = 1_000_000;

    /** The numbers that are taken from a table: 64 MB as doubles, and they are copied. */
    public static final int NUMBERS = 8_000_000;

    /** The non-zero entries of the matrices that one file holds or names, each with two indices. */
    public static final int ENTRIES = 2_000_000;

    /** The rows or columns of a matrix, for which arrays are made even if it is empty. */
    public static final int DIMENSION = 1_000_000;

    private Limits() {}

    /** Refuses a count above its limit; the caller adds the place. */
    public static void require(long count, int limit, String what, String cure) {
        if (count > limit) {
            throw new InputException(String.format(Locale.ROOT, "more than %,d %s; %s", limit, what, cure));
        }
    }
}
