package org.tanfit.analysis.identifiability;

import java.util.Arrays;
import java.util.List;
import org.tanfit.linalg.LinearAlgebra;
import org.tanfit.linalg.Matrix;

/**
 * Numerical rank by the SVD (Golub and Van Loan, Matrix Computations), after the rows and columns are scaled to unit
 * norm in turn (Sinkhorn and Knopp, 1967), so that it does not depend on their units.
 */
final class NumericalRank {
    /** Singular values below this share of the largest count as zero: the entries come from solves that lose digits. */
    private static final double ZERO_SINGULAR_VALUE = 1e-9;

    /** An entry of a unit null vector below this is rounding noise, which unscaling could make large. */
    private static final double ZERO_ENTRY = 1e-12;

    /** The scaling need only be rough, and for some patterns of zeros it never converges. */
    private static final int SWEEPS = 12;

    private final LinearAlgebra algebra;
    private final Matrix balanced;
    private final double[] columnScales;

    /** Drops the rows of zeros, and scales the others and the columns to unit length in turn. */
    NumericalRank(Matrix a, LinearAlgebra algebra) {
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

    /** For the matrix with one column for each of these matrices, to test whether they are linearly independent. */
    static NumericalRank ofVectors(List<Matrix> matrices, LinearAlgebra algebra) {
        double[][] columns = matrices.stream().map(Matrix::toRowMajor).toArray(double[][]::new);
        return new NumericalRank(Matrix.of(columns).transpose(), algebra);
    }

    int rank() {
        return algebra.svd(balanced).rank(ZERO_SINGULAR_VALUE);
    }

    /** The least singular value over the largest; 0 if the columns are not independent. */
    double margin() {
        int n = balanced.columns();
        if (balanced.rows() < n) {
            return 0;
        }
        LinearAlgebra.Svd svd = algebra.svd(balanced);
        return n == 0 ? 1 : svd.rank(ZERO_SINGULAR_VALUE) < n ? 0 : svd.value(n - 1) / svd.value(0);
    }

    /** The sine of the angle between the last column and the span of the others; 0 if it lies in that span. */
    double sineOfLastColumn() {
        int n = balanced.columns() - 1;
        LinearAlgebra.Svd svd = algebra.svd(balanced.block(0, 0, balanced.rows(), n));
        Matrix span = svd.u().block(0, 0, balanced.rows(), svd.rank(ZERO_SINGULAR_VALUE));
        Matrix last = balanced.block(0, n, balanced.rows(), 1);
        double sine = last.minus(algebra.multiply(span, algebra.multiply(span.transpose(), last)))
                .norm();
        return sine > ZERO_SINGULAR_VALUE ? sine : 0;
    }

    /** Columns that span the null space. */
    Matrix nullSpace() {
        Matrix basis = algebra.nullSpace(balanced, ZERO_SINGULAR_VALUE);
        return Matrix.of(
                basis.rows(),
                basis.columns(),
                (i, j) -> Math.abs(basis.get(i, j)) > ZERO_ENTRY ? columnScales[i] * basis.get(i, j) : 0);
    }
}
