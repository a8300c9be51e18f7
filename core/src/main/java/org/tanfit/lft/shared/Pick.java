package org.tanfit.lft.shared;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.tanfit.lft.Evaluator;
import org.tanfit.linalg.shared.Columns;

/** Which of all the parameters one data set has. Immutable. */
public final class Pick {
    private final int[] indices;

    Pick(int[] indices) {
        this.indices = indices;
    }

    /** The number of the set's parameters. */
    public int size() {
        return indices.length;
    }

    /** Where the set's parameter i stands among all. */
    public int index(int i) {
        return indices[i];
    }

    /** The set's values. */
    public double[] from(double[] theta) {
        return Arrays.stream(indices).mapToDouble(i -> theta[i]).toArray();
    }

    /** The same into a given array. */
    public void copy(double[] theta, double[] own) {
        for (int i = 0; i < indices.length; i++) {
            own[i] = theta[indices[i]];
        }
    }

    /** A function of the set's parameters, as one of all. */
    public Evaluator widened(Evaluator own) {
        double[] values = new double[indices.length];
        double[][] columns = new double[indices.length][];
        return new Evaluator() {
            @Override
            public int size() {
                return own.size();
            }

            @Override
            public boolean evaluate(double[] theta, double[] result, double @Nullable [][] jacobian) {
                copy(theta, values);
                Columns.clear(jacobian);
                for (int i = 0; jacobian != null && i < indices.length; i++) {
                    columns[i] = jacobian[indices[i]];
                }
                return own.evaluate(values, result, jacobian == null ? null : columns);
            }
        };
    }
}
