package org.tanfit.expression;

import java.util.List;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.tanfit.expression.Expr.Part;

/**
 * A circuit as a tree: one element, or branches in series or in parallel.
 *
 * @param name the element's name; empty for a connection
 * @param parallel whether the branches are in parallel
 * @param branches empty for an element
 */
public record Circuit(String name, boolean parallel, List<Circuit> branches) {
    static Circuit element(String name) {
        return new Circuit(name, false, List.of());
    }

    static Circuit connection(boolean parallel, List<Circuit> branches) {
        return branches.size() == 1 ? branches.get(0) : new Circuit("", parallel, List.copyOf(branches));
    }

    /** The names of its elements from left to right, each as often as it occurs. */
    public List<String> elements() {
        return branches.isEmpty()
                ? List.of(name)
                : branches.stream()
                        .flatMap(branch -> branch.elements().stream())
                        .toList();
    }

    /** Its impedance, from those of its elements by name. */
    public Expr impedance(ExprBuilder exprs, Function<String, Expr> elements) {
        if (branches.isEmpty()) {
            return elements.apply(name);
        }
        Expr sum = exprs.sum(branches.stream()
                .map(branch -> branch.impedance(exprs, elements))
                .map(impedance -> new Part(parallel ? exprs.power(impedance, -1) : impedance, 1))
                .toList());
        return parallel ? exprs.power(sum, -1) : sum;
    }

    /** As {@link CircuitParser} reads it. */
    @Override
    public String toString() {
        return branches.isEmpty()
                ? name
                : branches.stream()
                        .map(Circuit::toString)
                        .collect(Collectors.joining(parallel ? "," : "-", parallel ? "p(" : "", parallel ? ")" : ""));
    }
}
