package org.tanfit.analysis.identifiability;

import java.util.Arrays;
import org.tanfit.lft.Evaluator;
import org.tanfit.linalg.LinearAlgebra;
import org.tanfit.linalg.Matrix;
import org.tanfit.recovery.Problem;
import org.tanfit.recovery.residual.Blocks;
import org.tanfit.recovery.residual.Misfit;

/**
 * Theorem 5. Its matrix {@code [Ryv Ryx] [Rxv Rxx]_r^perp} is the Jacobian {@code J = d vec(Gamma) / d theta} in
 * another basis, so it has full rank when J has, and the bound on {@code |d theta| / |d Gamma|} is the norm of J's
 * pseudo-inverse.
 *
 * @param gain infinite if the condition fails
 */
record Robustness(ConditionResult condition, double gain) {
    private static final String NAME = "theorem-5";

    /** Where there are no data to take a Jacobian of. */
    static Robustness undefined() {
        return new Robustness(
                ConditionResult.undecided(NAME, "Does not apply, as the model gives no data here."),
                Double.POSITIVE_INFINITY);
    }

    /** The rank is that of the weighted Jacobian, as in a fit; the gain is for the numbers as they are measured. */
    static Robustness of(Problem problem, double[] theta) {
        LinearAlgebra algebra = problem.algebra();
        int p = theta.length;
        double[][] weighted = new double[p][problem.size()];
        problem.misfit().evaluate(theta, new double[problem.size()], weighted);
        LinearAlgebra.Svd svd = normalisedSvd(weighted, norms(weighted), algebra);
        int rank = svd.rank(Misfit.RANK_TOLERANCE);
        if (rank < p) {
            return new Robustness(
                    ConditionResult.failed(
                            NAME,
                            "The Jacobian has rank " + rank + " for " + p
                                    + " parameters: the least error in the data can move them far."),
                    Double.POSITIVE_INFINITY);
        }
        String holds = "The Jacobian has full rank: small errors in the data make small errors in the parameters.";
        return new Robustness(
                ConditionResult.of(NAME, svd.value(p - 1) / svd.value(0), holds, holds),
                gain(unweighted(problem, theta), algebra));
    }

    private static double[][] unweighted(Problem problem, double[] theta) {
        Evaluator predictor = Blocks.of(problem).get(0).predictor();
        double[][] jacobian = new double[theta.length][predictor.size()];
        predictor.evaluate(theta, new double[predictor.size()], jacobian);
        return jacobian;
    }

    /** With {@code J = U S V' D} for the columns' norms D, the norm of {@code D^-1 V S^-1}: exact in any units. */
    private static double gain(double[][] columns, LinearAlgebra algebra) {
        double[] norms = norms(columns);
        LinearAlgebra.Svd svd = normalisedSvd(columns, norms, algebra);
        Matrix inverse =
                Matrix.of(columns.length, columns.length, (i, j) -> svd.v().get(i, j) / svd.value(j) / norms[i]);
        return Double.isFinite(inverse.maxAbs()) ? algebra.svd(inverse).value(0) : Double.POSITIVE_INFINITY;
    }

    private static double[] norms(double[][] columns) {
        return Arrays.stream(columns)
                .mapToDouble(column -> Matrix.column(column).norm())
                .toArray();
    }

    private static LinearAlgebra.Svd normalisedSvd(double[][] columns, double[] norms, LinearAlgebra algebra) {
        return algebra.svd(
                Matrix.of(columns[0].length, columns.length, (i, j) -> norms[j] > 0 ? columns[j][i] / norms[j] : 0));
    }
}
