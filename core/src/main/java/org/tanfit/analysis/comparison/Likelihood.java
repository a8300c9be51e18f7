package org.tanfit.analysis.comparison;

import org.tanfit.recovery.Problem;
import org.tanfit.recovery.residual.Blocks;

/**
 * The Gaussian likelihood of a cost, and the criteria that follow from it.
 *
 * @param count the residuals
 * @param levelKnown whether their variance is 1; if not, it is estimated, and counts as a parameter
 * @param leastVariance the variance that exact data are taken to have
 * @param dispersion the factor by which correlated or uneven noise makes the likelihood overstate the evidence. It
 *     divides the deviance, as in the quasi-likelihood criteria of Burnham and Anderson (2002)
 */
record Likelihood(int count, boolean levelKnown, double leastVariance, double dispersion) {
    /** Under the weights of a problem. With {@code doubted}, a stated noise gives the weights but not their level. */
    static Likelihood of(Problem problem, boolean doubted) {
        Blocks blocks = Blocks.of(problem);
        return new Likelihood(
                problem.size(),
                problem.noiseKnown() && !doubted,
                Math.pow(Blocks.NOISE_FLOOR * blocks.rms(), 2),
                blocks.inflation());
    }

    /** Hurvich and Tsai's (1989) criterion. */
    double aicc(double cost, int parameters) {
        int k = unknowns(parameters);
        return count > k + 1 ? deviance(cost) + 2.0 * k * count / (count - k - 1) : Double.POSITIVE_INFINITY;
    }

    /** Schwarz's (1978) criterion. */
    double bic(double cost, int parameters) {
        return deviance(cost) + unknowns(parameters) * Math.log(count);
    }

    private int unknowns(int parameters) {
        return levelKnown ? parameters : parameters + 1;
    }

    /** Minus twice the logarithm of the likelihood, less a constant. */
    private double deviance(double cost) {
        return (levelKnown ? cost : count * Math.log(Math.max(leastVariance, cost / count))) / dispersion;
    }
}
