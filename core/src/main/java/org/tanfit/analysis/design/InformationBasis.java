package org.tanfit.analysis.design;

import java.util.List;
import java.util.stream.IntStream;
import org.tanfit.linalg.LinearAlgebra;
import org.tanfit.linalg.Matrix;
import org.tanfit.recovery.residual.Misfit;

/**
 * Coordinates in which the whole band carries unit information about one scenario's parameters. With the band's
 * Jacobian {@code Q R}, a design's Jacobian J has the information {@code M = T' J' J T} for {@code T = R^-1}, and the
 * covariance {@code T M^-1 T'}. M is well conditioned where J' J is not, so it can be summed and factored safely.
 * Symmetric and triangular matrices are packed: the rows of the lower triangle in turn.
 */
final class InformationBasis {
    /**
     * The diagonal of M is raised by this share, so that a design which does not yet determine everything can still
     * be improved. A fixed amount would swamp the points that lie far from an undamped pole.
     */
    private static final double RIDGE = 1e-13;

    /** A parameter is undetermined if its row of the null space is longer than this, well above the rank tolerance. */
    private static final double NULL_SHARE = 1e-6;

    /**
     * Added to each pivot, so that a direction with no information has a huge variance, but one that still compares.
     */
    private static final double LEAST_PIVOT = RIDGE * RIDGE * RIDGE;

    private final int p;
    private final int[] undetermined;

    /** T', packed. */
    private final double[] transform;

    /** From the rows of the Jacobian of the whole band. */
    InformationBasis(List<double[]> rows, LinearAlgebra algebra) {
        p = rows.get(0).length;
        double[] scales = IntStream.range(0, p)
                .mapToDouble(
                        i -> Matrix.of(rows.size(), 1, (n, j) -> rows.get(n)[i]).norm())
                .map(norm -> norm > 0 ? norm : 1)
                .toArray();
        Matrix r = algebra.qr(Matrix.of(
                        Math.max(p, rows.size()), p, (n, i) -> n < rows.size() ? rows.get(n)[i] / scales[i] : 0))
                .r();
        Matrix nullSpace = algebra.nullSpace(r, Misfit.RANK_TOLERANCE);
        undetermined = IntStream.range(0, p)
                .filter(i -> nullSpace.block(i, 0, 1, nullSpace.columns()).norm() > NULL_SHARE)
                .toArray();
        transform = new double[packed(p)];
        for (int i = 0; i < p && undetermined.length == 0; i++) {
            for (int j = 0; j <= i; j++) {
                double rest = i == j ? 1 / scales[j] : 0;
                for (int k = j; k < i; k++) {
                    rest -= r.get(k, i) * transform[packed(k) + j];
                }
                transform[packed(i) + j] = rest / r.get(i, i);
            }
        }
    }

    /** The length of a packed matrix of this size, and so the start of this row. */
    static int packed(int size) {
        return size * (size + 1) / 2;
    }

    /** The parameters that the whole band does not determine. If there are any, there is no basis to use. */
    int[] undetermined() {
        return undetermined;
    }

    /** A row of J T. */
    double[] transformed(double[] row) {
        double[] result = new double[p];
        for (int i = 0, k = 0; i < p; i++) {
            for (int j = 0; j <= i; j++) {
                result[i] += transform[k++] * row[j];
            }
        }
        return result;
    }

    /** Adds the M of these rows of J. */
    void add(double[][] rows, double[] information, int offset) {
        for (double[] row : rows) {
            double[] x = transformed(row);
            for (int i = 0, k = offset; i < p; i++) {
                for (int j = 0; j <= i; j++) {
                    information[k++] += x[i] * x[j];
                }
            }
        }
    }

    /**
     * The trace of the covariance for {@code M = a + b}: the sum of squares of {@code L^-1 T'}, where {@code M = L L'}.
     * Cholesky's factorisation and the forward substitution share one loop, as the search spends its time here.
     *
     * @param work room for two packed matrices
     */
    double trace(double[] a, double[] b, int offset, double[] work) {
        int solved = transform.length;
        double trace = 0;
        for (int i = 0, row = 0; i < p; row += ++i) {
            System.arraycopy(transform, row, work, solved + row, i + 1);
            double pivot = (a[offset + row + i] + b[offset + row + i]) * (1 + RIDGE) + LEAST_PIVOT;
            for (int j = 0, above = 0; j < i; above += ++j) {
                double entry = a[offset + row + j] + b[offset + row + j];
                for (int k = 0; k < j; k++) {
                    entry -= work[row + k] * work[above + k];
                }
                entry *= work[above + j];
                work[row + j] = entry;
                pivot -= entry * entry;
                for (int k = 0; k <= j; k++) {
                    work[solved + row + k] -= entry * work[solved + above + k];
                }
            }
            if (!(pivot > 0)) {
                return Double.POSITIVE_INFINITY;
            }
            double inverse = 1 / Math.sqrt(pivot);
            work[row + i] = inverse;
            for (int k = solved + row; k <= solved + row + i; k++) {
                work[k] *= inverse;
                trace += work[k] * work[k];
            }
        }
        return trace;
    }
}
