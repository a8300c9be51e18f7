package org.tanfit.spark;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.SplittableRandom;
import java.util.StringJoiner;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.apache.spark.sql.Row;
import org.jspecify.annotations.Nullable;
import org.tanfit.formats.table.TableLayout;
import org.tanfit.formats.text.Limits;
import org.tanfit.formats.text.Numbers;
import org.tanfit.formats.text.Texts;
import org.tanfit.input.InputException;

/**
 * The rows of one id as the text of a data file, so that the reader of files gives them their meaning. The text does not
 * depend on the order in which the rows came.
 */
final class SortedTable {
    /** What messages call the data. It is not the id, whose ending could pass for that of a format. */
    static final String NAME = "table";

    /** Each row is held as a few objects, which must fit in an executor of the default size. */
    private static final int MOST_ROWS = 1_000_000;

    private static final Pattern CONTROLS = Pattern.compile("[\\p{Cntrl}\\v]");

    private static final Comparator<Cell> BY_VALUE =
            Comparator.comparingDouble(Cell::number).thenComparing(Cell::text);

    private final List<String> headings;
    private final TableLayout layout;
    private final boolean[] used;
    private final List<Line> lines = new ArrayList<>();
    private final List<String> warnings = new ArrayList<>();

    /** Its number is NaN if its text is none. */
    private record Cell(String text, double number) {
        static final Cell EMPTY = new Cell("", Double.NaN);

        /** Adding 0 turns -0 into 0, which would sort apart. */
        static Cell of(@Nullable Object value) {
            if (value == null) {
                return EMPTY;
            }
            String text = value.toString().strip();
            return new Cell(
                    text, (value instanceof Double number ? number : Numbers.parse(text.replace(',', '.'))) + 0.0);
        }
    }

    private static final class Line {
        final Cell rank;
        final Cell sweep;
        final double[] numbers;
        final String text;

        /** A hash of the numbers that are read. */
        final long hash;

        Line(Cell rank, Cell sweep, double[] numbers, String text, long hash) {
            this.rank = rank;
            this.sweep = sweep;
            this.numbers = numbers;
            this.text = text;
            this.hash = hash;
        }
    }

    /** Each row has a cell for each heading, then its rank, and then its text if that could not be split into cells. */
    SortedTable(
            List<String> headings, TableLayout layout, boolean hasRowOrder, boolean asTransient, Iterator<Row> rows) {
        this.headings = headings;
        this.layout = layout;
        used = new boolean[headings.size()];
        layout.used().forEach(k -> used[k] = true);
        readAll(rows);
        // Replicates in the order of their values would look like noise that is correlated, so they go by a hash.
        lines.sort(((Comparator<Line>) this::comparePlaces)
                .thenComparingLong(line -> line.hash)
                .thenComparing(line -> line.text));
        if (hasRowOrder && lines.stream().anyMatch(line -> line.rank.text.isEmpty())) {
            throw new InputException(NAME, "a row has nothing in the column of --row-order; fill it in");
        }
        if (layout.isRecord()) {
            requireKnownOrder(asTransient);
        } else if (!hasRowOrder) {
            warnOfRepeats();
        }
        warnOfBlankEnd();
    }

    private void readAll(Iterator<Row> rows) {
        long count = 0;
        long size = 0;
        var firstMalformed = new TreeSet<String>();
        while (rows.hasNext()) {
            Row row = rows.next();
            Line line = line(row);
            count++;
            size += line.text.length();
            if (count <= MOST_ROWS && size <= Limits.FILE_BYTES) {
                lines.add(line);
            }
            if (!row.isNullAt(headings.size() + 1)) {
                firstMalformed.add(row.getString(headings.size() + 1));
                firstMalformed.tailSet(firstMalformed.first(), false).clear();
            }
        }
        String cure = "check that --id tells the measurements apart";
        Limits.require(count, MOST_ROWS, "rows with this id", cure);
        Limits.require(size, Limits.FILE_BYTES, "bytes with this id", cure);
        if (!firstMalformed.isEmpty()) {
            throw new InputException(
                    NAME,
                    "the line " + Texts.quote(firstMalformed.first())
                            + " does not have a cell for each heading; correct it");
        }
    }

    private Line line(Row row) {
        var text = new StringJoiner("\t");
        double[] numbers = new double[used.length];
        Cell sweep = Cell.EMPTY;
        long hash = 0;
        for (int k = 0; k < used.length; k++) {
            Cell cell = Cell.of(row.get(k));
            numbers[k] = cell.number;
            boolean isSweep = layout.sweep().orElse(-1) == k;
            if (isSweep) {
                sweep = cell;
            }
            if (used[k]) {
                hash = new SplittableRandom(hash ^ Double.doubleToLongBits(cell.number)).nextLong();
            }
            // Text in a column that is not read could only mislead the search for the header and the decimal mark.
            text.add(Numbers.isNumber(cell.text, '.') ? cell.text : used[k] || isSweep ? quoted(cell.text) : "0");
        }
        return new Line(Cell.of(row.get(used.length)), sweep, numbers, text.toString(), hash);
    }

    private static String quoted(String text) {
        return text.isEmpty()
                ? ""
                : '"' + CONTROLS.matcher(text).replaceAll(" ").replace("\"", "\"\"") + '"';
    }

    /** Zero if nothing says which of two rows was measured first. */
    private int comparePlaces(Line a, Line b) {
        int order = BY_VALUE.compare(a.rank, b.rank);
        order = order != 0 ? order : BY_VALUE.compare(a.sweep, b.sweep);
        for (int i = 0; i < layout.position().size() && order == 0; i++) {
            int k = layout.position().get(i);
            order = Double.compare(a.numbers[k], b.numbers[k]);
        }
        return order;
    }

    /** A transient's inputs act in the order of its rows, and a record with no times has only that order. */
    private void requireKnownOrder(boolean asTransient) {
        boolean driven =
                asTransient && !(layout.inputs().isEmpty() && layout.doses().isEmpty());
        for (int i = 0; i < lines.size(); i++) {
            Line line = lines.get(i);
            boolean tied = i > 0 && comparePlaces(lines.get(i - 1), line) == 0;
            if (layout.position().isEmpty()) {
                if (tied) {
                    throw new InputException(
                            NAME,
                            "two rows have " + Texts.quote(line.rank.text)
                                    + " in the column of --row-order; give each its own number");
                }
            } else if (driven) {
                double time = line.numbers[layout.position().get(0)];
                if (Double.isNaN(time)) {
                    throw new InputException(
                            NAME,
                            "a row has no number for its time; correct it, as leaving it out would change the input");
                }
                if (tied && orderMatters(lines.get(i - 1), line)) {
                    throw new InputException(
                            NAME,
                            "rows at the time " + Numbers.format(time)
                                    + " have a dose or different inputs, and nothing says which came first; name a column that does with --row-order");
                }
            }
        }
    }

    private boolean orderMatters(Line a, Line b) {
        return layout.inputs().stream().anyMatch(k -> Double.compare(a.numbers[k], b.numbers[k]) != 0)
                || layout.doses().stream().anyMatch(k -> Math.abs(a.numbers[k]) > 0 || Math.abs(b.numbers[k]) > 0);
    }

    /** In a file, the reader would have seen the frequency start again. */
    private void warnOfRepeats() {
        int repeats = 0;
        for (int i = 1; i < lines.size(); i++) {
            boolean placed =
                    !Double.isNaN(lines.get(i).numbers[layout.position().get(0)]);
            repeats += placed && comparePlaces(lines.get(i - 1), lines.get(i)) == 0 ? 1 : 0;
        }
        if (repeats > 0) {
            warnings.add(
                    NAME + ": a frequency comes again in " + Texts.count(repeats, "row")
                            + ", and all are fitted together; remove any copies, and if they are sweeps, add a column that numbers them to --id");
        }
    }

    /** Rows with no numbers are sorted last, where the reader takes them for a footer and says nothing. */
    private void warnOfBlankEnd() {
        int end = lines.size();
        while (end > 0 && isBlank(lines.get(end - 1))) {
            end--;
        }
        if (end < lines.size()) {
            warnings.add(NAME + ": skipped " + Texts.count(lines.size() - end, "row") + " with no numbers");
        }
    }

    private boolean isBlank(Line line) {
        return layout.used().stream().allMatch(k -> Double.isNaN(line.numbers[k]));
    }

    byte[] bytes() {
        var text = new StringBuilder(headings.stream().map(SortedTable::quoted).collect(Collectors.joining("\t")));
        lines.forEach(line -> text.append('\n').append(line.text));
        return text.append('\n').toString().getBytes(UTF_8);
    }

    /** What the reader cannot know of the rows. */
    List<String> warnings() {
        return warnings;
    }
}
