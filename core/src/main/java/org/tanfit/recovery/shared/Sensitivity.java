package org.tanfit.recovery.shared;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.tanfit.lft.Evaluator;
import org.tanfit.linalg.LinearAlgebra;
import org.tanfit.linalg.Matrix;
import org.tanfit.linalg.shared.Columns;
import org.tanfit.recovery.Problem;
import org.tanfit.recovery.residual.Blocks;
import org.tanfit.recovery.residual.Misfit;

/**
 * What the Jacobian J of the misfit says at one point: which directions the data cannot see, and the covariance in the
 * others. Both come from the SVD of J with its columns scaled to unit norm. For residuals of covariance C, that
 * of the parameters is the sandwich {@code J+ C J+'}.
 */
public final class Sensitivity {
    /** The factor on Wedin's bound for the error of a null vector, which leaves out the Jacobian's own rounding. */
    private static final double NULL_VECTOR_SAFETY = 100;

    /** A share of a null vector that counts however poorly the vector is known. */
    private static final double CLEAR_SHARE = 1e-3;

    private final Matrix covariance;
    private final Matrix textbookRoot;

    /** The covariance of the residuals among the left singular vectors; null if it is the identity. */
    private final @Nullable Matrix noise;

    private final double worstRatio;
    private final Matrix nullSpace;
    private final boolean[] inert;
    private final boolean[] inNullSpace;

    /** At {@code theta}, for residuals of standard deviation {@code sigma}. */
    public Sensitivity(Problem problem, Evaluator misfit, double[] theta, double sigma) {
        int p = theta.length;
        ScaledJacobian jacobian = ScaledJacobian.at(problem, misfit, theta, sigma);
        inert = jacobian.inert;
        double[] norms = jacobian.norms;
        int[] active = jacobian.active;
        var svd = jacobian.svd;
        int rank = svd.rank(Misfit.RANK_TOLERANCE);
        Matrix v = Matrix.of(p, active.length, (i, k) -> inert[i] ? 0 : svd.v().get(Arrays.binarySearch(active, i), k));
        Matrix root = Matrix.of(p, rank, (i, k) -> inert[i] ? 0 : sigma * v.get(i, k) / (norms[i] * svd.value(k)));
        LinearAlgebra algebra = problem.algebra();
        Blocks blocks = Blocks.of(problem);
        textbookRoot = root;
        worstRatio = blocks.inflation();
        if (blocks.covariance().isTextbook() || rank == 0) {
            noise = null;
            covariance = algebra.multiply(root, root.transpose());
        } else {
            Matrix u = svd.u().block(0, 0, active.length, rank);
            noise = algebra.multiply(
                    u.transpose(), algebra.multiply(blocks.covariance().within(jacobian.basis), u));
            covariance = algebra.multiply(root, algebra.multiply(noise, root.transpose()));
        }
        nullSpace = Matrix.of(p, active.length - rank, (i, k) -> inert[i] ? 0 : v.get(i, rank + k) / norms[i]);
        inNullSpace = new boolean[p];
        for (int i = 0; rank < active.length && i < p; i++) {
            // The null space is known only to the ratio of the singular values on both sides of the cut.
            double error = NULL_VECTOR_SAFETY * Math.max(svd.value(rank), Math.ulp(1.0)) / svd.value(rank - 1);
            inNullSpace[i] = v.block(i, rank, 1, active.length - rank).norm()
                    > Math.min(CLEAR_SHARE, Math.max(Misfit.RANK_TOLERANCE, error));
        }
    }

    /** The covariance of the parameters, leaving out the null space and the inert ones. */
    public Matrix covariance() {
        return covariance;
    }

    /**
     * The variance of {@code gradient' theta} over the textbook one, {@code sigma^2 gradient' (J'J)^+ gradient}. A
     * profile along that direction must rise by this many times as much. For a direction of which the Jacobian tells
     * nothing, it is the largest of any.
     */
    public double varianceRatio(double[] gradient) {
        if (noise == null || IntStream.range(0, gradient.length).anyMatch(i -> inert[i] && gradient[i] != 0)) {
            return worstRatio;
        }
        double[] shares = new double[noise.rows()];
        Arrays.setAll(
                shares,
                k -> IntStream.range(0, gradient.length)
                        .mapToDouble(i -> gradient[i] * textbookRoot.get(i, k))
                        .sum());
        double variance = 0;
        for (int k = 0; k < shares.length; k++) {
            for (int m = 0; m < shares.length; m++) {
                variance += shares[k] * noise.get(k, m) * shares[m];
            }
        }
        double ratio = variance / Columns.dot(shares, shares, shares.length);
        return ratio > 0 ? ratio : worstRatio;
    }

    /** The covariance that the weights alone would give, times a vector. A profile runs that way, whatever the noise. */
    public double[] textbookCovarianceTimes(double[] vector) {
        double[] product = new double[vector.length];
        for (int k = 0; k < textbookRoot.columns(); k++) {
            double[] column = textbookRoot.block(0, k, vector.length, 1).vec();
            Columns.subtract(product, -Columns.dot(column, vector, vector.length), column);
        }
        return product;
    }

    /** That ratio for one parameter. */
    public double varianceRatio(int index) {
        return varianceRatio(unit(index));
    }

    private double[] unit(int index) {
        double[] gradient = new double[inert.length];
        gradient[index] = 1;
        return gradient;
    }

    /** The variance of {@code gradient' theta}, by the delta method. */
    public double variance(double[] gradient) {
        double variance = 0;
        for (int i = 0; i < gradient.length; i++) {
            for (int j = 0; j < gradient.length; j++) {
                variance += gradient[i] * covariance.get(i, j) * gradient[j];
            }
        }
        return Math.max(0, variance);
    }

    /** The point so many standard errors along one parameter's profile, if the misfit is linear. */
    public double[] alongProfile(double[] theta, int index, double errors) {
        double[] direction = textbookCovarianceTimes(unit(index));
        double length = errors * varianceRatio(index) / std(index);
        double[] point = new double[theta.length];
        Arrays.setAll(point, j -> theta[j] + length * direction[j]);
        return point;
    }

    /** Columns that span the changes of theta that the data cannot see. */
    public Matrix nullSpace() {
        return nullSpace;
    }

    /** Whether a parameter has a share in the null space. */
    public boolean isInNullSpace(int index) {
        return inNullSpace[index];
    }

    /** The standard error; infinite for a parameter that is in the null space, or that has next to no effect here. */
    public double std(int index) {
        return inNullSpace[index] || inert[index] ? Double.POSITIVE_INFINITY : Math.sqrt(covariance.get(index, index));
    }
}
