package org.tanfit.lft;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.regex.MatchResult;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.tanfit.expression.Circuit;
import org.tanfit.expression.CircuitElement;
import org.tanfit.expression.CircuitElement.Quantity;
import org.tanfit.expression.CircuitParser;
import org.tanfit.expression.Expr;
import org.tanfit.expression.ExprBuilder;
import org.tanfit.expression.OtherNotations;
import org.tanfit.expression.Parser;
import org.tanfit.input.InputException;
import org.tanfit.input.shared.Words;
import org.tanfit.lft.shared.CircuitPart;

/** What the names in a model's circuit mean, given those that the model declares. Empty for any other form. */
final class Circuits {
    private final Description description;
    private final Map<Formula, Circuit> circuits = new LinkedHashMap<>();

    /** A definition that is an impedance has no entry. */
    private final Map<String, CircuitElement> kinds = new LinkedHashMap<>();

    private final List<String> warnings = new ArrayList<>();
    private final List<String> notes = new ArrayList<>();

    Circuits(Description description) {
        this.description = description;
        FormulaMatrix impedance = description.matrices().get("Z");
        if (impedance != null) {
            impedance.pieces().stream()
                    .flatMap(piece -> piece.factors().stream())
                    .forEach(formula -> {
                        try {
                            add(formula);
                        } catch (InputException e) {
                            throw e.at(formula.place()).at(impedance.place());
                        }
                    });
        }
    }

    private void add(Formula formula) {
        Circuit circuit = CircuitParser.parse(formula.text());
        circuits.put(formula, circuit);
        Set<String> seen = new HashSet<>();
        Set<String> tied = new HashSet<>();
        for (String name : circuit.elements()) {
            if (!seen.add(name) && tied.add(name)) {
                notes.add("'" + name + "' stands more than once in the circuit, so those elements are tied to the same"
                        + " values; give each its own name to fit them apart");
            }
            if (!(name.startsWith("Z") && description.definitions().containsKey(name))) {
                kinds.computeIfAbsent(name, key -> kind(name, formula.text(), circuit));
            }
        }
    }

    private CircuitElement kind(String name, String text, Circuit circuit) {
        Optional<CircuitElement> named = CircuitElement.of(name);
        Optional<CircuitElement> plain = CircuitElement.plain(name);
        if (description.declares(name) && plain.isPresent()) {
            named.filter(element -> element != plain.get())
                    .ifPresent(element -> warnings.add("'" + name + "' is declared, so it is a plain "
                            + plain.get().symbol() + " and not the element " + element.symbol() + "; for that, declare "
                            + Words.all(element.parameterNames(name)) + " instead, or nothing"));
            return plain.get();
        }
        // Boukamp's (RC) reads as one name.
        CircuitElement element = named.orElseThrow(() -> circuit.branches().isEmpty()
                ? OtherNotations.fault(text).orElse(unknownElement(name))
                : unknownElement(name));
        if (description.declares(name) && element.quantities().size() > 1) {
            throw new InputException(
                    "'" + name + "' has " + element.quantities().size() + " parameters, named "
                            + Words.all(element.parameterNames(name)) + "; declare those instead, or leave them out");
        }
        return element;
    }

    private static InputException unknownElement(String name) {
        String renamed = OtherNotations.renamed(name);
        String symbols = Arrays.stream(CircuitElement.values())
                .map(CircuitElement::symbol)
                .collect(Collectors.joining(", "));
        return new InputException("unknown element '" + name + "'; "
                + (!renamed.equals(name)
                        ? "write " + renamed
                        : name.startsWith("Z")
                                ? "give its impedance under definitions, or use one of " + symbols
                                : "write one of " + symbols
                                        + ", and then a number or _ and a label, as in R1 or W_SEI"));
    }

    /** The parameters that the model leaves to their elements, with default bounds, from left to right. */
    List<Parameter> undeclared() {
        Map<String, Quantity> needed = new LinkedHashMap<>();
        kinds.forEach((name, element) -> {
            List<String> names = element.parameterNames(name);
            for (int k = 0; k < names.size(); k++) {
                needed.putIfAbsent(names.get(k), element.quantities().get(k));
            }
        });
        List<Parameter> undeclared = needed.entrySet().stream()
                .filter(entry -> !description.declares(entry.getKey()))
                .map(entry -> Parameter.of(
                                entry.getKey(),
                                entry.getValue().min(),
                                entry.getValue().max())
                        .withUnit(entry.getValue().unit()))
                .toList();
        if (!undeclared.isEmpty()) {
            requireUsed(
                    needed.keySet(), undeclared.stream().map(Parameter::name).toList());
        }
        return undeclared;
    }

    /** A misspelt name must not silently lose its bounds or its value to the defaults. */
    private void requireUsed(Set<String> needed, List<String> undeclared) {
        Set<String> used = Stream.of(
                        description.constants().values(),
                        description.definitions().values(),
                        description.derived().values(),
                        description.inputDelays(),
                        description.outputOffsets(),
                        description.ordered().stream().flatMap(List::stream).toList())
                .flatMap(formulas -> formulas.stream())
                .flatMap(formula -> Parser.NAME.matcher(formula.text()).results())
                .map(MatchResult::group)
                .collect(Collectors.toSet());
        Stream.of(
                        description.names(),
                        description.constants().keySet(),
                        description.definitions().keySet())
                .flatMap(names -> names.stream())
                .filter(name -> circuits.values().stream()
                        .noneMatch(circuit -> circuit.elements().contains(name)))
                .filter(name -> !needed.contains(name) && !used.contains(name))
                .findFirst()
                .ifPresent(name -> {
                    throw new InputException(
                            description.place(),
                            "'" + name + "' is declared, but the circuit has no such parameter; remove it, or rename"
                                    + " it to one that is not declared: " + Words.list(undeclared));
                });
    }

    /** The impedance of one of the model's circuits. */
    Expr impedance(Formula formula, ExprBuilder exprs, Function<String, Expr> names) {
        return circuits.computeIfAbsent(formula, key -> CircuitParser.parse(key.text()))
                .impedance(exprs, name -> {
                    CircuitElement element = kinds.get(name);
                    return element == null
                            ? names.apply(name)
                            : element.impedance(
                                    name,
                                    element.parameterNames(name).stream()
                                            .map(names)
                                            .toList(),
                                    exprs);
                });
    }

    /** The circuit with the meaning of each element, if the model is one circuit. */
    Optional<CircuitPart> resolved(Function<String, Expr> names) {
        return circuits.size() == 1
                ? circuits.values().stream().findFirst().map(circuit -> resolved(circuit, names))
                : Optional.empty();
    }

    private CircuitPart resolved(Circuit circuit, Function<String, Expr> names) {
        CircuitElement element = kinds.get(circuit.name());
        List<Integer> parameters = element == null
                ? List.of()
                : element.parameterNames(circuit.name()).stream()
                        .map(names)
                        .map(value -> value.kind() == Expr.Kind.PARAMETER ? value.index() : CircuitPart.GIVEN)
                        .toList();
        return new CircuitPart(
                element,
                parameters,
                circuit.parallel(),
                circuit.branches().stream()
                        .map(branch -> resolved(branch, names))
                        .toList());
    }

    List<String> warnings() {
        return Collections.unmodifiableList(warnings);
    }

    List<String> notes() {
        return Collections.unmodifiableList(notes);
    }
}
