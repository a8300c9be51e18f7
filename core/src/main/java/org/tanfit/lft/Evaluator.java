package org.tanfit.lft;

import org.jspecify.annotations.Nullable;

/**
 * A real vector that depends on the parameters, with its exact Jacobian. An instance is the workspace of one thread,
 * and evaluating allocates nothing.
 */
public interface Evaluator {
    /** The length n of the vector. */
    int size();

    /**
     * Evaluates at {@code theta}.
     *
     * @param theta the p parameters
     * @param values receives the n values
     * @param jacobian null, or p arrays of length n; array i receives the derivatives by parameter i
     * @return false if the vector is not defined there, as on a pole
     */
    boolean evaluate(double[] theta, double[] values, double @Nullable [][] jacobian);
}
