package org.tanfit.solver.gradient.cccp;

import org.tanfit.linalg.LinearAlgebra;
import org.tanfit.linalg.LinearAlgebra.Svd;
import org.tanfit.linalg.Matrix;

/**
 * The second half of an iteration, Zhou and Li's Theorem 4: the instrument {@code R_in} that minimises the penalty
 *
 * <pre>
 * |R - R_in|^2 / 2 + lambda2 (sigma_2(R_in) + sigma_3(R_in) + ...)
 * </pre>
 *
 * is R with its largest singular value kept and the others shrunk by lambda2, to no less than zero.
 */
final class SingularValueShrinkage {
    private final int width;
    private final double lambda2;
    private final LinearAlgebra algebra;
    private final PowerIteration power;

    /** Prepares for matrices of this many columns, the first of which is near this r. */
    SingularValueShrinkage(double[] r, int width, double lambda2, LinearAlgebra algebra) {
        this.width = width;
        this.lambda2 = lambda2;
        this.algebra = algebra;
        power = PowerIteration.of(width);
        Matrix firstRow = Matrix.of(1, width, (i, j) -> r[j]);
        System.arraycopy(firstRow.times(1 / firstRow.norm()).toRowMajor(), 0, power.top, 0, width);
    }

    /** Writes the instrument and returns the penalty. It allocates only if it needs the whole SVD. */
    double apply(double[] r, double[] instrument) {
        // The distance to a matrix of rank one is at least sigma_2. If it is within lambda2, only sigma_1 remains.
        double squaredDistance = power.project(r, instrument);
        return Double.isFinite(squaredDistance) && squaredDistance <= lambda2 * lambda2
                ? squaredDistance / 2
                : bySvd(r, instrument);
    }

    /** The same step by the backend's SVD. */
    double bySvd(double[] r, double[] instrument) {
        int rows = r.length / width;
        Svd svd = algebra.svd(Matrix.ofRowMajor(rows, width, r));
        double[] values = svd.values().toRowMajor();
        double penalty = 0;
        for (int k = 1; k < values.length; k++) {
            double removed = Math.min(values[k], lambda2);
            values[k] -= removed;
            penalty += removed * removed / 2 + lambda2 * values[k];
        }
        Matrix left = Matrix.of(rows, values.length, (i, k) -> svd.u().get(i, k) * values[k]);
        System.arraycopy(algebra.multiply(left, svd.v().transpose()).toRowMajor(), 0, instrument, 0, r.length);
        for (int j = 0; j < width; j++) {
            power.top[j] = svd.v().get(j, 0);
        }
        return penalty;
    }
}
