package org.tanfit.analysis;

import java.util.Arrays;
import java.util.List;
import org.tanfit.linalg.LinearAlgebra;
import org.tanfit.linalg.Matrix;
import org.tanfit.linalg.SparseMatrix;

/** Rank decisions that do not depend on the units of a matrix's rows and columns. */
final class Ranks {
    /** Singular values of a balanced matrix below this share of the largest count as zero. */
    static final double TOLERANCE = 1e-9;

    private static final double CANCELLATION = 1e-12;
    private static final int SWEEPS = 12;

    private final LinearAlgebra algebra;
    private final Matrix balanced;
    private final double[] columnScales;

    /** Drops the rows of zeros, and scales the others and the columns to unit length in turn. */
    Ranks(Matrix a, LinearAlgebra algebra) {
        this.algebra = algebra;
        double[][] rows = Arrays.stream(a.toArray())
                .filter(row -> Arrays.stream(row).anyMatch(x -> Math.abs(x) >= Double.MIN_NORMAL))
                .toArray(double[][]::new);
        columnScales = new double[a.columns()];
        Arrays.fill(columnScales, 1);
        for (int sweep = 0; sweep < SWEEPS; sweep++) {
            normaliseColumns(rows);
            for (double[] row : rows) {
                double length = Matrix.column(row).norm();
                Arrays.setAll(row, j -> length > 0 ? row[j] / length : 0);
            }
        }
        normaliseColumns(rows);
        balanced = Matrix.of(rows.length, a.columns(), (i, j) -> rows[i][j]);
    }

    private void normaliseColumns(double[][] rows) {
        for (int j = 0; j < columnScales.length; j++) {
            int column = j;
            double length =
                    Matrix.of(rows.length, 1, (i, unused) -> rows[i][column]).norm();
            if (length > 0) {
                columnScales[j] /= length;
                for (double[] row : rows) {
                    row[j] /= length;
                }
            }
        }
    }

    /** The ranks of the matrix whose columns are the vecs of these. */
    static Ranks ofVectors(List<Matrix> matrices, LinearAlgebra algebra) {
        double[][] columns = matrices.stream().map(Matrix::toRowMajor).toArray(double[][]::new);
        return new Ranks(Matrix.of(columns).transpose(), algebra);
    }

    int rank() {
        return algebra.svd(balanced).rank(TOLERANCE);
    }

    /** The least singular value over the largest; 0 if the columns are not independent. */
    double margin() {
        int n = balanced.columns();
        if (balanced.rows() < n) {
            return 0;
        }
        LinearAlgebra.Svd svd = algebra.svd(balanced);
        return n == 0 ? 1 : svd.rank(TOLERANCE) < n ? 0 : svd.value(n - 1) / svd.value(0);
    }

    /** The sine of the angle between the last column and the span of the others; 0 if it lies in that span. */
    double lastApart() {
        int n = balanced.columns() - 1;
        LinearAlgebra.Svd svd = algebra.svd(balanced.block(0, 0, balanced.rows(), n));
        Matrix span = svd.u().block(0, 0, balanced.rows(), svd.rank(TOLERANCE));
        Matrix last = balanced.block(0, n, balanced.rows(), 1);
        double sine = last.minus(algebra.multiply(span, algebra.multiply(span.transpose(), last)))
                .norm();
        return sine > TOLERANCE ? sine : 0;
    }

    /** Columns that span the null space. */
    Matrix nullSpace() {
        Matrix basis = algebra.nullSpace(balanced, TOLERANCE);
        return Matrix.of(
                basis.rows(),
                basis.columns(),
                (i, j) -> Math.abs(basis.get(i, j)) > CANCELLATION ? columnScales[i] * basis.get(i, j) : 0);
    }

    /** {@code a x}. */
    static Matrix product(SparseMatrix a, Matrix x) {
        return Matrix.ofRowMajor(a.rows(), x.columns(), sums(a, x, false));
    }

    /** {@code a x}, with a zero where the terms cancel to rounding, which balancing would blow up. */
    static Matrix cleanProduct(SparseMatrix a, Matrix x) {
        double[] sums = sums(a, x, false);
        double[] sizes = sums(a, x, true);
        Arrays.setAll(sums, k -> Math.abs(sums[k]) <= CANCELLATION * sizes[k] ? 0 : sums[k]);
        return Matrix.ofRowMajor(a.rows(), x.columns(), sums);
    }

    private static double[] sums(SparseMatrix a, Matrix x, boolean absolute) {
        int width = x.columns();
        double[] sums = new double[a.rows() * width];
        for (int k = 0; k < a.count(); k++) {
            for (int j = 0; j < width; j++) {
                double term = a.value(k) * x.get(a.column(k), j);
                sums[a.row(k) * width + j] += absolute ? Math.abs(term) : term;
            }
        }
        return sums;
    }
}
