package org.tanfit.linalg;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;

/**
 * An immutable sparse real matrix: its non-zero entries, sorted by column and then by row. Memory grows with their
 * number alone, not with the size.
 */
public final class SparseMatrix {
    private final int rows;
    private final int columns;

    /** The column in the high 32 bits and the row in the low ones, so that keys sort by column. */
    private final long[] keys;

    private final double[] values;

    private SparseMatrix(int rows, int columns, long[] keys, double[] values) {
        this.rows = rows;
        this.columns = columns;
        this.keys = keys;
        this.values = values;
    }

    /** Starts a matrix of zeros. */
    public static Builder builder(int rows, int columns) {
        return new Builder(rows, columns);
    }

    /** The non-zero entries of a dense matrix. */
    public static SparseMatrix of(Matrix dense) {
        Builder builder = builder(dense.rows(), dense.columns());
        for (int j = 0; j < dense.columns(); j++) {
            for (int i = 0; i < dense.rows(); i++) {
                builder.add(i, j, dense.get(i, j));
            }
        }
        return builder.build();
    }

    /** The identity. */
    public static SparseMatrix identity(int size) {
        Builder builder = builder(size, size);
        for (int i = 0; i < size; i++) {
            builder.add(i, i, 1);
        }
        return builder.build();
    }

    /** The number of rows. */
    public int rows() {
        return rows;
    }

    /** The number of columns. */
    public int columns() {
        return columns;
    }

    /** The number of non-zero entries. */
    public int count() {
        return values.length;
    }

    /** The row of non-zero entry {@code k}. */
    public int row(int k) {
        return (int) keys[k];
    }

    /** The column of non-zero entry {@code k}. */
    public int column(int k) {
        return (int) (keys[k] >>> 32);
    }

    /** The value of non-zero entry {@code k}. */
    public double value(int k) {
        return values[k];
    }

    /** The entry at a row and a column, both counted from 0. */
    public double get(int row, int column) {
        int k = Arrays.binarySearch(keys, key(row, column));
        return k < 0 ? 0 : values[k];
    }

    /** The transpose. */
    public SparseMatrix transpose() {
        Builder builder = builder(columns, rows);
        for (int k = 0; k < count(); k++) {
            builder.add(column(k), row(k), values[k]);
        }
        return builder.build();
    }

    /** The block of the given size whose first entry is at {@code (row, column)}. */
    public SparseMatrix block(int row, int column, int height, int width) {
        Builder builder = builder(height, width);
        for (int k = from(keys, column); k < count() && column(k) < column + width; k++) {
            if (row(k) >= row && row(k) < row + height) {
                builder.add(row(k) - row, column(k) - column, values[k]);
            }
        }
        return builder.build();
    }

    /** The matrix of these rows and columns, in this order; no row may be named twice. */
    public SparseMatrix select(int[] chosenRows, int[] chosenColumns) {
        long[] sorted = new long[chosenRows.length];
        Arrays.setAll(sorted, i -> key(i, chosenRows[i]));
        Arrays.sort(sorted);
        Builder builder = builder(chosenRows.length, chosenColumns.length);
        for (int j = 0; j < chosenColumns.length; j++) {
            for (int k = from(keys, chosenColumns[j]); k < count() && column(k) == chosenColumns[j]; k++) {
                int i = from(sorted, row(k));
                if (i < sorted.length && sorted[i] >>> 32 == row(k)) {
                    builder.add((int) sorted[i], j, values[k]);
                }
            }
        }
        return builder.build();
    }

    /** For a square matrix, the smallest sets of indices that no entry joins to one another, each in rising order. */
    public List<int[]> diagonalBlocks() {
        int[] parents = IntStream.range(0, rows).toArray();
        for (int k = 0; k < count(); k++) {
            parents[root(parents, row(k))] = root(parents, column(k));
        }
        Map<Integer, IntStream.Builder> blocks = new LinkedHashMap<>();
        for (int i = 0; i < rows; i++) {
            blocks.computeIfAbsent(root(parents, i), key -> IntStream.builder()).add(i);
        }
        return blocks.values().stream().map(block -> block.build().toArray()).toList();
    }

    /** The representative of an index in a union-find forest, with path halving. */
    private static int root(int[] parents, int index) {
        int i = index;
        while (parents[i] != i) {
            parents[i] = parents[parents[i]];
            i = parents[i];
        }
        return i;
    }

    /** The first of the sorted keys that is in this column or a later one. */
    private static int from(long[] sorted, int column) {
        int found = Arrays.binarySearch(sorted, key(0, column));
        return found < 0 ? -found - 1 : found;
    }

    /** The same matrix, dense. */
    public Matrix toDense() {
        double[] data = new double[Math.multiplyExact(rows, columns)];
        for (int k = 0; k < count(); k++) {
            data[row(k) * columns + column(k)] = values[k];
        }
        return Matrix.ofRowMajor(rows, columns, data);
    }

    private static long key(int row, int column) {
        return ((long) column << 32) | row;
    }

    /** Collects entries in any order; repeats add. */
    public static final class Builder {
        private final int rows;
        private final int columns;
        private long[] keys = new long[4];
        private double[] values = new double[4];
        private int count;

        private Builder(int rows, int columns) {
            if (rows < 0 || columns < 0) {
                throw new IllegalArgumentException("negative size " + rows + " x " + columns);
            }
            this.rows = rows;
            this.columns = columns;
        }

        /** Adds to the entry at a row and a column, both counted from 0. */
        public Builder add(int row, int column, double value) {
            long key = key(Objects.checkIndex(row, rows), Objects.checkIndex(column, columns));
            if (value != 0) {
                if (count == keys.length) {
                    keys = Arrays.copyOf(keys, 2 * count);
                    values = Arrays.copyOf(values, 2 * count);
                }
                keys[count] = key;
                values[count++] = value;
            }
            return this;
        }

        /** Adds {@code factor * block} with its first entry at {@code (row, column)}. */
        public Builder add(int row, int column, double factor, SparseMatrix block) {
            for (int k = 0; k < block.count(); k++) {
                add(row + block.row(k), column + block.column(k), factor * block.value(k));
            }
            return this;
        }

        /** The matrix so far. */
        public SparseMatrix build() {
            long[] sorted = Arrays.copyOf(keys, count);
            Arrays.sort(sorted);
            // Equal keys lead the search to one slot, so the other slots stay zero and are dropped.
            double[] sums = new double[count];
            for (int k = 0; k < count; k++) {
                sums[Arrays.binarySearch(sorted, keys[k])] += values[k];
            }
            int kept = 0;
            for (int k = 0; k < count; k++) {
                if (sums[k] != 0) {
                    sorted[kept] = sorted[k];
                    sums[kept++] = sums[k];
                }
            }
            return new SparseMatrix(rows, columns, Arrays.copyOf(sorted, kept), Arrays.copyOf(sums, kept));
        }
    }
}
