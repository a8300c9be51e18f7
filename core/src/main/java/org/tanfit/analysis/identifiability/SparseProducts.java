package org.tanfit.analysis.identifiability;

import java.util.Arrays;
import org.tanfit.linalg.Matrix;
import org.tanfit.linalg.SparseMatrix;

/** Products with a sparse matrix on the left. */
final class SparseProducts {
    /** A sum below this share of its terms' magnitudes, some thousand roundings, is taken to be an exact zero. */
    private static final double CANCELLATION = 1e-12;

    private SparseProducts() {}

    /** {@code a b}. */
    static SparseMatrix product(SparseMatrix a, SparseMatrix b) {
        var product = SparseMatrix.builder(a.rows(), b.columns());
        for (int k = 0; k < b.count(); k++) {
            product.add(0, b.column(k), b.value(k), a.block(0, b.row(k), a.rows(), 1));
        }
        return product.build();
    }

    /** {@code a x}. */
    static Matrix product(SparseMatrix a, Matrix x) {
        return Matrix.ofRowMajor(a.rows(), x.columns(), sums(a, x, false));
    }

    /** {@code a x}, with a zero where the terms cancel to rounding, which {@link NumericalRank} would scale up. */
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
