package org.tanfit.lft.netlist;

import static org.tanfit.lft.netlist.Cards.quote;

import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.tanfit.input.InputException;
import org.tanfit.lft.Formula;
import org.tanfit.lft.netlist.Element.Kind;

/**
 * Where a netlist is driven and measured: by sources and outputs, or at ports.
 *
 * @param inputs the sources that are inputs; any other is zero
 */
public record Terminals(List<Element> inputs, List<Output> outputs, List<Pair> ports) {
    /** A voltage or a current that is measured. */
    sealed interface Output {}

    /** Two nodes: the voltage between them, or a port. */
    record Pair(String plus, String minus, String place) implements Output {}

    /** The current through an element, from its first node to its second. */
    record Current(Element element) implements Output {}

    private static final Pattern OUTPUT =
            Pattern.compile("(?i)([VI]) *+\\( *+([^ ,()]++) *+(?:, *+([^ ,()]++) *+)?\\)");

    /**
     * Finds what these texts name in a deck.
     *
     * @param inputs empty for all sources
     * @param ports the two nodes of each in turn
     * @throws InputException if one is unknown, or they do not go together
     */
    public static Terminals of(Deck deck, List<Formula> inputs, List<Formula> outputs, List<Formula> ports) {
        if (deck.elements().isEmpty()) {
            throw new InputException(
                    "the netlist has no elements, those of a .subckt apart; add lines such as 'R1 in out 10k'");
        }
        if (outputs.isEmpty() == ports.isEmpty() || (!ports.isEmpty() && !inputs.isEmpty())) {
            throw new InputException("a netlist needs either sources and outputs, or ports; give one of"
                    + " 'outputs: [V(out)]' and 'ports: [[a, 0], [b, 0]]'");
        }
        Set<String> nodes = deck.nodes();
        return ports.isEmpty()
                ? new Terminals(
                        sources(deck, inputs),
                        outputs.stream().map(text -> output(deck, nodes, text)).toList(),
                        List.of())
                : new Terminals(List.of(), List.of(), ports(deck, nodes, ports));
    }

    private static List<Element> sources(Deck deck, List<Formula> chosen) {
        List<Element> all = deck.elements().stream()
                .filter(element -> element.kind().isSource())
                .toList();
        if (all.isEmpty()) {
            throw new InputException(
                    "the netlist has no input; add a source such as 'V1 in 0', or give ports in place of outputs");
        }
        Set<Element> seen = new HashSet<>();
        return chosen.isEmpty()
                ? all
                : chosen.stream()
                        .map(name -> all.stream()
                                .filter(source -> source.name().equalsIgnoreCase(name.text()) && seen.add(source))
                                .findFirst()
                                .orElseThrow(() -> new InputException(
                                        name.place(),
                                        quote(name.text())
                                                + " is no source, or is listed twice; name each V or I once")))
                        .toList();
    }

    private static Output output(Deck deck, Set<String> nodes, Formula text) {
        Matcher output = OUTPUT.matcher(text.text().strip());
        boolean valid = output.matches();
        if (valid && output.group(1).equalsIgnoreCase("v")) {
            return pair(
                    nodes, output.group(2), output.group(3) == null ? Element.GROUND : output.group(3), text.place());
        }
        if (!valid || output.group(3) != null) {
            throw new InputException(
                    text.place(), quote(text.text()) + " is no output; write V(node), V(node,node) or I(element)");
        }
        try {
            Element element = deck.element(output.group(2));
            if (element.kind() == Kind.K || element.kind() == Kind.T) {
                throw new InputException(
                        quote(element.name()) + " has no one current; put a source of 0 V in series, and name that");
            }
            return new Current(element);
        } catch (InputException e) {
            throw e.at(text.place());
        }
    }

    private static Pair pair(Set<String> nodes, String plus, String minus, String place) {
        for (String name : List.of(plus, minus)) {
            if (!nodes.contains(Element.node(name))) {
                throw InputException.unknown("node", name, nodes).at(place);
            }
        }
        if (Element.node(plus).equals(Element.node(minus))) {
            throw new InputException(place, "this is between " + quote(plus) + " and itself; name two nodes");
        }
        return new Pair(Element.node(plus), Element.node(minus), place);
    }

    private static List<Pair> ports(Deck deck, Set<String> nodes, List<Formula> ends) {
        Set<String> ammeters = sensed(deck);
        for (Element element : deck.elements()) {
            if (element.kind().isSource()
                    && (!ammeters.contains(element.key()) || element.values().containsKey(Element.AC))) {
                throw new InputException(
                        element.place(),
                        quote(element.name()) + " is a source, but the ports drive this netlist; remove it with its"
                                + " source resistance and the loads, or give outputs in place of ports");
            }
        }
        return IntStream.range(0, ends.size() / 2)
                .mapToObj(k -> pair(
                        nodes,
                        ends.get(2 * k).text(),
                        ends.get(2 * k + 1).text(),
                        ends.get(2 * k).place()))
                .toList();
    }

    /** The sources whose current controls an F or an H, in lower case. */
    static Set<String> sensed(Deck deck) {
        return deck.elements().stream()
                .filter(element -> element.kind().isControlled())
                .flatMap(element -> element.references().stream())
                .map(Element::fold)
                .collect(Collectors.toSet());
    }
}
