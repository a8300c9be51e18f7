package org.tanfit.lft.netlist;

import static org.tanfit.lft.netlist.Cards.quote;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.tanfit.input.InputException;
import org.tanfit.lft.netlist.Element.Kind;
import org.tanfit.lft.netlist.Terminals.Pair;

/**
 * Refuses a netlist whose graph makes its equations singular for all values. A controlled source passes its current
 * between other nodes than those whose voltage it reads, so there is one graph for currents and one for voltages. Each
 * must reach the ground from every node, and have no loop of voltage sources.
 */
final class Topology {
    private final Deck deck;
    private final Terminals terminals;

    Topology(Deck deck, Terminals terminals) {
        this.deck = deck;
        this.terminals = terminals;
    }

    /** Checks the netlist with a source of this resistance at each port. */
    void require(List<Double> sourceOhms) {
        List<Pair> conducting = new ArrayList<>();
        List<Pair> shorted = new ArrayList<>();
        for (int k = 0; k < sourceOhms.size(); k++) {
            if (Double.isFinite(sourceOhms.get(k))) {
                conducting.add(terminals.ports().get(k));
            }
            if (sourceOhms.get(k) == 0) {
                shorted.add(terminals.ports().get(k));
            }
        }
        requireGrounded(conducting, true);
        requireGrounded(conducting, false);
        Set<String> sensed = Terminals.sensed(deck);
        requireNoLoop(shorted, element -> element.kind() == Kind.V);
        requireNoLoop(shorted, element -> !sensed.contains(element.key()));
    }

    private void requireGrounded(List<Pair> ports, boolean currents) {
        Components graph = new Components();
        ports.forEach(port -> graph.join(port.plus(), port.minus()));
        for (Element element : deck.elements()) {
            Kind kind = element.kind();
            List<String> nodes = element.nodes();
            if (kind != Kind.K && kind != Kind.I && (currents || (kind != Kind.F && kind != Kind.G))) {
                graph.join(nodes.get(0), nodes.get(1));
            }
            if (kind == Kind.T || (!currents && nodes.size() == 4)) {
                graph.join(nodes.get(2), nodes.get(3));
            }
        }
        for (Element element : deck.elements()) {
            for (String node : element.nodes()) {
                if (!graph.root(node).equals(graph.root(Element.GROUND))) {
                    throw new InputException(
                            element.place(),
                            "node " + quote(node) + " of " + quote(element.name()) + " is floating, as no path leads"
                                    + " from it to the ground; check its name, or connect its part of the circuit to node 0");
                }
            }
        }
    }

    private void requireNoLoop(List<Pair> ports, Predicate<Element> counts) {
        Components graph = new Components();
        for (Element element : deck.elements()) {
            Kind kind = element.kind();
            boolean ideal = kind == Kind.E
                    || kind == Kind.H
                    || (kind == Kind.V && !element.values().containsKey(Element.SERIES));
            if (ideal
                    && counts.test(element)
                    && !graph.join(element.nodes().get(0), element.nodes().get(1))) {
                throw loop(quote(element.name()), element.place());
            }
        }
        for (Pair port : ports) {
            if (!graph.join(port.plus(), port.minus())) {
                throw loop("the port at " + quote(port.plus()), port.place());
            }
        }
    }

    private static InputException loop(String what, String place) {
        return new InputException(
                place, what + " closes a loop of voltage sources; remove one, or put a resistor in series");
    }

    /** An R, L or C with a free end does nothing, and nearly always shows a misspelt node. An open winding or line is usual. */
    void requireNoFreeEnd() {
        Map<String, Integer> uses = new HashMap<>(Map.of(Element.GROUND, 2));
        List<Object> probes = new ArrayList<>(terminals.ports());
        probes.addAll(terminals.outputs());
        for (Object probe : probes) {
            if (probe instanceof Pair pair) {
                List.of(pair.plus(), pair.minus()).forEach(node -> uses.merge(node, 1, Integer::sum));
            }
        }
        deck.elements().forEach(element -> element.nodes().forEach(node -> uses.merge(node, 1, Integer::sum)));
        Set<String> coupled = deck.elements().stream()
                .flatMap(element -> element.references().stream())
                .map(Element::fold)
                .collect(Collectors.toSet());
        for (Element element : deck.elements()) {
            for (String node : element.nodes()) {
                if (element.kind().isLumped() && !coupled.contains(element.key()) && uses.getOrDefault(node, 0) == 1) {
                    throw new InputException(
                            element.place(),
                            "node " + quote(node) + " is floating, as only " + quote(element.name())
                                    + " touches it; check its name, connect it, or remove the element");
                }
            }
        }
    }

    /** The connected components of a graph, by union and find with path halving. */
    private static final class Components {
        private final Map<String, String> parents = new HashMap<>();

        String root(String node) {
            String at = node;
            for (String parent = parents.get(at); parent != null; parent = parents.get(at)) {
                String grandparent = parents.getOrDefault(parent, parent);
                parents.put(at, grandparent);
                at = grandparent;
            }
            return at;
        }

        /** Adds an edge; false if its ends were connected already. */
        boolean join(String a, String b) {
            String first = root(a);
            String second = root(b);
            if (!first.equals(second)) {
                parents.put(first, second);
            }
            return !first.equals(second);
        }
    }
}
