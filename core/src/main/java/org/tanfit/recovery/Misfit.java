package org.tanfit.recovery;

import java.util.Arrays;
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

    Misfit(List<Term> terms, int parameters) {
        whitenings = terms.stream().map(Term::whitening).toArray(Whitening[]::new);
        simulators = terms.stream().map(term -> term.simulator().evaluator()).toArray(Evaluator[]::new);
        measured = terms.stream().map(term -> term.data().values()).toArray(double[][]::new);
        errors =
                Arrays.stream(measured).map(values -> new double[values.length]).toArray(double[][]::new);
        slopes = Arrays.stream(measured)
                .map(values -> new double[parameters][values.length])
                .toArray(double[][][]::new);
        size = Arrays.stream(whitenings).mapToInt(Whitening::size).sum();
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
