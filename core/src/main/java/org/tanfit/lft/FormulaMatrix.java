package org.tanfit.lft;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.tanfit.input.InputException;
import org.tanfit.linalg.Matrix;
import org.tanfit.linalg.SparseMatrix;

/** A matrix of expressions: a sum of single entries, and of numeric matrices times an expression. Immutable. */
public final class FormulaMatrix {
    /** The product of {@code factors} times {@code block}, whose first entry is at {@code (row, column)}. */
    record Piece(List<Formula> factors, int row, int column, SparseMatrix block) {}

    private static final SparseMatrix UNIT = SparseMatrix.identity(1);

    private final int rows;
    private final int columns;
    private final List<Piece> pieces;
    private final String place;

    private FormulaMatrix(int rows, int columns, List<Piece> pieces, String place) {
        this.rows = rows;
        this.columns = columns;
        this.pieces = List.copyOf(pieces);
        this.place = place;
    }

    /**
     * The matrix with these rows of expressions.
     *
     * @throws InputException if the rows differ in length
     */
    public static FormulaMatrix of(String[]... rows) {
        Builder builder = builder(rows.length, rows.length == 0 ? 0 : rows[0].length);
        for (int i = 0; i < rows.length; i++) {
            if (rows[i].length != rows[0].length) {
                throw new InputException("row " + (i + 1) + " has " + rows[i].length + " entries and row 1 has "
                        + rows[0].length + "; make the rows equally long");
            }
            for (int j = 0; j < rows[i].length; j++) {
                builder.add(i, j, Formula.of(rows[i][j]));
            }
        }
        return builder.build();
    }

    /** A matrix of numbers. */
    public static FormulaMatrix of(Matrix numbers) {
        return of(SparseMatrix.of(numbers));
    }

    /** A sparse matrix of numbers. */
    public static FormulaMatrix of(SparseMatrix numbers) {
        return new FormulaMatrix(numbers.rows(), numbers.columns(), List.of(new Piece(List.of(), 0, 0, numbers)), "");
    }

    /** Starts a matrix of zeros. */
    public static Builder builder(int rows, int columns) {
        return new Builder(rows, columns);
    }

    /** This matrix with the place that messages about it start with. */
    public FormulaMatrix at(String where) {
        return new FormulaMatrix(rows, columns, pieces, where);
    }

    /** The number of rows. */
    public int rows() {
        return rows;
    }

    /** The number of columns. */
    public int columns() {
        return columns;
    }

    List<Piece> pieces() {
        return pieces;
    }

    String place() {
        return place;
    }

    /** Collects the terms of a matrix; repeats add. */
    public static final class Builder {
        private final int rows;
        private final int columns;
        private final List<Piece> pieces = new ArrayList<>();

        private Builder(int rows, int columns) {
            this.rows = rows;
            this.columns = columns;
        }

        /**
         * Adds to the entry at a row and a column, both counted from 0.
         *
         * @throws InputException if it is outside the matrix
         */
        public Builder add(int row, int column, Formula entry) {
            if (row < 0 || row >= rows || column < 0 || column >= columns) {
                throw new InputException(
                        entry.place(),
                        "entry (" + (row + 1) + ", " + (column + 1) + ") is outside the " + rows + " x " + columns
                                + " matrix; count rows and columns from 1, or enlarge the size");
            }
            pieces.add(new Piece(List.of(entry), row, column, UNIT));
            return this;
        }

        /**
         * Adds {@code times * matrix}.
         *
         * @throws InputException if its size differs
         */
        public Builder add(Formula times, FormulaMatrix matrix) {
            if (matrix.rows != rows || matrix.columns != columns) {
                throw new InputException(
                                matrix.place,
                                "this term is " + matrix.rows + " x " + matrix.columns + " and the sum is " + rows
                                        + " x " + columns + "; give all terms one size")
                        .at(times.place());
            }
            for (Piece piece : matrix.pieces) {
                List<Formula> factors =
                        Stream.concat(Stream.of(times), piece.factors.stream()).toList();
                pieces.add(new Piece(factors, piece.row, piece.column, piece.block));
            }
            return this;
        }

        /** The matrix so far. */
        public FormulaMatrix build() {
            return new FormulaMatrix(rows, columns, pieces, "");
        }
    }
}
