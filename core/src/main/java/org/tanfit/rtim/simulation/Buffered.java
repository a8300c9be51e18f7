package org.tanfit.rtim.simulation;

import org.tanfit.lft.Evaluator;

/** An evaluator with the arrays that it fills. For one thread. */
final class Buffered {
    final double[] values;
    private final Evaluator evaluator;
    private double[][] slopes = {};

    Buffered(Evaluator evaluator) {
        this.evaluator = evaluator;
        values = new double[evaluator.size()];
    }

    boolean evaluate(double[] theta, boolean withDerivatives) {
        if (slopes.length != theta.length) {
            slopes = new double[theta.length][values.length];
        }
        return evaluator.evaluate(theta, values, withDerivatives ? slopes : null);
    }

    /** The values (0), or their derivatives by a parameter (from 1). */
    double[] column(int index) {
        return index == 0 ? values : slopes[index - 1];
    }
}
