package org.tanfit.lft.system;

import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.IntFunction;
import java.util.function.Predicate;
import org.tanfit.lft.StateSpace;
import org.tanfit.linalg.Matrix;

/** A linear combination of signals and their derivatives, with exact {@link Weight weights}. */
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

    private final Map<Signal, Weight> weights = new TreeMap<>();

    Weight weight(Signal signal) {
        return weights.getOrDefault(signal, Weight.ZERO);
    }

    boolean has(Signal signal) {
        return weights.containsKey(signal);
    }

    /** Those with a weight that is not zero, in ascending order. */
    List<Signal> signals() {
        return List.copyOf(weights.keySet());
    }

    void add(Signal signal, Weight weight) {
        Weight sum = weight(signal).plus(weight);
        if (sum.isZero()) {
            weights.remove(signal);
        } else {
            weights.put(signal, sum);
        }
    }

    /** Adds a multiple of a derivative of another combination. */
    void add(Weight factor, LinearCombination other, int order) {
        if (!factor.isZero()) {
            other.weights.forEach(
                    (signal, weight) -> add(new Signal(signal.variable, signal.order + order), factor.times(weight)));
        }
    }

    /** Removes a derivative of {@code pivot}, by adding that of a combination in which it has the weight -1. */
    void eliminate(Signal pivot, LinearCombination solved, int order) {
        add(weight(new Signal(pivot.variable, pivot.order + order)), solved, order);
    }

    /** The multiple of this combination in which {@code pivot} has the weight -1. */
    LinearCombination solvedFor(Signal pivot) {
        LinearCombination solved = new LinearCombination();
        Weight divisor = weight(pivot).negate();
        weights.forEach((signal, weight) -> solved.add(signal, weight.over(divisor)));
        return solved;
    }

    /** A copy of some of the terms. */
    LinearCombination filter(Predicate<Signal> wanted) {
        LinearCombination part = new LinearCombination();
        part.weights.putAll(weights);
        part.weights.keySet().removeIf(wanted.negate());
        return part;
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
                (i, j) -> rows.get(i).weight(signal.apply(j)).value.doubleValue());
    }
}
