package org.tanfit.solver.convex;

import java.util.Arrays;
import java.util.function.DoubleFunction;

/**
 * The denominator in lowest terms of a rational function f of one variable, from its values (Cauchy interpolation). If f
 * has degree d and the denominator q, then {@code f q} is a polynomial of degree d, whose divided differences of order d
 * + 1 vanish. These are linear equations for the coefficients of q. Immutable.
 */
final class LeastDenominator {
    /** Irrational, so that no node is special. */
    private static final double NODE_STEP = 1 / Math.PI;

    /** From the power 0 up; the first is one. */
    private final BigComplex[] coefficients;

    private LeastDenominator(BigComplex[] coefficients) {
        this.coefficients = coefficients;
    }

    /** For a function of this degree, on a scale of one. An {@link ArithmeticException} may tell that it has less. */
    static LeastDenominator of(DoubleFunction<BigComplex> f, int degree, int bits) {
        return fitted(values(f, 2 * degree + 1), degree, bits);
    }

    /** The larger of the degrees of a function's numerator and denominator, which is known to be at most {@code most}. */
    static int degree(DoubleFunction<BigComplex> f, int most, int bits) {
        BigComplex[] values = values(f, 2 * most + 1);
        for (int degree = 0; degree < most; degree++) {
            LeastDenominator q = fitted(values, degree, bits);
            BigComplex[] products = new BigComplex[values.length];
            Arrays.setAll(products, a -> values[a].times(q.at(BigComplex.of(node(a), bits))));
            if (BigComplex.largest(differences(products, degree + 1, bits))
                    <= BigComplex.noise(BigComplex.largest(products), bits)) {
                return degree;
            }
        }
        return most;
    }

    /** The value at x, over that at zero. */
    BigComplex at(BigComplex x) {
        BigComplex sum = BigComplex.ZERO;
        for (int k = coefficients.length - 1; k >= 0; k--) {
            sum = sum.times(x).plus(coefficients[k]);
        }
        return sum;
    }

    private static double node(int index) {
        return index * NODE_STEP;
    }

    private static BigComplex[] values(DoubleFunction<BigComplex> f, int count) {
        BigComplex[] values = new BigComplex[count];
        Arrays.setAll(values, a -> f.apply(node(a)));
        return values;
    }

    /** The Schur complement of {@code [A, b; I, 0]} solves {@code A q = -b}. */
    private static LeastDenominator fitted(BigComplex[] values, int degree, int bits) {
        var equations = new BigSchurComplement(degree, degree, 1);
        BigComplex[] terms = Arrays.copyOf(values, 2 * degree + 1);
        for (int power = 0; power <= degree; power++) {
            BigComplex[] column = differences(terms, degree + 1, bits);
            for (int row = 0; row < degree; row++) {
                equations.add(row, power == 0 ? degree : power - 1, column[row]);
            }
            Arrays.setAll(terms, a -> terms[a].times(BigComplex.of(node(a), bits)));
        }
        for (int k = 0; k < degree; k++) {
            equations.add(degree + k, k, BigComplex.of(1, bits));
        }
        BigComplex[][] solution = equations.complement(Checkpoint.NONE);
        BigComplex[] coefficients = new BigComplex[degree + 1];
        Arrays.setAll(coefficients, k -> k == 0 ? BigComplex.of(1, bits) : solution[k - 1][0]);
        return new LeastDenominator(coefficients);
    }

    /** The divided differences of one order, over each run of neighbouring nodes. */
    private static BigComplex[] differences(BigComplex[] values, int order, int bits) {
        BigComplex[] table = values.clone();
        for (int pass = 1; pass <= order; pass++) {
            for (int a = 0; a + pass < table.length; a++) {
                BigComplex step = BigComplex.of(node(a + pass), bits).minus(BigComplex.of(node(a), bits));
                table[a] = table[a + 1].minus(table[a]).times(step.inverse());
            }
        }
        return Arrays.copyOf(table, table.length - order);
    }
}
