package org.tanfit.formats.table;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntFunction;
import org.tanfit.formats.text.Limits;
import org.tanfit.formats.text.Numbers;
import org.tanfit.input.InputException;

/** The numbers that were taken from a table: some of its columns, and where each row stood. */
final class NumericRows {
    /** Doubles in a chunk: 32 kB, which wastes little on a short table. */
    private static final int CHUNK = 1 << 12;

    /** A row's line and rank share one double. These bits hold every rank that {@link Limits} allows. */
    private static final int RANK_BITS = 24;

    private final int width;
    private final IntFunction<String> places;

    /** Chunks of rows, so that growing copies nothing. Each row ends with its line and its rank among all rows. */
    private final List<double[]> chunks = new ArrayList<>();

    private final int rowsPerChunk;
    private int size;

    /** The first row of each stretch of rows that belong to one section of the file, with the section's number. */
    private final TreeMap<Integer, Integer> sections = new TreeMap<>(Map.of(0, 0));

    NumericRows(int width, IntFunction<String> places) {
        this.width = width;
        this.places = places;
        rowsPerChunk = Math.max(1, CHUNK / (width + 1));
    }

    /** Adds a row; {@code rank} counts skipped rows too. */
    void add(double[] numbers, int line, int rank) {
        Limits.require((size + 1L) * width, Limits.NUMBERS, "numbers", "split the file, or choose fewer columns");
        if (size % rowsPerChunk == 0) {
            chunks.add(new double[rowsPerChunk * (width + 1)]);
        }
        double[] chunk = chunks.get(size / rowsPerChunk);
        int at = size % rowsPerChunk * (width + 1);
        System.arraycopy(numbers, 0, chunk, at, width);
        chunk[at + width] = (double) ((long) line << RANK_BITS | rank);
        size++;
    }

    /** The next rows belong to this section of the file. */
    void beginSection(int number) {
        sections.put(size, number);
    }

    /** Makes all rows one section. */
    void joinSections() {
        sections.clear();
        sections.put(0, 0);
    }

    int section(int row) {
        return Objects.requireNonNull(sections.floorEntry(row)).getValue();
    }

    int size() {
        return size;
    }

    double get(int row, int column) {
        return chunks.get(row / rowsPerChunk)[row % rowsPerChunk * (width + 1) + column];
    }

    /** Its line in the file, or its place in a list, counted from 1. */
    int line(int row) {
        return (int) ((long) get(row, width) >> RANK_BITS);
    }

    String place(int row) {
        return places.apply(line(row));
    }

    int rank(int row) {
        return (int) ((long) get(row, width) & ((1 << RANK_BITS) - 1));
    }

    /** A column as the numbers of its role. An absent cell stays NaN. */
    double[] column(int column, ColumnBinding binding) {
        double[] numbers = new double[size];
        DoubleUnaryOperator scale = Numbers.times(binding.factor());
        for (int i = 0; i < size; i++) {
            double x = binding.function().apply(get(i, column));
            numbers[i] = Double.isFinite(x) ? scale.applyAsDouble(x) : x;
            if (!Double.isFinite(numbers[i]) && !Double.isNaN(get(i, column))) {
                throw new InputException(
                        place(i), "a number is not finite once its unit or function is applied; correct it");
            }
        }
        return numbers;
    }
}
