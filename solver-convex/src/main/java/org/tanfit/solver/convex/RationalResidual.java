package org.tanfit.solver.convex;

import java.util.Arrays;
import java.util.Optional;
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

    /** The bits in which the two precisions must agree on D's largest coefficient. Where the degrees fall, it is none. */
    private static final int MIN_AGREEMENT = 32;

    /** A coefficient is zero if more bits shrink it to so many below the error; half of what they should gain. */
    private static final int VANISHING_BITS = 16;

    private final double[][] parts;
    private final boolean[] present;

    private RationalResidual(int powers) {
        parts = new double[PARTS][powers];
        present = new boolean[powers];
    }

    /** From F and D in two precisions, whose difference is taken for the error; empty if they disagree. */
    static Optional<RationalResidual> of(BigComplex[][] fine, BigComplex[][] coarse) {
        int exponent = BigComplex.largest(fine[1]);
        var fraction = new RationalResidual(fine[0].length);
        fraction.set(0, fine[0], coarse[0], exponent);
        int error = fraction.set(1, fine[1], coarse[1], exponent);
        return error < exponent - MIN_AGREEMENT ? Optional.of(fraction) : Optional.empty();
    }

    /** Takes F (side 0) or D, divided by 2^exponent, and gives the magnitude of the largest error. */
    private int set(int side, BigComplex[] fine, BigComplex[] coarse, int exponent) {
        BigComplex[] errors = new BigComplex[fine.length];
        Arrays.setAll(errors, j -> fine[j].minus(coarse[j]));
        int largestError = BigComplex.largest(errors);
        for (int j = 0; j < fine.length; j++) {
            Complex value = fine[j].scaled(-exponent).toComplex();
            double error = errors[j].scaled(-exponent).toComplex().abs();
            parts[F_RE + 2 * side][j] = value.re();
            parts[F_IM + 2 * side][j] = value.im();
            parts[F_SIZE + side][j] = Math.abs(value.re()) + Math.abs(value.im()) + error / EPSILON + MIN_SIZE;
            present[j] |= !fine[j].isZero() && fine[j].magnitude() > largestError - VANISHING_BITS;
        }
        return largestError;
    }

    double get(int part, int power) {
        return parts[part][power];
    }

    /** Whether F or D has a term of this power, beyond rounding. */
    boolean has(int power) {
        return present[power];
    }
}
