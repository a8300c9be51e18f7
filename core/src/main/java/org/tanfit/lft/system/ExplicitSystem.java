package org.tanfit.lft.system;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.tanfit.lft.StateSpace;
import org.tanfit.lft.system.LinearCombination.Signal;
import org.tanfit.linalg.Matrix;

/** The system {@code x' = A x + B u}, {@code y = C x + D0 u + D1 u' + ...}. It is not changed once made. */
public final class ExplicitSystem {
    /** The rows of [A B]: each state's derivative, or rate. */
    private final List<LinearCombination> rates;

    private final List<LinearCombination> outputs;
    private final int inputs;

    private ExplicitSystem(List<LinearCombination> rates, List<LinearCombination> outputs, int inputs) {
        this.rates = rates;
        this.outputs = outputs;
        this.inputs = inputs;
    }

    /** Numbers the variables that have a rate from 0, in the map's order, and drops the terms of all others. */
    static ExplicitSystem of(Map<Integer, LinearCombination> rates, List<LinearCombination> outputs, int inputs) {
        Map<Integer, Integer> numbers = new HashMap<>();
        rates.keySet().forEach(variable -> numbers.put(variable, numbers.size()));
        UnaryOperator<LinearCombination> renumber = combination -> {
            LinearCombination copy = combination.filter(Signal::isInput);
            for (Signal signal : combination.signals()) {
                Integer number = numbers.get(signal.variable());
                if (number != null) {
                    copy.add(new Signal(number, 0), combination.weight(signal));
                }
            }
            return copy;
        };
        return new ExplicitSystem(
                rates.values().stream().map(renumber).toList(),
                outputs.stream().map(renumber).toList(),
                inputs);
    }

    /**
     * The same transfer matrix without the states that no input reaches or no output shows. This is Kalman's
     * decomposition (1963): the observable part, and then that of the dual.
     */
    public ExplicitSystem minimal() {
        return observable().dual().observable().dual();
    }

    /** The observable part. Its states are a basis of the rows of C, CA, CA^2, ..., in reduced echelon form. */
    private ExplicitSystem observable() {
        Map<Signal, LinearCombination> basis = new TreeMap<>();
        Deque<LinearCombination> waiting = new ArrayDeque<>(outputs);
        while (!waiting.isEmpty()) {
            LinearCombination row = waiting.remove().filter(signal -> !signal.isInput());
            basis.forEach((pivot, known) -> row.eliminate(pivot, known, 0));
            row.signals().stream()
                    .max(Comparator.comparing(signal -> row.weight(signal).value.abs()))
                    .ifPresent(pivot -> {
                        LinearCombination fresh = row.solvedFor(pivot);
                        basis.values().forEach(known -> known.eliminate(pivot, fresh, 0));
                        basis.put(pivot, fresh);
                        waiting.add(negatedRate(fresh));
                    });
        }
        Map<Integer, LinearCombination> kept = new TreeMap<>();
        basis.forEach((pivot, row) -> kept.put(pivot.variable(), negatedRate(row)));
        return of(kept, outputs, inputs);
    }

    /** Minus the derivative of a combination of states; minus, as a pivot has the weight -1. */
    private LinearCombination negatedRate(LinearCombination states) {
        LinearCombination rate = new LinearCombination();
        states.signals().forEach(state -> rate.add(states.weight(state).negate(), rates.get(state.variable()), 0));
        return rate;
    }

    /** The system whose transfer matrix is the transpose. */
    private ExplicitSystem dual() {
        int n = rates.size();
        List<LinearCombination> columns =
                Stream.generate(LinearCombination::new).limit((long) n + inputs).toList();
        for (int i = 0; i < n + outputs.size(); i++) {
            LinearCombination row = i < n ? rates.get(i) : outputs.get(i - n);
            for (Signal signal : row.signals()) {
                columns.get(signal.isInput() ? n + signal.input() : signal.variable())
                        .add(i < n ? new Signal(i, 0) : Signal.ofInput(i - n, signal.order()), row.weight(signal));
            }
        }
        return new ExplicitSystem(columns.subList(0, n), columns.subList(n, n + inputs), outputs.size());
    }

    /** Whether no output holds a derivative of an input. */
    public boolean isProper() {
        return outputs.stream().flatMap(row -> row.signals().stream()).allMatch(signal -> signal.order() == 0);
    }

    /** Its matrices. E is the identity, but for further variables u, u', ... of each input that is differentiated. */
    public StateSpace matrices() {
        List<LinearCombination> equations = new ArrayList<>();
        rates.forEach(rate -> equations.add(defining(new Signal(equations.size(), 1), rate)));
        List<LinearCombination> rows = outputs.stream()
                .map(row -> row.filter(signal -> signal.order() == 0))
                .toList();
        for (int input = 0; input < inputs; input++) {
            int highest = highestDerivative(input);
            for (int order = 0; highest > 0 && order <= highest; order++) {
                Signal variable = new Signal(equations.size(), 0);
                LinearCombination value = new LinearCombination();
                value.add(order == 0 ? Signal.ofInput(input, 0) : new Signal(variable.variable() - 1, 1), Weight.ONE);
                equations.add(defining(variable, value));
                for (int i = 0; order > 0 && i < rows.size(); i++) {
                    rows.get(i).add(variable, outputs.get(i).weight(Signal.ofInput(input, order)));
                }
            }
        }
        return LinearCombination.matrices(equations, rows, inputs);
    }

    private static LinearCombination defining(Signal signal, LinearCombination value) {
        LinearCombination equation = value.filter(any -> true);
        equation.add(signal, Weight.ONE.negate());
        return equation;
    }

    int states() {
        return rates.size();
    }

    /** The rates, and then the outputs. */
    List<LinearCombination> rows() {
        return Stream.concat(rates.stream(), outputs.stream()).toList();
    }

    int highestDerivative(int input) {
        return outputs.stream()
                .flatMap(row -> row.signals().stream())
                .filter(signal -> signal.isInput() && signal.input() == input)
                .mapToInt(Signal::order)
                .max()
                .orElse(0);
    }

    /** A alone. */
    Matrix a() {
        return new ExplicitSystem(rates, List.of(), 0).matrices().a();
    }

    /** The equations {@code x = A x'}, whose poles are the reciprocals of those that are not zero. */
    List<LinearCombination> reciprocalEquations() {
        List<LinearCombination> equations = new ArrayList<>();
        for (LinearCombination rate : rates) {
            LinearCombination swapped = new LinearCombination();
            swapped.add(Weight.ONE, rate.filter(signal -> !signal.isInput()), 1);
            equations.add(defining(new Signal(equations.size(), 0), swapped));
        }
        return equations;
    }
}
