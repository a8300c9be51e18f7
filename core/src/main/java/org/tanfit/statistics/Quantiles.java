package org.tanfit.statistics;

import java.util.function.DoubleUnaryOperator;
import org.hipparchus.special.Beta;
import org.hipparchus.special.Erf;
import org.hipparchus.special.Gamma;
import org.hipparchus.util.KthSelector;

/**
 * Upper quantiles of a ratio of sums of squares. Newton's method needs three or four values of the tail, where
 * Hipparchus's bracketing took an eighth of a small fit.
 */
public final class Quantiles {
    /** Only a guard: the steps converge. */
    private static final int MOST_STEPS = 100;

    /** The error after a step is about its square. */
    private static final double LAST_STEP = 1e-6;

    private Quantiles() {}

    /**
     * The value that {@code p F(p, freedom)} exceeds with the probability {@code tail}, which is well below a half. With
     * infinite freedom that is {@code chi2(p)}, and with p = 1 it is the square of Student's t.
     */
    public static double ofSquares(int p, double freedom, double tail) {
        double a = p / 2.0;
        double b = freedom / 2;
        double variance = 2 / (9.0 * p);
        double normal = Math.sqrt(2) * Erf.erfInv(1 - 2 * tail);
        double guess = p * Math.pow(1 - variance + normal * Math.sqrt(variance), 3); // Wilson and Hilferty
        if (Double.isInfinite(freedom)) {
            double logGamma = Gamma.logGamma(a);
            return solve(
                    x -> Gamma.regularizedGammaQ(a, x / 2), x -> a * Math.log(x / 2) - x / 2 - logGamma, guess, tail);
        }
        double logBeta = Beta.logBeta(a, b);
        return solve(
                x -> Beta.regularizedBeta(freedom / (freedom + x), b, a),
                x -> a * Math.log(x / freedom) - (a + b) * Math.log1p(x / freedom) - logBeta,
                guess * (1 + (guess - p + 2) / (2 * freedom)),
                tail);
    }

    /** The probability that {@code p F(p, freedom)} exceeds x; with infinite freedom, that {@code chi2(p)} does. */
    public static double tail(double p, double freedom, double x) {
        if (!(x > 0) || Double.isInfinite(x)) {
            return x > 0 ? 0 : 1;
        }
        return Double.isInfinite(freedom)
                ? Gamma.regularizedGammaQ(p / 2, x / 2)
                : Beta.regularizedBeta(freedom / (freedom + x), freedom / 2, p / 2);
    }

    /** The median of at least one number, in linear time. It reorders them. */
    public static double median(double[] values) {
        int middle = values.length / 2;
        double upper = new KthSelector().select(values, null, middle);
        double lower = values.length % 2 == 1 ? upper : values[0];
        for (int i = 1; values.length % 2 == 0 && i < middle; i++) {
            lower = values[i] > lower ? values[i] : lower;
        }
        return (lower + upper) / 2;
    }

    /** The logarithm of the tail is concave in that of x, so the steps converge. The density is by log x too. */
    private static double solve(DoubleUnaryOperator beyond, DoubleUnaryOperator logDensity, double guess, double tail) {
        double x = guess;
        double step = 1;
        for (int k = 0; k < MOST_STEPS && Math.abs(step) > LAST_STEP; k++) {
            double share = beyond.applyAsDouble(x);
            step = Math.min(1, Math.log(share / tail) * share / Math.exp(logDensity.applyAsDouble(x)));
            x *= Math.exp(step);
        }
        return x;
    }
}
