package org.tanfit.solver.convex;

import org.tanfit.linalg.Complex;

/**
 * A row's residual as {@code F(t) / D(t)}, two complex polynomials. For each power it has six numbers: the real and the
 * imaginary part of F's coefficient, those of D's, and a size for each that, times {@link #EPSILON}, bounds its error.
 */
final class RationalResidual {
    // The indices of the six parts, and their number.
    static final int F_RE = 0;
    static final int F_IM = 1;
    static final int D_RE = 2;
    static final int D_IM = 3;
    static final int F_SIZE = 4;
    static final int D_SIZE = 5;
    static final int PARTS = 6;

    /** Twice the unit roundoff. */
    static final double EPSILON = Math.ulp(1.0);

    /** Covers coefficients that underflow, and keeps the sizes clear of subnormal numbers, which are slow. */
    private static final double MIN_SIZE = 1e-250;

    private final double[][] parts;

    private RationalResidual(double[][] parts) {
        this.parts = parts;
    }

    /** From F and D in two precisions, whose difference is taken for the error; both are divided by 2^exponent. */
    static RationalResidual of(BigComplex[][] fine, BigComplex[][] coarse, int exponent) {
        double[][] parts = new double[PARTS][fine[0].length];
        for (int side = 0; side < 2; side++) {
            for (int j = 0; j < fine[side].length; j++) {
                Complex value = fine[side][j].scaled(-exponent).toComplex();
                Complex error =
                        fine[side][j].minus(coarse[side][j]).scaled(-exponent).toComplex();
                parts[F_RE + 2 * side][j] = value.re();
                parts[F_IM + 2 * side][j] = value.im();
                parts[F_SIZE + side][j] =
                        Math.abs(value.re()) + Math.abs(value.im()) + error.abs() / EPSILON + MIN_SIZE;
            }
        }
        return new RationalResidual(parts);
    }

    double get(int part, int power) {
        return parts[part][power];
    }
}
