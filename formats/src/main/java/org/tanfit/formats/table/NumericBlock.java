package org.tanfit.formats.table;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.tanfit.formats.text.LineCursor;

/**
 * Rows of numbers that follow one another.
 *
 * @param start a cursor on the line before the first row
 * @param width the number of cells up to the last number of a usual row
 * @param sample the cells of the first usual rows
 */
record NumericBlock(LineCursor start, Separator separator, int width, List<List<String>> sample) {
    /** Enough rows to outvote a few damaged ones, when the separator and the width are chosen. */
    static final int SAMPLE_ROWS = 50;

    /** Bounds the time on very wide rows, which are split with every separator. */
    private static final int SAMPLE_CHARS = 100_000;

    /** For a cell such as {@code 5;2}, which is the remains of a split at the wrong mark. */
    private static final double WRONG_SPLIT_PENALTY = 0.5;

    /** For any other text; so small that it only breaks ties. */
    private static final double TEXT_PENALTY = 0.01;

    /** Whether the line has several numbers, or only a number, with some separator. */
    static boolean mayBeRow(String line) {
        if (!Separator.isComment(line)) {
            for (Separator separator : Separator.values()) {
                if (isWorthTrying(separator, line) && DecimalNotation.isRow(separator.row(line))) {
                    return true;
                }
            }
        }
        return false;
    }

    /** A single column is tried once, as if it had tabs. */
    private static boolean isWorthTrying(Separator separator, String text) {
        return separator == Separator.TAB || separator.occursIn(text);
    }

    /** The block below a cursor, with the separator that gives the most numbers in equally wide rows. */
    static NumericBlock at(LineCursor start) {
        List<String> lines = new ArrayList<>();
        LineCursor cursor = start.copy();
        for (int chars = 0; lines.size() < SAMPLE_ROWS && chars < SAMPLE_CHARS; ) {
            String line = Separator.nextLine(cursor);
            if (line == null || !(Separator.isComment(line) || mayBeRow(line))) {
                break;
            }
            chars += line.length();
            if (!Separator.isComment(line)) {
                lines.add(line);
            }
        }
        NumericBlock best = new NumericBlock(start, Separator.COMMA, 0, List.of());
        double most = Double.NEGATIVE_INFINITY;
        String all = String.join("", lines);
        // As many tabs in each line mark its cells, and splitting at white space would close up the empty ones.
        boolean tabbed = all.indexOf(' ') < 0
                && all.indexOf('\t') >= 0
                && lines.stream()
                                .map(line -> line.chars().filter(c -> c == '\t').count())
                                .distinct()
                                .count()
                        == 1;
        for (Separator separator : Separator.values()) {
            if (!isWorthTrying(separator, all) || (tabbed && separator == Separator.SPACE)) {
                continue;
            }
            Map<Integer, List<List<String>>> byWidth = lines.stream()
                    .map(separator::row)
                    .filter(DecimalNotation::isRow)
                    .collect(Collectors.groupingBy(NumericBlock::width, TreeMap::new, Collectors.toList()));
            for (var rows : byWidth.entrySet()) {
                var block = new NumericBlock(start, separator, rows.getKey(), rows.getValue());
                double score = block.score();
                best = score > most ? block : best;
                most = Math.max(most, score);
            }
        }
        return best;
    }

    /** How well the separator splits the sample: one point for each number, less the penalties. */
    private double score() {
        double score = 0;
        for (List<String> row : sample) {
            for (String cell : row) {
                boolean number = DecimalNotation.isNumber(cell) && !cell.endsWith(",");
                score += number
                        ? 1
                        : cell.indexOf(';') >= 0 || cell.indexOf('\t') >= 0
                                ? -WRONG_SPLIT_PENALTY
                                : cell.isEmpty() ? 0 : -TEXT_PENALTY;
            }
        }
        return score;
    }

    /** The number of cells up to the last number. */
    static int width(List<String> cells) {
        int width = cells.size();
        while (width > 0 && !DecimalNotation.isNumber(cells.get(width - 1))) {
            width--;
        }
        return width;
    }

    NumericBlock from(LineCursor later) {
        return new NumericBlock(later, separator, width, sample);
    }

    /** Whether a line can be the first row. */
    boolean fits(String line) {
        List<String> cells = separator.row(line);
        return DecimalNotation.isRow(cells) && cells.size() >= width && (width(cells) <= width || width == 1);
    }

    /** Whether a line has the shape of a row, with a filler such as N/A for its numbers. */
    boolean isPlaceholderRow(String line) {
        List<String> cells =
                separator.row(line).stream().filter(cell -> !cell.isEmpty()).toList();
        return cells.size() >= Math.max(2, numericColumns().length)
                && 2 * cells.stream().distinct().count() <= cells.size() + (cells.size() > 2 ? 1 : 0)
                && !Separator.isComment(line)
                && !StatedUnits.isUnitRow(line)
                && cells.stream()
                        .noneMatch(cell -> cell.length() > 2 && cell.chars().allMatch(c -> c == '-' || c == '='));
    }

    /** The columns that hold something. */
    private int[] filledColumns() {
        int most = sample.stream().mapToInt(List::size).min().orElse(0);
        return IntStream.range(0, most)
                .filter(j -> sample.stream().anyMatch(row -> !row.get(j).isEmpty()))
                .toArray();
    }

    int filledCount() {
        return filledColumns().length;
    }

    /** The columns that hold numbers. */
    int[] numericColumns() {
        return IntStream.range(0, width)
                .filter(j -> 2
                                * sample.stream()
                                        .filter(row -> DecimalNotation.isNumber(row.get(j)))
                                        .count()
                        > sample.size())
                .toArray();
    }

    /** The names over the columns that hold something, if they are as many; tabs may be doubled to line them up. */
    List<String> align(List<String> names) {
        int[] columns = filledColumns();
        List<String> filled = names.stream().filter(name -> !name.isEmpty()).toList();
        boolean padded = separator == Separator.TAB || filled.size() == names.size();
        if (filled.size() != columns.length || !padded) {
            return names;
        }
        List<String> aligned = new ArrayList<>(Collections.nCopies(columns[columns.length - 1] + 1, ""));
        for (int k = 0; k < columns.length; k++) {
            aligned.set(columns[k], filled.get(k));
        }
        return aligned;
    }
}
