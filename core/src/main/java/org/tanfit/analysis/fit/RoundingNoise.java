package org.tanfit.analysis.fit;

import java.util.Arrays;
import java.util.Optional;
import org.tanfit.input.shared.Words;
import org.tanfit.lft.Evaluator;
import org.tanfit.linalg.shared.Columns;
import org.tanfit.recovery.Optimum;
import org.tanfit.recovery.Problem;

/**
 * Measures the rounding errors of a large model by a second difference over a tiny step (Moré and Wild, Estimating
 * Computational Noise, 2011). A fine mesh far below its first mode can lose most of its digits, and the cost then has false
 * optima.
 */
final class RoundingNoise {
    /** A model with fewer poles keeps enough digits, and is spared the three evaluations. */
    private static final int LEAST_ORDER = 30;

    /** Changes every rounding, while its square is far below them all. */
    private static final double STEP = 1e-11;

    /** Errors whose norm is this share of one standard deviation can move a parameter by as much of its error. */
    private static final double HARMFUL = 0.3;

    /** With a smaller relative misfit the data are simulated, and rounding is all the noise that they have. */
    private static final double SIMULATED = 1e-6;

    private RoundingNoise() {}

    /** Empty unless the rounding errors can disturb this fit. */
    static Optional<String> warning(Problem problem, Optimum best) {
        if (problem.model().order() < LEAST_ORDER || problem.relativeRms(best.cost()) < SIMULATED) {
            return Optional.empty();
        }
        Evaluator misfit = problem.misfit();
        double[] residual = new double[misfit.size()];
        double[] difference = new double[misfit.size()];
        for (int k = -1; k <= 1; k++) {
            double[] theta = best.theta();
            double step = k * STEP;
            Arrays.setAll(theta, i -> theta[i] * (1 + step * (i + 1) / theta.length));
            if (!misfit.evaluate(theta, residual, null)) {
                return Optional.empty();
            }
            Columns.subtract(difference, k == 0 ? 2 : -1, residual);
        }
        // The squared weights of the second difference multiply the variance of independent errors.
        double squares = Columns.dot(difference, difference, difference.length) / (1 + 4 + 1);
        return Math.sqrt(squares) > HARMFUL * problem.sigma(best.cost())
                ? Optional.of("the model's equations lose so many digits that its response is uncertain by "
                        + Words.percent(problem.relativeRms(squares))
                        + ", so the solutions and their errors cannot be trusted; use a coarser mesh, or leave out"
                        + " the frequencies far below its first mode")
                : Optional.empty();
    }
}
