package org.tanfit.lft.netlist;

import static org.tanfit.lft.netlist.Cards.quote;
import static org.tanfit.lft.netlist.Element.fold;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.tanfit.expression.CircuitElement;
import org.tanfit.expression.Parser;
import org.tanfit.input.InputException;
import org.tanfit.lft.Formula;
import org.tanfit.lft.Parameter;
import org.tanfit.lft.netlist.Element.Kind;

/**
 * Gives each value of a netlist a name in the model. A name means what the model declares, or else a {@code .param}, or
 * else an element's value. The last two become definitions, each after those that it uses.
 */
final class Values {
    /** An element's value with the name under which a model may declare it, such as R1 or T1_TD; no text if it has none. */
    private record Slot(
            Element element, String name, @Nullable String text) {}

    private static final Set<String> BUILT_IN = Set.of("s", "pi", "j");

    /** Names are resolved by recursion, which must fit a thread's stack. */
    private static final int MAX_DEPTH = 100;

    /** Values that SPICE reads otherwise than most people do. */
    private static final Pattern MILLIOHMS = Pattern.compile("[\\d.]++M(?:\\d*+|(?i:ohms?)|[\u03a9\u2126])");

    private static final Pattern FEMTOFARADS = Pattern.compile("[\\d.]++(?:[eE][+-]?\\d++)?F");

    private final Deck deck;
    private final Map<String, List<String>> declared;
    private final Map<String, Slot> slots = new LinkedHashMap<>();

    /** The model's name of each slot and assignment that is resolved. */
    private final Map<Object, String> resolved = new HashMap<>();

    private final Set<Object> open = new HashSet<>();
    private final Map<String, Formula> definitions = new LinkedHashMap<>();
    private final List<Parameter> undeclared = new ArrayList<>();
    private final List<String> warnings = new ArrayList<>();

    /** For a model that declares these parameters, constants and definitions. */
    Values(Deck deck, Collection<String> names) {
        this.deck = deck;
        declared = names.stream().collect(Collectors.groupingBy(Element::fold));
        for (Element element : deck.elements()) {
            for (String key : keys(element)) {
                String name = name(element, key);
                if (slots.put(
                                fold(name),
                                new Slot(element, name, element.values().get(key)))
                        != null) {
                    throw new InputException(
                            element.place(), "two values would be called " + quote(name) + "; rename an element");
                }
            }
        }
        slots.values().forEach(this::resolve);
    }

    private static List<String> keys(Element element) {
        List<String> keys = new ArrayList<>(
                element.kind() == Kind.T
                        ? List.of(Element.Z0, Element.DELAY)
                        : element.kind().isSource() ? List.of() : List.of(Element.MAIN));
        if (element.values().containsKey(Element.SERIES)) {
            keys.add(Element.SERIES);
        }
        return keys;
    }

    private static String name(Element element, String key) {
        String plain = element.name().replaceAll("[^\\p{L}\\p{Nd}_]", "_");
        return key.equals(Element.MAIN) ? plain : plain + "_" + key.toUpperCase(Locale.ROOT);
    }

    /** The model's name for one of an element's values. */
    String of(Element element, String key) {
        return Objects.requireNonNull(resolved.get(slots.get(fold(name(element, key)))));
    }

    Map<String, Formula> definitions() {
        return definitions;
    }

    /** Each R, L and C that has no value and is not declared, with the bounds that it would have in a circuit. */
    List<Parameter> undeclared() {
        return undeclared;
    }

    List<String> warnings() {
        return warnings;
    }

    private String resolve(Slot slot) {
        String name = resolved.get(slot);
        if (name == null) {
            try {
                name = meaning(slot);
            } catch (InputException e) {
                throw e.at(slot.element.place());
            }
            resolved.put(slot, name);
        }
        return name;
    }

    private String meaning(Slot slot) {
        String text = slot.text;
        Optional<String> own = declared(slot.name);
        if (text == null) {
            return own.or(() -> assigned(slot.name)).orElseGet(() -> withDefaultBounds(slot));
        }
        boolean usesOwn = Parser.NAME
                .matcher(text)
                .results()
                .anyMatch(name -> name.group().equalsIgnoreCase(slot.name));
        if (own.isPresent() && !usesOwn) {
            return own.get();
        }
        if (usesOwn
                && own.isEmpty()
                && !deck.assignments().containsKey(fold(slot.name))
                && SpiceNumbers.unwrap(text).strip().equalsIgnoreCase(slot.name)) {
            return withDefaultBounds(slot);
        }
        warnOfSuffix(slot, text);
        boolean taken = deck.assignments().containsKey(fold(slot.name));
        return define(
                slot,
                taken ? slot.name + "_" : slot.name,
                new Formula(SpiceNumbers.unwrap(text), slot.element.place()));
    }

    private String withDefaultBounds(Slot slot) {
        Kind kind = slot.element.kind();
        if (!kind.isLumped()) {
            throw new InputException(quote(slot.name) + " has no value; give it one as in '" + kind.example
                    + "', or declare it under parameters, as in '" + slot.name + ": [min, max]'");
        }
        var quantity = CircuitElement.valueOf(kind.name()).quantities().get(0);
        undeclared.add(Parameter.of(slot.name, quantity.min(), quantity.max()).withUnit(quantity.unit()));
        return slot.name;
    }

    private void warnOfSuffix(Slot slot, String text) {
        if (slot.element.kind() == Kind.R && MILLIOHMS.matcher(text).matches()) {
            warnings.add(
                    slot.name + " is " + quote(text) + ", and in SPICE M is milli; write Meg for mega, or m for milli");
        } else if (slot.element.kind() == Kind.C && FEMTOFARADS.matcher(text).matches()) {
            warnings.add(slot.name + " is " + quote(text)
                    + ", and in SPICE F is femto; leave it out for farads, or write fF");
        }
    }

    private String define(Object owner, String wanted, Formula value) {
        if (!open.add(owner) || open.size() > MAX_DEPTH) {
            throw new InputException(
                    value.place(),
                    quote(wanted) + " depends on itself, or on a chain of more than " + MAX_DEPTH
                            + " names; give it a number");
        }
        String text;
        try {
            text = SpiceNumbers.translate(value.text(), this::lookUp);
        } catch (InputException e) {
            throw e.at(value.place());
        }
        open.remove(owner);
        String name = wanted;
        while (BUILT_IN.contains(name) || declared.containsKey(fold(name)) || definitions.containsKey(name)) {
            name += "_";
        }
        definitions.put(name, new Formula(text, value.place()));
        return name;
    }

    private String lookUp(String name) {
        return declared(name)
                .or(() -> assigned(name))
                .or(() -> Optional.ofNullable(slots.get(fold(name))).map(this::resolve))
                .or(() -> Optional.of(fold(name)).filter(BUILT_IN::contains))
                .orElseThrow(() -> new InputException(
                        quote(name) + " has no value; declare it under parameters or constants, or add a .param"));
    }

    private Optional<String> declared(String name) {
        List<String> spellings = declared.getOrDefault(fold(name), List.of());
        if (spellings.size() > 1) {
            throw new InputException("a netlist ignores letter case, so " + quote(name) + " could be "
                    + String.join(" or ", spellings) + "; rename one in the model");
        }
        return spellings.stream().findFirst();
    }

    private Optional<String> assigned(String name) {
        Deck.Assignment assignment = deck.assignments().get(fold(name));
        if (assignment != null && !resolved.containsKey(assignment)) {
            resolved.put(assignment, define(assignment, assignment.name(), assignment.value()));
        }
        return Optional.ofNullable(assignment).map(resolved::get);
    }
}
