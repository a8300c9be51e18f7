package org.tanfit.recovery.residual;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.tanfit.lft.Evaluator;

/** The residuals of one block after another: its prediction less its data, whitened. */
public final class Misfit implements Evaluator {
    /**
     * Singular values of the Jacobian, with its columns scaled to unit norm, count as zero below this share of the
     * largest. It is the square root of the machine's precision: the cost cannot show a weaker direction.
     */
    public static final double RANK_TOLERANCE = 1e-8;

    private final Whitening[] whitenings;
    private final Evaluator[] predictors;
    private final double[][] measured;
    private final double[][] errors;
    private final double[][][] jacobians;
    private final int size;

    Misfit(List<ResidualBlock> blocks) {
        int count = blocks.size();
        whitenings = new Whitening[count];
        predictors = new Evaluator[count];
        measured = new double[count][];
        errors = new double[count][];
        jacobians = new double[count][0][];
        int total = 0;
        for (int d = 0; d < count; d++) {
            whitenings[d] = blocks.get(d).whitening();
            predictors[d] = blocks.get(d).observation().predictor();
            measured[d] = blocks.get(d).data().values();
            errors[d] = new double[measured[d].length];
            total += whitenings[d].size();
        }
        size = total;
    }

    @Override
    public int size() {
        return size;
    }

    @Override
    public boolean evaluate(double[] theta, double[] values, double @Nullable [][] jacobian) {
        int offset = 0;
        for (int d = 0; d < predictors.length; d++) {
            double[] error = errors[d];
            if (jacobian != null && jacobians[d].length == 0) {
                jacobians[d] = new double[jacobian.length][error.length];
            }
            if (!predictors[d].evaluate(theta, error, jacobian == null ? null : jacobians[d])) {
                return false;
            }
            double[] given = measured[d];
            for (int i = 0; i < error.length; i++) {
                error[i] -= given[i];
            }
            whitenings[d].apply(error, values, offset);
            for (int i = 0; jacobian != null && i < jacobian.length; i++) {
                whitenings[d].apply(jacobians[d][i], jacobian[i], offset);
            }
            offset += whitenings[d].size();
        }
        return true;
    }
}
