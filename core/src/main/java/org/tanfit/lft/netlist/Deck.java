package org.tanfit.lft.netlist;

import static org.tanfit.lft.netlist.Cards.quote;
import static org.tanfit.lft.netlist.Element.fold;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.tanfit.expression.Parser;
import org.tanfit.input.InputException;
import org.tanfit.lft.Formula;
import org.tanfit.lft.netlist.Element.Kind;

/** The elements and the {@code .param} lines of a netlist. Reading it opens no file and runs nothing. Immutable. */
public final class Deck {
    /** A name that {@code .param} gives a value. */
    record Assignment(String name, Formula value) {}

    /** Analyses, output and settings, which add no element. */
    private static final Set<String> IGNORED = Set.of(
            (".ac .dc .tran .op .noise .tf .pz .sens .disto .sp .net .four .fourier .step .meas .measure .print .plot"
                            + " .probe .save .wave .width .option .options .opt .temp .ic .nodeset .model .global")
                    .split(" "));

    /** The blocks that are skipped, and the cards that end them. */
    private static final Map<String, String> BLOCKS = Map.of(".control", ".endc", ".subckt", ".ends");

    private static final Pattern ASSIGNED = Pattern.compile("(?<![^ ,])(" + Parser.NAME.pattern() + ") *+=");

    /** LTspice also takes {@code .param name value}. */
    private static final Pattern FIRST_NAME = Pattern.compile("^ *+(" + Parser.NAME.pattern() + ") ");

    /** A guard on size, far above what can be fitted. */
    private static final int MAX_CARDS = 50_000;

    private final Map<String, Element> elements = new LinkedHashMap<>();
    private final Map<String, Assignment> assignments = new LinkedHashMap<>();
    private final Set<String> ignored = new LinkedHashSet<>();

    /**
     * Reads these lines.
     *
     * @param titled whether the first is a title, as it is in a file
     * @throws InputException if one is bad
     */
    public Deck(List<Formula> lines, boolean titled) {
        List<Formula> cards =
                elementCards(Cards.of(lines.subList(titled ? Math.min(1, lines.size()) : 0, lines.size())));
        if (cards.size() > MAX_CARDS) {
            throw new InputException(
                    cards.get(MAX_CARDS).place(), "more than " + MAX_CARDS + " elements; reduce the netlist");
        }
        Set<String> inductors = cards.stream()
                .map(Deck::firstWord)
                .filter(word -> word.startsWith("l"))
                .collect(Collectors.toSet());
        for (Formula card : cards) {
            Element element = ElementParser.parse(card, inductors, ignored::add);
            if (elements.putIfAbsent(element.key(), element) != null) {
                throw new InputException(
                        card.place(),
                        "there are two elements " + quote(element.name()) + ", letter case apart; rename one");
            }
        }
        if (titled && !lines.isEmpty()) {
            requireTitle(lines.get(0), inductors);
        }
        elements.values().forEach(this::requireReferences);
    }

    private static String firstWord(Formula card) {
        return fold(card.text().split(" ", 2)[0]);
    }

    /** Acts on the cards that start with a dot, and gives the others. */
    private List<Formula> elementCards(List<Formula> cards) {
        List<Formula> others = new ArrayList<>();
        for (Iterator<Formula> rest = cards.iterator(); rest.hasNext(); ) {
            Formula card = rest.next();
            String word = firstWord(card);
            if (!word.startsWith(".")) {
                others.add(card);
            } else if (word.equals(".end")) {
                ignored.addAll(rest.hasNext() ? List.of("the lines after .end") : List.of());
                break;
            } else if (word.equals(".param") || word.equals(".params")) {
                assign(card.text().substring(word.length()), card.place());
            } else if (BLOCKS.containsKey(word)) {
                skipBlock(card, rest, BLOCKS.get(word));
                ignored.add(word);
            } else if (IGNORED.contains(word)) {
                ignored.add(word);
            } else if (word.startsWith(".inc") || word.equals(".lib")) {
                throw new InputException(
                        card.place(),
                        quote(word) + " is refused, as a netlist reads no other file; paste the elements that it needs"
                                + " in its place, or remove it");
            } else if (!word.equals(".title") && !word.equals(".backanno")) {
                throw new InputException(
                        card.place(),
                        quote(word) + " is not supported; write the circuit with elements and .param alone");
            }
        }
        return others;
    }

    private static void skipBlock(Formula start, Iterator<Formula> rest, String end) {
        for (int depth = 1; depth > 0; ) {
            if (!rest.hasNext()) {
                throw new InputException(start.place(), firstWord(start) + " has no end; add " + end);
            }
            String word = firstWord(rest.next());
            depth += word.equals(end) ? -1 : word.equals(firstWord(start)) ? 1 : 0;
        }
    }

    private void assign(String text, String place) {
        List<MatchResult> names = (text.contains("=") ? ASSIGNED : FIRST_NAME)
                .matcher(text)
                .results()
                .toList();
        if (names.isEmpty() || !text.substring(0, names.get(0).start()).isBlank()) {
            throw new InputException(
                    place, "this .param does not start with a name and a value; write it as in '.param a=1k b={2*a}'");
        }
        for (int k = 0; k < names.size(); k++) {
            String name = names.get(k).group(1);
            String value = text.substring(
                            names.get(k).end(),
                            k + 1 < names.size() ? names.get(k + 1).start() : text.length())
                    .strip();
            value = (value.endsWith(",") ? value.substring(0, value.length() - 1) : value).replace('\'', ' ');
            if (assignments.putIfAbsent(fold(name), new Assignment(name, new Formula(value, place))) != null) {
                throw new InputException(place, ".param gives " + quote(name) + " a second value; remove one");
            }
        }
    }

    /** SPICE drops a first line that was meant as an element in silence, and simulates another circuit. */
    private void requireTitle(Formula line, Set<String> inductors) {
        boolean belongs;
        try {
            belongs = Cards.of(List.of(line)).stream()
                    .anyMatch(card -> firstWord(card).equals(".param")
                            || isConnected(ElementParser.parse(card, inductors, unused -> {})));
        } catch (InputException noElement) {
            belongs = false;
        }
        if (belongs) {
            throw new InputException(
                    line.place(),
                    "the first line of a netlist file is its title, but this one reads as part of the circuit; put a"
                            + " title above it, or a * before it");
        }
    }

    private boolean isConnected(Element element) {
        return nodes().containsAll(element.nodes())
                && element.references().stream().allMatch(name -> elements.containsKey(fold(name)));
    }

    private void requireReferences(Element element) {
        Kind wanted = element.kind() == Kind.K ? Kind.L : Kind.V;
        Set<String> seen = new LinkedHashSet<>();
        for (String name : element.references()) {
            Element other = elements.get(fold(name));
            if (other == null || other.kind() != wanted) {
                List<String> known = elements.values().stream()
                        .filter(candidate -> candidate.kind() == wanted)
                        .map(Element::name)
                        .toList();
                throw InputException.unknown(wanted == Kind.L ? "inductor" : "voltage source", name, known)
                        .at(element.place());
            }
            if (!seen.add(other.key())) {
                throw new InputException(element.place(), quote(name) + " is coupled to itself; name another inductor");
            }
        }
    }

    Collection<Element> elements() {
        return elements.values();
    }

    /** The element with this name, in any case. */
    Element element(String name) {
        Element element = elements.get(fold(name));
        if (element == null) {
            throw InputException.unknown(
                    "element", name, elements().stream().map(Element::name).toList());
        }
        return element;
    }

    /** The ground, and then the others as they appear. */
    Set<String> nodes() {
        Set<String> nodes = new LinkedHashSet<>(List.of(Element.GROUND));
        elements().forEach(element -> nodes.addAll(element.nodes()));
        return nodes;
    }

    /** By their names in lower case. */
    Map<String, Assignment> assignments() {
        return assignments;
    }

    /** What was left out, in a word or two each. */
    List<String> ignored() {
        return List.copyOf(ignored);
    }
}
