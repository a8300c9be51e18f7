package org.tanfit.recovery.shared;

import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.tanfit.lft.Evaluator;
import org.tanfit.lft.Parameter;
import org.tanfit.linalg.LinearAlgebra;
import org.tanfit.linalg.Matrix;
import org.tanfit.linalg.shared.Columns;
import org.tanfit.recovery.Problem;
import org.tanfit.recovery.residual.Misfit;

/** The Jacobian of the misfit with its columns scaled to unit norm, as {@code Q U S V'}, less the columns that do nothing. */
final class ScaledJacobian {
    /** A parameter is inert if its whole range would move the misfit by less than this many standard deviations. */
    private static final double INERT = 0.1;

    /**
     * The relative step along a null vector that tells a fold from a valley. The singular value then grows in proportion
     * to the step at a fold; along a valley it grows with the square at most, and stays below the rank tolerance.
     */
    private static final double FOLD_STEP = 3e-5;

    /** A singular value that rises to less than this many rank tolerances may only have been a weak one all along. */
    private static final double CLEAR_RANK = 30;

    final double[] norms;
    final boolean[] inert;

    /** The parameters that are not inert, and the columns of their Q. */
    final int[] active;

    final double[][] basis;
    final LinearAlgebra.Svd svd;

    private ScaledJacobian(Problem problem, Evaluator misfit, double[] theta, double sigma) {
        int p = theta.length;
        int n = misfit.size();
        double[][] jacobian = new double[p][n];
        boolean defined = misfit.evaluate(theta, new double[n], jacobian);
        norms = new double[p];
        inert = new boolean[p];
        for (int i = 0; i < p; i++) {
            Parameter parameter = problem.parameters().get(i);
            norms[i] = Matrix.column(jacobian[i]).norm();
            inert[i] = !defined
                    || !Double.isFinite(norms[i])
                    || norms[i] * (parameter.max() - parameter.min()) <= INERT * sigma;
        }
        active = IntStream.range(0, p).filter(i -> !inert[i]).toArray();
        basis = new double[active.length][];
        Arrays.setAll(basis, j -> jacobian[active[j]]);
        svd = problem.algebra().svd(triangularFactor(basis, j -> norms[active[j]]));
    }

    /**
     * The one at {@code theta}; or right beside it, if that is a fold. Where two lags fit best as equal, they move H alike
     * to first order, and yet the data keep them from parting far.
     */
    static ScaledJacobian at(Problem problem, Evaluator misfit, double[] theta, double sigma) {
        ScaledJacobian here = new ScaledJacobian(problem, misfit, theta, sigma);
        int count = here.active.length;
        if (count == 0 || here.svd.rank(Misfit.RANK_TOLERANCE) != count - 1) {
            return here;
        }
        ScaledJacobian beside = new ScaledJacobian(problem, misfit, here.alongNullVector(problem, theta), sigma);
        return Arrays.equals(beside.active, here.active) && beside.svd.rank(CLEAR_RANK * Misfit.RANK_TOLERANCE) == count
                ? beside
                : here;
    }

    private double[] alongNullVector(Problem problem, double[] theta) {
        double[] change = new double[theta.length];
        double largest = 0;
        for (int j = 0; j < active.length; j++) {
            int i = active[j];
            Parameter parameter = problem.parameters().get(i);
            change[i] = svd.v().get(j, active.length - 1) / norms[i];
            largest = Math.max(
                    largest, Math.abs(change[i] / (theta[i] == 0 ? parameter.max() - parameter.min() : theta[i])));
        }
        double[] point = theta.clone();
        Columns.subtract(point, FOLD_STEP / largest, change);
        return point;
    }

    /**
     * The R of the columns over their norms, which has their singular values and right vectors. Modified Gram-Schmidt
     * gives it as accurately as Householder's method, and spares the backend the long left vectors. The columns
     * become those of Q.
     */
    private static Matrix triangularFactor(double[][] columns, IntToDoubleFunction norms) {
        double[][] r = new double[columns.length][columns.length];
        for (int j = 0; j < columns.length; j++) {
            double[] column = columns[j];
            Columns.divide(column, norms.applyAsDouble(j));
            for (int i = 0; i < j; i++) {
                r[i][j] = Columns.dot(columns[i], column, column.length);
                Columns.subtract(column, r[i][j], columns[i]);
            }
            double square = Columns.dot(column, column, column.length);
            r[j][j] = square < Double.MIN_NORMAL ? 0 : Math.sqrt(square);
            Columns.divide(column, r[j][j] == 0 ? Double.POSITIVE_INFINITY : r[j][j]);
        }
        return Matrix.of(r);
    }
}
