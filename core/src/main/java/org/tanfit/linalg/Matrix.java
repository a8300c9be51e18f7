package org.tanfit.linalg;

import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** An immutable dense real matrix. Either size may be zero. Products and factorisations are a backend's work. */
public final class Matrix {
    /** Gives the entry at a row and a column, both counted from 0. */
    @FunctionalInterface
    public interface Entries {
        /** The entry. */
        double at(int row, int column);
    }

    private final int rows;
    private final int columns;
    private final double[] data;

    private Matrix(int rows, int columns, double[] data) {
        if (rows < 0 || columns < 0 || data.length != (long) rows * columns) {
            throw new IllegalArgumentException(data.length + " entries do not fill " + rows + " x " + columns);
        }
        this.rows = rows;
        this.columns = columns;
        this.data = data;
    }

    /** The matrix with these rows, which must be equally long. */
    public static Matrix of(double[]... rows) {
        int columns = rows.length == 0 ? 0 : rows[0].length;
        if (Arrays.stream(rows).anyMatch(row -> row.length != columns)) {
            throw new IllegalArgumentException("the rows differ in length");
        }
        return of(rows.length, columns, (i, j) -> rows[i][j]);
    }

    /** The matrix with these entries. */
    public static Matrix of(int rows, int columns, Entries entries) {
        double[] data = new double[Math.multiplyExact(rows, columns)];
        for (int i = 0; i < rows; i++) {
            for (int j = 0; j < columns; j++) {
                data[i * columns + j] = entries.at(i, j);
            }
        }
        return new Matrix(rows, columns, data);
    }

    /** The matrix whose entries, row after row, are a copy of these. */
    public static Matrix ofRowMajor(int rows, int columns, double[] entries) {
        return new Matrix(rows, columns, entries.clone());
    }

    /** The matrix whose entries, column after column, are a copy of these: the inverse of {@link #vec}. */
    public static Matrix ofColumnMajor(int rows, int columns, double[] entries) {
        return new Matrix(/* rows= */ columns, /* columns= */ rows, entries).transpose();
    }

    /** A single column. */
    public static Matrix column(double... entries) {
        return ofRowMajor(entries.length, 1, entries);
    }

    /** The zero matrix. */
    public static Matrix zeros(int rows, int columns) {
        return new Matrix(rows, columns, new double[Math.multiplyExact(rows, columns)]);
    }

    /** The identity. */
    public static Matrix identity(int size) {
        return of(size, size, (i, j) -> i == j ? 1 : 0);
    }

    /** The number of rows. */
    public int rows() {
        return rows;
    }

    /** The number of columns. */
    public int columns() {
        return columns;
    }

    /** The entry at a row and a column, both counted from 0. */
    public double get(int row, int column) {
        return data[row * columns + Objects.checkIndex(column, columns)];
    }

    /** A copy of the entries, row after row. */
    public double[] toRowMajor() {
        return data.clone();
    }

    /** A copy of the entries, column after column. */
    public double[] vec() {
        return transpose().data;
    }

    /** A copy of the rows. */
    public double[][] toArray() {
        double[][] copy = new double[rows][];
        Arrays.setAll(copy, i -> Arrays.copyOfRange(data, i * columns, (i + 1) * columns));
        return copy;
    }

    /** The transpose. */
    public Matrix transpose() {
        return of(columns, rows, (i, j) -> data[j * columns + i]);
    }

    /** The block of the given size whose first entry is at {@code (row, column)}. */
    public Matrix block(int row, int column, int height, int width) {
        return of(height, width, (i, j) -> get(row + i, column + j));
    }

    /** {@code [this, right]}. */
    public Matrix beside(Matrix right) {
        require(rows == right.rows, right);
        return of(rows, columns + right.columns, (i, j) -> j < columns ? get(i, j) : right.get(i, j - columns));
    }

    /** {@code [this; lower]}. */
    public Matrix above(Matrix lower) {
        require(columns == lower.columns, lower);
        return of(rows + lower.rows, columns, (i, j) -> i < rows ? get(i, j) : lower.get(i - rows, j));
    }

    /** The sum. */
    public Matrix plus(Matrix other) {
        require(rows == other.rows && columns == other.columns, other);
        return of(rows, columns, (i, j) -> get(i, j) + other.get(i, j));
    }

    /** The difference. */
    public Matrix minus(Matrix other) {
        return plus(other.times(-1));
    }

    /** This matrix scaled. */
    public Matrix times(double factor) {
        return of(rows, columns, (i, j) -> factor * get(i, j));
    }

    /** The largest magnitude of an entry; 0 if there is none. */
    public double maxAbs() {
        double largest = 0;
        for (double x : data) {
            largest = Math.max(largest, Math.abs(x));
        }
        return largest;
    }

    /** The Frobenius norm, without overflow or underflow. */
    public double norm() {
        double scale = maxAbs();
        if (scale == 0 || !Double.isFinite(scale)) {
            return scale;
        }
        double sum = 0;
        for (double x : data) {
            sum += (x / scale) * (x / scale);
        }
        return scale * Math.sqrt(sum);
    }

    private void require(boolean fits, Matrix other) {
        if (!fits) {
            throw new IllegalArgumentException(
                    rows + " x " + columns + " does not fit " + other.rows + " x " + other.columns);
        }
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Matrix m && rows == m.rows && columns == m.columns && Arrays.equals(data, m.data);
    }

    @Override
    public int hashCode() {
        return 31 * rows + Arrays.hashCode(data);
    }

    @Override
    public String toString() {
        return Arrays.deepToString(toArray());
    }
}
