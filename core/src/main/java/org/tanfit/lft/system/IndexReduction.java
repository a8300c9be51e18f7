package org.tanfit.lft.system;

import java.math.BigDecimal;
import java.util.ArrayDeque;
import java.util.Collection;
import java.util.Comparator;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.tanfit.lft.system.Relation.Signal;

/**
 * Solves first-order equations for their derivatives. An equation that is left with none is a constraint, and removes a
 * variable, so no infinite eigenvalue remains. For one use.
 */
final class IndexReduction {
    private final Deque<Relation> open = new ArrayDeque<>();
    private final List<Relation> outputs;

    /** Equations by the derivative that each gives. None holds the derivative of an earlier one. */
    private final Map<Signal, Relation> solved = new LinkedHashMap<>();

    IndexReduction(List<Relation> equations, List<Relation> outputs) {
        equations.forEach(equation -> open.add(equation.only(signal -> true)));
        this.outputs =
                outputs.stream().map(output -> output.only(signal -> true)).toList();
    }

    Explicit explicit(int inputs) {
        while (!open.isEmpty()) {
            Relation equation = open.remove();
            removeKnownDerivatives(equation);
            equation.signals().stream()
                    .filter(signal -> !signal.isInput() && signal.order() == 1)
                    .findFirst()
                    .ifPresentOrElse(rate -> solved.put(rate, equation.solvedFor(rate)), () -> constrain(equation));
        }
        substituteBack();
        outputs.forEach(this::removeKnownDerivatives);
        absorbInputDerivatives();
        Map<Integer, Relation> rates = new TreeMap<>();
        solved.forEach((rate, equation) -> rates.put(rate.variable(), equation.only(signal -> !signal.equals(rate))));
        return Explicit.of(rates, outputs, inputs);
    }

    private void removeKnownDerivatives(Relation relation) {
        solved.forEach((rate, equation) -> relation.eliminate(rate, equation, 0));
    }

    /** Gives up an algebraic variable if it can, and of equals the last, so that the user's own states stay. */
    private void constrain(Relation constraint) {
        Signal pivot = constraint.signals().stream()
                .filter(signal -> !signal.isInput())
                .max(Comparator.comparing(this::isAlgebraic).thenComparing(Signal::variable))
                .orElseThrow(() -> new ArithmeticException("the equations are singular"));
        Relation value = constraint.solvedFor(pivot);
        Signal rate = new Signal(pivot.variable(), 1);
        solved.values().stream().filter(equation -> equation.has(rate)).forEach(open::add);
        solved.values().removeIf(equation -> equation.has(rate));
        all().forEach(relation -> {
            relation.eliminate(pivot, value, 0);
            relation.eliminate(pivot, value, 1);
        });
    }

    private boolean isAlgebraic(Signal variable) {
        Signal rate = new Signal(variable.variable(), 1);
        return all().noneMatch(relation -> relation.has(rate));
    }

    private Stream<Relation> all() {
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

    private void absorb(Signal rate, Relation equation, int order) {
        Relation shift = new Relation();
        shift.add(BigDecimal.ONE, equation.only(signal -> signal.isInput() && signal.order() == order), -1);
        all().forEach(relation -> {
            relation.add(relation.weight(new Signal(rate.variable(), 0)), shift, 0);
            relation.add(relation.weight(rate), shift, 1);
        });
    }
}
