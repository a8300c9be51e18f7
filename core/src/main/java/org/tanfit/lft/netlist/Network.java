package org.tanfit.lft.netlist;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import org.tanfit.input.InputException;
import org.tanfit.input.shared.Words;
import org.tanfit.lft.Formula;
import org.tanfit.lft.FormulaMatrix;
import org.tanfit.lft.Parameter;
import org.tanfit.lft.shared.Ported;

/** A checked netlist within a model, and what it adds to that model's description. Immutable. */
public final class Network {
    /** The usual reference of S parameters. */
    private static final double DEFAULT_OHMS = 50;

    private final Deck deck;
    private final Terminals terminals;
    private final Values values;
    private final List<Double> sourceOhms;

    private Network(Deck deck, Terminals terminals, Values values, List<Double> sourceOhms) {
        this.deck = deck;
        this.terminals = terminals;
        this.values = values;
        this.sourceOhms = List.copyOf(sourceOhms);
    }

    /**
     * For a model that declares these names. One port gives its impedance, and several their S parameters at 50 ohms.
     *
     * @throws InputException if a value is bad, or the equations would be singular
     */
    public static Network of(Deck deck, Terminals terminals, Collection<String> declared) {
        int ports = terminals.ports().size();
        List<Double> ohms = Collections.nCopies(ports, ports == 1 ? Double.POSITIVE_INFINITY : DEFAULT_OHMS);
        Values values = new Values(deck, declared);
        Topology topology = new Topology(deck, terminals);
        topology.require(ohms);
        topology.requireNoFreeEnd();
        return new Network(deck, terminals, values, ohms);
    }

    /** See {@link Ported#sourceOhms}. */
    public List<Double> sourceOhms() {
        return sourceOhms;
    }

    /** See {@link Ported#drivenBy}. */
    public Network drivenBy(List<Double> ohms) {
        try {
            new Topology(deck, terminals).require(ohms);
        } catch (InputException e) {
            throw new InputException("the netlist has no network parameters of the data's kind, as with its ports so"
                    + " driven, " + e.reason() + ", or fit S parameters");
        }
        return new Network(deck, terminals, values, ohms);
    }

    /** Whether H is the impedance of a one-port without controlled sources. */
    public boolean isImpedance() {
        return sourceOhms.equals(List.of(Double.POSITIVE_INFINITY))
                && deck.elements().stream().noneMatch(element -> element.kind().isControlled());
    }

    /** The matrices of its state-space form. */
    public Map<String, FormulaMatrix> matrices() {
        return NodalAnalysis.matrices(deck, terminals, values, sourceOhms);
    }

    /** The definitions that those need, after the model's own. */
    public Map<String, Formula> definitions() {
        return Collections.unmodifiableMap(values.definitions());
    }

    /** The parameters that the model leaves to their elements. */
    public List<Parameter> undeclared() {
        return List.copyOf(values.undeclared());
    }

    /** How the netlist was understood. */
    public List<String> notes() {
        List<String> notes = new ArrayList<>();
        if (!deck.ignored().isEmpty()) {
            notes.add("ignored in the netlist: " + Words.list(deck.ignored()));
        }
        if (!undeclared().isEmpty()) {
            notes.add("with no value and no declaration, these are unknowns with default bounds: "
                    + Words.list(undeclared().stream().map(Parameter::name).toList()));
        }
        if (terminals.inputs().size() > 1) {
            notes.add("the inputs are, in this order: "
                    + Words.list(terminals.inputs().stream().map(Element::name).toList()));
        }
        terminals.inputs().stream()
                .filter(source ->
                        !source.values().getOrDefault(Element.AC, "1").matches("[01](\\.0*)?[VvAa]?|\\p{L}.*"))
                .forEach(source -> notes.add("the AC amplitude of " + source.name()
                        + " is ignored, as a response is per unit of its input"));
        return notes;
    }

    /** What may not mean what its author thinks. */
    public List<String> warnings() {
        List<String> warnings = new ArrayList<>(values.warnings());
        List<Element> inputs = terminals.inputs();
        inputs.stream()
                .filter(Network::hasAmplitude)
                .findFirst()
                .filter(driven -> !hasAmplitude(inputs.get(0)))
                .ifPresent(driven -> warnings.add("input 1 is " + inputs.get(0).name() + ", the first source, though "
                        + driven.name() + " has the AC amplitude; if the data are the response to that, add 'inputs: ["
                        + driven.name() + "]'"));
        return warnings;
    }

    private static boolean hasAmplitude(Element source) {
        return !source.values().getOrDefault(Element.AC, "0").equals("0");
    }
}
