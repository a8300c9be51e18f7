package org.tanfit.lft.netlist;

import static org.tanfit.lft.netlist.Cards.quote;
import static org.tanfit.lft.netlist.Element.fold;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import org.tanfit.input.InputException;
import org.tanfit.lft.Formula;
import org.tanfit.lft.netlist.Element.Kind;

/** Reads the card of one element. Whatever could change its response and is not understood is refused. */
final class ElementParser {
    private static final Map<Character, String> NONLINEAR = Map.of(
            'B', "a behavioural source",
            'D', "a diode",
            'J', "a JFET",
            'M', "a MOSFET",
            'Q', "a transistor",
            'S', "a switch",
            'W', "a switch",
            'Z', "a MESFET");

    /** The words that make a source, a capacitor or an inductor behavioural. */
    private static final Set<String> BEHAVIOURAL =
            Set.of("poly", "value", "vol", "cur", "table", "tbl", "laplace", "freq", "q", "flux");

    /** The ratings and order numbers that LTspice writes beside a part. */
    private static final Set<String> RATINGS = Set.of("tol", "pwr", "v", "irms", "ipk", "mfg", "pn", "type");

    /** LTspice's parasitic parts, which it leaves out if they are 0. */
    private static final Set<String> PARASITICS = Set.of("rser", "lser", "rpar", "cpar", "rlshunt");

    private final String name;
    private final Kind kind;
    private final List<String> plain = new ArrayList<>();
    private final Map<String, String> keyed = new LinkedHashMap<>();
    private final Map<String, String> values = new LinkedHashMap<>();

    private ElementParser(String card) {
        name = card.split("[ ,(]", 2)[0];
        kind = kind(name);
        List<String> fields = Cards.fields(card.substring(name.length()));
        for (int k = 0; k < fields.size(); k++) {
            boolean isKey = k + 2 < fields.size() && fields.get(k + 1).equals("=");
            if (fields.get(k).equals("=") || (isKey && fields.get(k + 2).equals("="))) {
                throw malformed("has an = without a name or a value");
            }
            if (!isKey) {
                plain.add(fields.get(k));
            } else if (keyed.put(fold(fields.get(k)), fields.get(k + 2)) != null) {
                throw malformed("has " + quote(fields.get(k)) + " twice");
            }
            k += isKey ? 2 : 0;
        }
    }

    /**
     * Reads a card.
     *
     * @param inductors the netlist's inductors in lower case, which tell the last of a K's from its value
     * @param ignored hears of what is left out
     */
    static Element parse(Formula card, Set<String> inductors, Consumer<String> ignored) {
        try {
            return new ElementParser(card.text()).element(inductors, ignored, card.place());
        } catch (InputException e) {
            throw e.at(card.place());
        }
    }

    private static Kind kind(String name) {
        char letter = name.isEmpty() ? ' ' : name.toUpperCase(Locale.ROOT).charAt(0);
        if (NONLINEAR.containsKey(letter)) {
            throw SpiceNumbers.nonlinear(quote(name) + " is " + NONLINEAR.get(letter));
        }
        if (letter == 'X') {
            throw new InputException(
                    quote(name) + " is a subcircuit, and those are not expanded; write its elements in its place");
        }
        return Arrays.stream(Kind.values())
                .filter(kind -> kind.name().charAt(0) == letter)
                .findFirst()
                .orElseThrow(() -> new InputException("unknown element " + quote(name)
                        + "; start its name with R, L, C, K, V, I, E, F, G, H or T, or a comment with *"));
    }

    private Element element(Set<String> inductors, Consumer<String> ignored, String place) {
        requireLinear();
        if (plain.size() < kind.nodes) {
            throw malformed("needs " + kind.nodes + " nodes");
        }
        List<String> nodes =
                plain.subList(0, kind.nodes).stream().map(this::node).toList();
        List<String> rest = new ArrayList<>(plain.subList(kind.nodes, plain.size()));
        rest.removeIf(field -> fold(field).equals("noiseless"));
        List<String> references = List.copyOf(rest.subList(0, referenceCount(rest, inductors)));
        rest = rest.subList(references.size(), rest.size());
        if (kind.isSource()) {
            readAmplitude(rest);
        } else if (kind == Kind.T) {
            readLine(rest);
        } else if (rest.size() > 1) {
            throw malformed("has " + quote(rest.get(1)) + " after its value " + quote(rest.get(0)));
        } else if (rest.size() == 1) {
            values.put(Element.MAIN, rest.get(0));
        }
        keyed.forEach((key, text) -> readOption(key, text, ignored));
        return new Element(kind, name, nodes, references, values, place);
    }

    private void requireLinear() {
        List<String> words = new ArrayList<>(keyed.keySet());
        // A keyword stands where the control would, which may also be a node that is called "table" or "q".
        if (kind.isControlled() && plain.size() > 3) {
            String third = fold(plain.get(2));
            if (third.equals("poly") || plain.get(3).startsWith("{")) {
                words.add(third);
            }
        }
        words.stream().filter(BEHAVIOURAL::contains).findFirst().ifPresent(word -> {
            throw SpiceNumbers.nonlinear(quote(name) + " is given by " + word.toUpperCase(Locale.ROOT));
        });
    }

    private String node(String field) {
        if ("{'\"".indexOf(field.charAt(0)) >= 0) {
            throw malformed("has " + quote(field) + " in place of a node");
        }
        return Element.node(field);
    }

    private int referenceCount(List<String> rest, Set<String> inductors) {
        if (kind == Kind.F || kind == Kind.H) {
            if (rest.isEmpty()) {
                throw malformed("needs the source whose current controls it");
            }
            return 1;
        }
        if (kind != Kind.K) {
            return 0;
        }
        if (rest.size() < 2) {
            throw malformed("needs two inductors");
        }
        return rest.size() == 2 || inductors.contains(fold(rest.get(rest.size() - 1))) ? rest.size() : rest.size() - 1;
    }

    /** A source's bias and waveform do not bear on the response to it. */
    private void readAmplitude(List<String> rest) {
        int at = rest.stream().map(Element::fold).toList().indexOf(Element.AC);
        if (at >= 0) {
            values.put(Element.AC, at + 1 < rest.size() ? rest.get(at + 1) : "1");
        }
    }

    /** The delay is TD, or NL wavelengths (a quarter by default) at the frequency F. */
    private void readLine(List<String> rest) {
        // IC= is followed by up to three more numbers.
        if (!rest.isEmpty() && !keyed.containsKey("ic")) {
            throw malformed("has " + quote(rest.get(0)) + " after its nodes");
        }
        String frequency = keyed.remove("f");
        String length = keyed.remove("nl");
        if (frequency != null && !keyed.containsKey(Element.DELAY)) {
            values.put(
                    Element.DELAY,
                    "{(" + SpiceNumbers.unwrap(length == null ? "0.25" : length) + ")/("
                            + SpiceNumbers.unwrap(frequency) + ")}");
        } else if (frequency != null || length != null) {
            throw malformed("needs either TD, or F with NL");
        }
    }

    private void readOption(String key, String text, Consumer<String> ignored) {
        if (kind.isLumped() && key.equals(fold(kind.name())) && !values.containsKey(Element.MAIN)) {
            values.put(Element.MAIN, text);
        } else if (kind == Kind.T && (key.equals(Element.Z0) || key.equals("zo") || key.equals(Element.DELAY))) {
            values.put(key.equals("zo") ? Element.Z0 : key, text);
        } else if (key.equals(Element.SERIES) && (kind == Kind.L || kind == Kind.C || kind == Kind.V)) {
            values.put(key, text);
        } else if (kind.isSource() && key.equals(Element.AC)) {
            values.put(key, text);
        } else if (key.equals("ic")) {
            ignored.accept("IC of " + name);
        } else if (!(kind.isLumped() && RATINGS.contains(key))
                && !(kind.isSource() && key.equals("dc"))
                && !(PARASITICS.contains(key) && text.equals("0"))) {
            throw new InputException(quote(name) + " has the option " + quote(key) + ", which is not supported; "
                    + (PARASITICS.contains(key)
                            ? "write that part as an element of its own"
                            : "work it into the value, or remove it"));
        }
    }

    private InputException malformed(String cause) {
        return new InputException(quote(name) + " " + cause + "; write it as in '" + kind.example
                + "', with a point for decimals and braces around an expression");
    }
}
