package org.tanfit.rtim.simulation;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.tanfit.linalg.Complex;
import org.tanfit.linalg.LinearAlgebra;
import org.tanfit.linalg.Matrix;
import org.tanfit.linalg.shared.Balancing;

/**
 * The eigenvalues of a matrix with right and left vectors whose product is 1, where a sum over them keeps its digits.
 * The vectors come from two-sided Rayleigh quotient iteration (Ostrowski, 1959), which also restores the small
 * eigenvalues of a stiff matrix.
 */
final class Eigenmodes {
    /** Each vector takes a factorisation, so beyond this size the exponential costs less. */
    private static final int MOST_STATES = 60;

    /** Two modes are alike if their distance is below this share of the rate at which they leave the record. */
    private static final double ALIKE = 0.25;

    /** The cube of this crowding is what a derivative may lose, which leaves it nine digits. */
    private static final double MOST_CROWDING = 30;

    /** A larger condition number of an eigenvalue would leave fewer. */
    private static final double WORST_CONDITION = 1e4;

    /** From a shift this near, three solves give the vectors to rounding, and the corrected eigenvalue too. */
    private static final double CONVERGED = 1e-9;

    /** The iteration converges cubically, if at all. */
    private static final int MOST_SHIFTS = 4;

    /** One mode. */
    @SuppressWarnings("ArrayRecordComponent") // Never changed, and never compared.
    record Mode(Complex pole, Complex[] right, Complex[] left) {
        Mode conjugate() {
            return new Mode(pole.conjugate(), conjugate(right), conjugate(left));
        }

        private static Complex[] conjugate(Complex[] vector) {
            Complex[] result = new Complex[vector.length];
            Arrays.setAll(result, k -> vector[k].conjugate());
            return result;
        }
    }

    private Eigenmodes() {}

    /**
     * The real modes and the upper one of each pair, and then the lower ones. Empty if poles are repeated, or too close
     * to be told apart within the record's span.
     */
    static Optional<List<Mode>> of(Matrix a, double span, LinearAlgebra algebra) {
        if (a.rows() > MOST_STATES) {
            return Optional.empty();
        }
        Balancing balancing = Balancing.of(a);
        Matrix balanced = balancing.matrix();
        List<Complex> guesses;
        try {
            guesses = algebra.eigenvalues(balanced);
        } catch (ArithmeticException notConverged) {
            return Optional.empty();
        }
        if (!areApart(guesses, span)) {
            return Optional.empty();
        }
        List<Mode> modes = new ArrayList<>();
        List<Mode> lower = new ArrayList<>();
        for (Complex guess : guesses) {
            if (guess.im() >= 0) {
                Optional<Mode> mode = refine(balanced, balancing, guess, span);
                if (mode.isEmpty() || (mode.get().pole.im() > 0) != (guess.im() > 0)) {
                    return Optional.empty();
                }
                modes.add(mode.get());
                if (guess.im() > 0) {
                    lower.add(mode.get().conjugate());
                }
            }
        }
        modes.addAll(lower);
        return areApart(modes.stream().map(Mode::pole).toList(), span) ? Optional.of(modes) : Optional.empty();
    }

    private static boolean areApart(List<Complex> poles, double span) {
        for (int i = 0; i < poles.size(); i++) {
            Complex pole = poles.get(i);
            double reach = ALIKE * Math.max(Math.abs(pole.re()), 1 / span);
            double crowding = 1;
            for (int k = 0; k < poles.size(); k++) {
                crowding *= k == i ? 1 : Math.max(1, reach / size(pole.minus(poles.get(k))));
            }
            if (!(crowding <= MOST_CROWDING)) {
                return false;
            }
        }
        return true;
    }

    private static double size(Complex z) {
        return Math.abs(z.re()) + Math.abs(z.im());
    }

    private static Optional<Mode> refine(Matrix a, Balancing balancing, Complex guess, double span) {
        int n = a.rows();
        double[][] v = new double[2][n];
        // No eigenvector of a model is orthogonal to so irregular a start.
        Arrays.setAll(v[0], k -> 1 + (k + 1) * (k + 2) * Math.E % 1);
        double[][] w = {v[0].clone(), new double[n]};
        Complex pole = guess;
        for (int shift = 0; shift < MOST_SHIFTS; shift++) {
            double scale = Math.max(size(pole), 1 / span);
            ShiftedLu lu = new ShiftedLu(a, pole, Math.ulp(scale) * Math.ulp(1.0));
            for (int k = 0; k < 3; k++) {
                lu.solve(w, true);
                normalise(w);
            }
            for (int k = 0; k < 2; k++) {
                lu.solve(v, false);
                normalise(v);
            }
            Complex before = dot(w, v);
            lu.solve(v, false);
            Complex correction = before.over(dot(w, v));
            normalise(v);
            pole = pole.plus(correction);
            if (size(correction) <= CONVERGED * scale) {
                Complex inverse = Complex.ONE.over(dot(w, v));
                Complex[] right = new Complex[n];
                Complex[] left = new Complex[n];
                Arrays.setAll(right, k -> new Complex(v[0][k], v[1][k]).times(balancing.scale(k)));
                Arrays.setAll(
                        left, k -> new Complex(w[0][k], w[1][k]).times(inverse).times(1 / balancing.scale(k)));
                return size(inverse) <= WORST_CONDITION ? Optional.of(new Mode(pole, right, left)) : Optional.empty();
            }
        }
        return Optional.empty();
    }

    private static void normalise(double[][] v) {
        double largest = 0;
        for (int k = 0; k < v[0].length; k++) {
            largest = Math.max(largest, Math.abs(v[0][k]) + Math.abs(v[1][k]));
        }
        for (int k = 0; k < v[0].length; k++) {
            v[0][k] /= largest;
            v[1][k] /= largest;
        }
    }

    private static Complex dot(double[][] a, double[][] b) {
        double re = 0;
        double im = 0;
        for (int k = 0; k < a[0].length; k++) {
            re += a[0][k] * b[0][k] - a[1][k] * b[1][k];
            im += a[0][k] * b[1][k] + a[1][k] * b[0][k];
        }
        return new Complex(re, im);
    }
}
