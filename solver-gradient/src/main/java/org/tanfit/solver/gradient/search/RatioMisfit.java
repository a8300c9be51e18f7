package org.tanfit.solver.gradient.search;

import org.jspecify.annotations.Nullable;
import org.tanfit.lft.Evaluator;
import org.tanfit.linalg.Complex;

/** The misfit of H against target values, by their ratio. */
final class RatioMisfit implements Evaluator {
    /** What is made of the ratio. */
    enum Measure {
        /** {@code H / target - 1}. */
        RATIO,
        /** {@code log(H / target)}, which has a slope however many decades off H is. */
        LOGARITHM,
        /** The real part of that, which no delay changes. */
        MAGNITUDE
    }

    private static final double TAN_OF_EIGHTH_PI = Math.sqrt(2) - 1;

    private final Evaluator model;
    private final double[] reciprocals;
    private final double[] weights;
    private final boolean logarithmic;
    private final boolean withPhase;

    RatioMisfit(Evaluator model, double[] targets, double[] weights, Measure measure) {
        this.weights = weights;
        this.model = model;
        logarithmic = measure != Measure.RATIO;
        withPhase = measure != Measure.MAGNITUDE;
        reciprocals = new double[targets.length];
        for (int k = 0; k < targets.length; k += 2) {
            Complex reciprocal = Complex.ONE.over(new Complex(targets[k], targets[k + 1]));
            reciprocals[k] = reciprocal.re();
            reciprocals[k + 1] = reciprocal.im();
        }
    }

    @Override
    public int size() {
        return reciprocals.length;
    }

    @Override
    public boolean evaluate(double[] theta, double[] values, double @Nullable [][] jacobian) {
        if (!model.evaluate(theta, values, jacobian)) {
            return false;
        }
        for (int k = 0; k < values.length; k += 2) {
            double re = reciprocals[k];
            double im = reciprocals[k + 1];
            multiply(values, k, re, im);
            double x = values[k];
            double y = values[k + 1];
            double square = x * x + y * y;
            double weight = weights[k / 2];
            values[k] = weight * (logarithmic ? Math.log(square) / 2 : x - 1);
            values[k + 1] = weight * (logarithmic ? angle(x, y) : y);
            double share = logarithmic ? weight / square : weight;
            double factorRe = share * (logarithmic ? re * x + im * y : re);
            double factorIm = share * (logarithmic ? im * x - re * y : im);
            for (int i = 0; jacobian != null && i < jacobian.length; i++) {
                multiply(jacobian[i], k, factorRe, factorIm);
            }
        }
        for (int k = 1; !withPhase && k < values.length; k += 2) {
            values[k] = 0;
            for (int i = 0; jacobian != null && i < jacobian.length; i++) {
                jacobian[i][k] = 0;
            }
        }
        return true;
    }

    /**
     * atan2(y, x) to 1e-9, by a Taylor series about the nearest multiple of 45 degrees; Math.atan2 would take most of a
     * stage's time.
     */
    private static double angle(double x, double y) {
        double larger = Math.max(Math.abs(x), Math.abs(y));
        double smaller = Math.min(Math.abs(x), Math.abs(y));
        boolean diagonal = smaller > TAN_OF_EIGHTH_PI * larger;
        double t = diagonal ? (smaller - larger) / (smaller + larger) : smaller / larger;
        double u = t * t;
        double v = u * u;
        double even = 1 + v * (1.0 / 5 + v * (1.0 / 9 + v * (1.0 / 13 + v * (1.0 / 17))));
        double odd = 1.0 / 3 + v * (1.0 / 7 + v * (1.0 / 11 + v * (1.0 / 15 + v * (1.0 / 19))));
        double octant = t * (even - u * odd) + (diagonal ? Math.PI / 4 : 0);
        double acute = Math.abs(y) > Math.abs(x) ? Math.PI / 2 - octant : octant;
        return Math.copySign(x >= 0 ? acute : Math.PI - acute, y);
    }

    private static void multiply(double[] z, int k, double re, double im) {
        double x = z[k];
        z[k] = x * re - z[k + 1] * im;
        z[k + 1] = x * im + z[k + 1] * re;
    }
}
