package org.tanfit.recovery;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.tanfit.lft.Evaluator;

/** The whitened difference between simulated and measured data, one data set after another. */
final class Misfit implements Evaluator {
    private final Whitening[] whitenings;
    private final Evaluator[] simulators;
    private final double[][] measured;
    private final double[][] errors;
    private final double[][][] slopes;
    private final int size;

    Misfit(List<Term> terms) {
        int count = terms.size();
        whitenings = new Whitening[count];
        simulators = new Evaluator[count];
        measured = new double[count][];
        errors = new double[count][];
        slopes = new double[count][0][];
        int total = 0;
        for (int d = 0; d < count; d++) {
            whitenings[d] = terms.get(d).whitening();
            simulators[d] = terms.get(d).simulator().evaluator();
            measured[d] = terms.get(d).data().values();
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
        for (int d = 0; d < simulators.length; d++) {
            double[] error = errors[d];
            if (jacobian != null && slopes[d].length == 0) {
                slopes[d] = new double[jacobian.length][error.length];
            }
            if (!simulators[d].evaluate(theta, error, jacobian == null ? null : slopes[d])) {
                return false;
            }
            double[] given = measured[d];
            for (int i = 0; i < error.length; i++) {
                error[i] -= given[i];
            }
            whitenings[d].apply(error, values, offset);
            for (int i = 0; jacobian != null && i < jacobian.length; i++) {
                whitenings[d].apply(slopes[d][i], jacobian[i], offset);
            }
            offset += whitenings[d].size();
        }
        return true;
    }
}
