package org.tanfit.recovery;

import org.tanfit.input.InputException;

/**
 * A way to find the parameters that fit. It returns candidates and why it stopped; the misfit, the verdict and the
 * uncertainty are worked out afterwards, in the same way for every solver. Safe to share between threads.
 */
public interface Solver {
    /** The id of its plug-in. */
    String id();

    /**
     * Solves a problem. When {@link Run#shouldStop} turns true, it returns what it has as {@link Outcome.Reach#INTERRUPTED}.
     *
     * @throws NoResultException if it reached nothing usable
     * @throws InputException if it cannot take this problem
     */
    Outcome solve(Problem problem, Run run);

    /**
     * Whether its candidates are optima of the problem's misfit. Either way a fit judges them as they are, with one
     * exception: where the weights depend on the fit, optima are fitted again under the new weights.
     */
    default boolean minimisesMisfit() {
        return true;
    }
}
