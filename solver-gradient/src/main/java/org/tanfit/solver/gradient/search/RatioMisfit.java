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
            values[k + 1] = weight * (logarithmic ? angle(x, y, square) : y);
            double factorRe = weight * (logarithmic ? (re * x + im * y) / square : re);
            double factorIm = weight * (logarithmic ? (im * x - re * y) / square : im);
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

    /** atan2(y, x) to 1e-9, by halving the angle three times and a Taylor series; Math.atan2 would take most of a stage's time. */
    private static double angle(double x, double y, double square) {
        double t = y / (Math.sqrt(square) + Math.abs(x));
        t /= 1 + Math.sqrt(1 + t * t);
        t /= 1 + Math.sqrt(1 + t * t);
        double u = t * t;
        double acute = 8 * t * (1 + u * (-1.0 / 3 + u * (1.0 / 5 + u * (-1.0 / 7 + u * (1.0 / 9 - u / 11)))));
        return x >= 0 ? acute : Math.copySign(Math.PI, y) - acute;
    }

    private static void multiply(double[] z, int k, double re, double im) {
        double x = z[k];
        z[k] = x * re - z[k + 1] * im;
        z[k + 1] = x * im + z[k + 1] * re;
    }
}
