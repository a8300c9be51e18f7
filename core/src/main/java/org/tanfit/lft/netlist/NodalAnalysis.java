package org.tanfit.lft.netlist;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.tanfit.lft.Formula;
import org.tanfit.lft.FormulaMatrix;
import org.tanfit.lft.netlist.Element.Kind;
import org.tanfit.lft.netlist.Terminals.Current;
import org.tanfit.lft.netlist.Terminals.Pair;

/**
 * Modified nodal analysis (Ho, Ruehli and Brennan, 1975), as {@code E x' = A x + B u}, {@code y = C x}. The unknowns are
 * the voltages of the nodes and the currents of some branches. Each R, L and C enters with rank one.
 *
 * <p>A resistor has a current of its own. It may then be zero, and a large conductance is not added to a small one, which
 * would lose it.
 */
final class NodalAnalysis {
    /** {@code factor * x[column]}, or its derivative by time. */
    private record Term(int column, String factor, boolean derivative) {}

    /** A linear combination of the unknowns and their derivatives. */
    private record Sum(List<Term> terms) {
        static Sum of(int column) {
            return new Sum(List.of(new Term(column, "1", false)));
        }

        Sum times(String factor) {
            return new Sum(terms.stream()
                    .map(term -> new Term(term.column, term.factor + "*" + factor, term.derivative))
                    .toList());
        }

        Sum derivative() {
            return new Sum(terms.stream()
                    .map(term -> new Term(term.column, term.factor, true))
                    .toList());
        }

        Sum plus(Sum other) {
            return new Sum(Stream.concat(terms.stream(), other.terms.stream()).toList());
        }

        Sum minus(Sum other) {
            return plus(other.times("-1"));
        }
    }

    private record Entry(String matrix, int row, int column, Formula value) {}

    private final Deck deck;
    private final Terminals terminals;
    private final Values values;

    /** The unknown of each node but the ground, whose row is its current law. */
    private final Map<String, Integer> nodes = new HashMap<>();

    /** The unknown of each element that has a current of its own, whose row is its equation. */
    private final Map<String, Integer> branches = new HashMap<>();

    private final List<Entry> entries = new ArrayList<>();
    private int unknowns;

    /** That of the element which is being stamped. */
    private String place = "";

    private NodalAnalysis(Deck deck, Terminals terminals, Values values) {
        this.deck = deck;
        this.terminals = terminals;
        this.values = values;
        deck.nodes().stream().skip(1).forEach(node -> nodes.put(node, unknowns++));
        for (Element element : deck.elements()) {
            if (hasBranch(element)) {
                branches.put(element.key(), unknowns);
                unknowns += element.kind() == Kind.T ? 2 : 1;
            }
        }
    }

    /** The matrices A, B, C and E, with a source of this resistance at each port. */
    static Map<String, FormulaMatrix> matrices(Deck deck, Terminals terminals, Values values, List<Double> sourceOhms) {
        NodalAnalysis analysis = new NodalAnalysis(deck, terminals, values);
        deck.elements().forEach(analysis::stamp);
        for (int k = 0; k < sourceOhms.size(); k++) {
            analysis.stampPort(k, sourceOhms.get(k));
        }
        for (int k = 0; k < terminals.outputs().size(); k++) {
            analysis.stampOutput(k, terminals.outputs().get(k));
        }
        int n = analysis.unknowns;
        return Map.of(
                "A", analysis.matrix("A", n, n),
                "E", analysis.matrix("E", n, n),
                "B", analysis.matrix("B", n, terminals.inputs().size() + sourceOhms.size()),
                "C", analysis.matrix("C", terminals.outputs().size() + sourceOhms.size(), n));
    }

    private boolean hasBranch(Element element) {
        return switch (element.kind()) {
            case R, L, V, I, E, H, T -> true;
            case C, F, G ->
                element.values().containsKey(Element.SERIES)
                        || terminals.outputs().contains(new Current(element));
            case K -> false;
        };
    }

    private void stamp(Element element) {
        place = element.place();
        switch (element.kind()) {
            case R -> setVoltage(element, current(element).times(value(element)));
            case L -> setVoltage(element, current(element).derivative().times(value(element)));
            case E -> setVoltage(element, voltage(element, 2).times(value(element)));
            case H -> setVoltage(element, control(element).times(value(element)));
            case V -> setVoltage(element, new Sum(List.of()));
            case C -> setCurrent(element, innerVoltage(element).derivative().times(value(element)));
            case G -> setCurrent(element, voltage(element, 2).times(value(element)));
            case F -> setCurrent(element, control(element).times(value(element)));
            case I -> setCurrent(element, new Sum(List.of()));
            case K -> stampCoupling(element);
            case T -> stampLine(element);
        }
        int input = element.kind().isSource() ? terminals.inputs().indexOf(element) : -1;
        if (input >= 0) {
            drive(branch(element), input);
        }
    }

    private void setVoltage(Element element, Sum voltage) {
        flow(element.nodes().get(0), element.nodes().get(1), current(element));
        add(branch(element), innerVoltage(element).minus(voltage));
    }

    private void setCurrent(Element element, Sum current) {
        boolean own = branches.containsKey(element.key());
        flow(element.nodes().get(0), element.nodes().get(1), own ? current(element) : current);
        if (own) {
            add(branch(element), current(element).minus(current));
        }
    }

    /** Each pair of its inductors has the mutual inductance {@code k sqrt(L1 L2)}, with the dots at their first nodes. */
    private void stampCoupling(Element coupling) {
        List<Element> inductors =
                coupling.references().stream().map(deck::element).toList();
        for (int i = 0; i < inductors.size(); i++) {
            for (int j = 0; j < i; j++) {
                Element first = inductors.get(j);
                Element second = inductors.get(i);
                String mutual = "-" + value(coupling) + "*sqrt(" + value(first) + "*" + value(second) + ")";
                add(branch(first), current(second).derivative().times(mutual));
                add(branch(second), current(first).derivative().times(mutual));
            }
        }
    }

    /** The wave that leaves one end entered the other a delay ago (Branin, 1967). Unlike Y and Z, this has no poles. */
    private void stampLine(Element line) {
        String impedance = values.of(line, Element.Z0);
        String delay = "exp(-s*" + values.of(line, Element.DELAY) + ")";
        for (int near = 0; near < 2; near++) {
            int far = 1 - near;
            Sum current = Sum.of(branch(line) + near);
            Sum leaving = voltage(line, 2 * near).minus(current.times(impedance));
            Sum entering =
                    voltage(line, 2 * far).plus(Sum.of(branch(line) + far).times(impedance));
            flow(line.nodes().get(2 * near), line.nodes().get(2 * near + 1), current);
            add(branch(line) + near, leaving.minus(entering.times(delay)));
        }
    }

    /** The port's source is part of the circuit, so S needs neither Z nor Y to exist. */
    private void stampPort(int port, double ohms) {
        Pair ends = terminals.ports().get(port);
        place = ends.place();
        int row = unknowns++;
        Sum voltage = voltage(ends.plus(), ends.minus());
        Sum current = Sum.of(row);
        flow(ends.minus(), ends.plus(), current);
        drive(row, port);
        if (ohms == 0 || Double.isInfinite(ohms)) {
            add(row, ohms == 0 ? voltage : current);
            measure(port, ohms == 0 ? current : voltage);
        } else {
            String scale = Double.toString(0.5 / Math.sqrt(ohms));
            Sum drop = current.times(Double.toString(ohms));
            add(row, voltage.plus(drop).times(scale));
            measure(port, voltage.minus(drop).times(scale));
        }
    }

    private void stampOutput(int row, Terminals.Output output) {
        measure(
                row,
                output instanceof Pair pair
                        ? voltage(pair.plus(), pair.minus())
                        : current(((Current) output).element()));
    }

    private String value(Element element) {
        return values.of(element, Element.MAIN);
    }

    private int branch(Element element) {
        return Objects.requireNonNull(branches.get(element.key()));
    }

    private Sum current(Element element) {
        return Sum.of(branch(element));
    }

    private Sum control(Element element) {
        return current(deck.element(element.references().get(0)));
    }

    /** The voltage across an element, less the drop across its series resistance. */
    private Sum innerVoltage(Element element) {
        return element.values().containsKey(Element.SERIES)
                ? voltage(element, 0).minus(current(element).times(values.of(element, Element.SERIES)))
                : voltage(element, 0);
    }

    private Sum voltage(Element element, int firstNode) {
        return voltage(element.nodes().get(firstNode), element.nodes().get(firstNode + 1));
    }

    private Sum voltage(String plus, String minus) {
        return potential(plus).minus(potential(minus));
    }

    private Sum potential(String node) {
        Integer column = nodes.get(node);
        return column == null ? new Sum(List.of()) : Sum.of(column);
    }

    /** Adds a current that leaves one node and enters another to their current laws. */
    private void flow(String from, String to, Sum current) {
        potential(from).terms.forEach(node -> add(node.column, current));
        potential(to).terms.forEach(node -> add(node.column, current.times("-1")));
    }

    /** Adds to the left side of a row of {@code E x' - A x = B u}. */
    private void add(int row, Sum sum) {
        for (Term term : sum.terms) {
            String factor = term.derivative ? term.factor : "-" + term.factor;
            entries.add(new Entry(term.derivative ? "E" : "A", row, term.column, new Formula(factor, place)));
        }
    }

    private void drive(int row, int input) {
        entries.add(new Entry("B", row, input, new Formula("1", place)));
    }

    private void measure(int output, Sum sum) {
        sum.terms.forEach(term -> entries.add(new Entry("C", output, term.column, new Formula(term.factor, place))));
    }

    private FormulaMatrix matrix(String key, int rows, int columns) {
        FormulaMatrix.Builder matrix = FormulaMatrix.builder(rows, columns);
        entries.stream()
                .filter(entry -> entry.matrix.equals(key))
                .forEach(entry -> matrix.add(entry.row, entry.column, entry.value));
        return matrix.build();
    }
}
