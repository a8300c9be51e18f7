package org.tanfit.lft.system;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.IntFunction;
import java.util.function.Predicate;
import org.tanfit.lft.StateSpace;
import org.tanfit.linalg.Matrix;

/**
 * A linear combination of signals and their derivatives, with weights of 120 digits. A sum that cancels 70 of them is
 * zero, so a structural zero is told from a small number whatever the model's units are.
 */
final class LinearCombination {
    /** A derivative of a variable (from 0) or of an input (from -1 down). */
    record Signal(int variable, int order) implements Comparable<Signal> {
        static Signal ofInput(int input, int order) {
            return new Signal(-1 - input, order);
        }

        boolean isInput() {
            return variable < 0;
        }

        int input() {
            return -1 - variable;
        }

        @Override
        public int compareTo(Signal other) {
            return variable != other.variable
                    ? Integer.compare(variable, other.variable)
                    : Integer.compare(order, other.order);
        }
    }

    /** Enough for products of several values between 1e-15 and 1e12 to be added without loss. */
    static final MathContext PRECISION = new MathContext(120);

    /** More than such values cancel by chance, and it leaves 50 digits for the rounding of a long elimination. */
    private static final int CANCELLED_DIGITS = 70;

    private final Map<Signal, BigDecimal> weights = new TreeMap<>();

    BigDecimal weight(Signal signal) {
        return weights.getOrDefault(signal, BigDecimal.ZERO);
    }

    boolean has(Signal signal) {
        return weights.containsKey(signal);
    }

    /** Those with a weight that is not zero, in ascending order. */
    List<Signal> signals() {
        return List.copyOf(weights.keySet());
    }

    void add(Signal signal, BigDecimal weight) {
        BigDecimal sum = sum(weight(signal), weight);
        if (sum.signum() == 0) {
            weights.remove(signal);
        } else {
            weights.put(signal, sum);
        }
    }

    /** Adds a multiple of a derivative of another combination. */
    void add(BigDecimal factor, LinearCombination other, int order) {
        if (factor.signum() != 0) {
            other.weights.forEach((signal, weight) ->
                    add(new Signal(signal.variable, signal.order + order), factor.multiply(weight, PRECISION)));
        }
    }

    /** Removes a derivative of {@code pivot}, by adding that of a combination in which it has the weight -1. */
    void eliminate(Signal pivot, LinearCombination solved, int order) {
        add(weight(new Signal(pivot.variable, pivot.order + order)), solved, order);
    }

    /** The multiple of this combination in which {@code pivot} has the weight -1. */
    LinearCombination solvedFor(Signal pivot) {
        LinearCombination solved = new LinearCombination();
        BigDecimal divisor = weight(pivot).negate();
        weights.forEach((signal, weight) -> solved.add(signal, weight.divide(divisor, PRECISION)));
        return solved;
    }

    /** A copy of some of the terms. */
    LinearCombination filter(Predicate<Signal> wanted) {
        LinearCombination part = new LinearCombination();
        part.weights.putAll(weights);
        part.weights.keySet().removeIf(wanted.negate());
        return part;
    }

    static BigDecimal sum(BigDecimal a, BigDecimal b) {
        if (a.signum() == 0 || b.signum() == 0) {
            return a.signum() == 0 ? b : a;
        }
        BigDecimal sum = a.add(b, PRECISION);
        return sum.signum() == 0 || exponent(sum) < exponent(a) - CANCELLED_DIGITS ? BigDecimal.ZERO : sum;
    }

    private static int exponent(BigDecimal x) {
        return x.precision() - x.scale();
    }

    /** The matrices of equations that must vanish, one for each variable, and of outputs. */
    static StateSpace matrices(List<LinearCombination> equations, List<LinearCombination> outputs, int inputs) {
        int n = equations.size();
        return new StateSpace(
                matrix(equations, n, j -> new Signal(j, 0)),
                matrix(equations, inputs, j -> Signal.ofInput(j, 0)),
                matrix(outputs, n, j -> new Signal(j, 0)),
                matrix(outputs, inputs, j -> Signal.ofInput(j, 0)),
                Matrix.zeros(n, n).minus(matrix(equations, n, j -> new Signal(j, 1))));
    }

    private static Matrix matrix(List<LinearCombination> rows, int columns, IntFunction<Signal> signal) {
        return Matrix.of(
                rows.size(),
                columns,
                (i, j) -> rows.get(i).weight(signal.apply(j)).doubleValue());
    }
}
