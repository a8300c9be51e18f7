package org.tanfit.lft.system;

import java.util.ArrayDeque;
import java.util.Collection;
import java.util.Comparator;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.tanfit.lft.system.LinearCombination.Signal;

/**
 * Solves first-order equations for their derivatives. An equation that is left with none is a constraint, and removes a
 * variable, so no infinite eigenvalue remains. For one use. The idea is that of Luenberger's shuffle algorithm (1978).
 */
final class IndexReduction {
    private final Deque<LinearCombination> open = new ArrayDeque<>();
    private final List<LinearCombination> outputs;

    /** Equations by the derivative that each gives. None holds the derivative of an earlier one. */
    private final Map<Signal, LinearCombination> solved = new LinkedHashMap<>();

    IndexReduction(List<LinearCombination> equations, List<LinearCombination> outputs) {
        equations.forEach(equation -> open.add(equation.filter(signal -> true)));
        this.outputs =
                outputs.stream().map(output -> output.filter(signal -> true)).toList();
    }

    ExplicitSystem explicit(int inputs) {
        while (!open.isEmpty()) {
            LinearCombination equation = open.remove();
            removeKnownDerivatives(equation);
            equation.signals().stream()
                    .filter(signal -> !signal.isInput() && signal.order() == 1)
                    .findFirst()
                    .ifPresentOrElse(rate -> solved.put(rate, equation.solvedFor(rate)), () -> constrain(equation));
        }
        substituteBack();
        outputs.forEach(this::removeKnownDerivatives);
        absorbInputDerivatives();
        Map<Integer, LinearCombination> rates = new TreeMap<>();
        solved.forEach((rate, equation) -> rates.put(rate.variable(), equation.filter(signal -> !signal.equals(rate))));
        return ExplicitSystem.of(rates, outputs, inputs);
    }

    private void removeKnownDerivatives(LinearCombination row) {
        solved.forEach((rate, equation) -> row.eliminate(rate, equation, 0));
    }

    /** Gives up an algebraic variable if it can, and of equals the last, so that the user's own states stay. */
    private void constrain(LinearCombination constraint) {
        Signal pivot = constraint.signals().stream()
                .filter(signal -> !signal.isInput())
                .max(Comparator.comparing(this::isAlgebraic).thenComparing(Signal::variable))
                .orElseThrow(() -> new ArithmeticException("the equations are singular"));
        LinearCombination value = constraint.solvedFor(pivot);
        Signal rate = new Signal(pivot.variable(), 1);
        solved.values().stream().filter(equation -> equation.has(rate)).forEach(open::add);
        solved.values().removeIf(equation -> equation.has(rate));
        all().forEach(row -> {
            row.eliminate(pivot, value, 0);
            row.eliminate(pivot, value, 1);
        });
    }

    private boolean isAlgebraic(Signal variable) {
        Signal rate = new Signal(variable.variable(), 1);
        return all().noneMatch(row -> row.has(rate));
    }

    private Stream<LinearCombination> all() {
        return Stream.of(open, solved.values(), outputs).flatMap(Collection::stream);
    }

    private void substituteBack() {
        var rows = List.copyOf(solved.entrySet());
        for (int k = rows.size() - 1; k > 0; k--) {
            for (int i = 0; i < k; i++) {
                rows.get(i)
                        .getValue()
                        .eliminate(rows.get(k).getKey(), rows.get(k).getValue(), 0);
            }
        }
    }

    /** Where {@code x' = ... + b u'}, the state becomes {@code x - b u}. The highest derivatives go first. */
    private void absorbInputDerivatives() {
        int highest = solved.values().stream()
                .flatMap(equation -> equation.signals().stream())
                .filter(Signal::isInput)
                .mapToInt(Signal::order)
                .max()
                .orElse(0);
        for (int order = highest; order > 0; order--) {
            for (var entry : solved.entrySet()) {
                absorb(entry.getKey(), entry.getValue(), order);
            }
        }
    }

    private void absorb(Signal rate, LinearCombination equation, int order) {
        LinearCombination shift = new LinearCombination();
        shift.add(Weight.ONE, equation.filter(signal -> signal.isInput() && signal.order() == order), -1);
        all().forEach(row -> {
            row.add(row.weight(new Signal(rate.variable(), 0)), shift, 0);
            row.add(row.weight(rate), shift, 1);
        });
    }
}
