package org.tanfit.lft;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.tanfit.input.InputException;
import org.tanfit.input.shared.Words;
import org.tanfit.lft.Form.Slot;
import org.tanfit.lft.netlist.Network;

/** A model as it was written. Parameters with equal bounds are the fixed ones. */
record Description(
        Form form,
        String place,
        List<Parameter> parameters,
        Map<String, Formula> constants,
        Map<String, Formula> definitions,
        Map<String, FormulaMatrix> matrices,
        Map<String, FormulaMatrix> directions,
        List<Formula> inputDelays,
        List<Formula> initialState,
        List<Formula> outputOffsets,
        Map<String, Formula> derived,
        List<List<Formula>> ordered,
        Optional<Network> network) {
    /** A guard against a mistyped size, which would exhaust the memory before any message. */
    private static final int MAX_STATES = 200_000;

    /** The same for inputs, outputs and the signals v and z of an LFT, whose matrices may be made dense. */
    private static final int MAX_CHANNELS = 10_000;

    List<Parameter> free() {
        return parameters.stream().filter(p -> p.min() < p.max()).toList();
    }

    List<String> names() {
        return parameters.stream().map(Parameter::name).toList();
    }

    Description fix(String written, double value) {
        String name = Words.asDeclared(written, names());
        if (!names().contains(name)) {
            throw InputException.unknown("parameter", name, names());
        }
        List<Parameter> changed = parameters.stream()
                .map(p ->
                        p.name().equals(name) ? Parameter.of(name, value, value).withUnit(p.unit()) : p)
                .toList();
        return with(changed);
    }

    /** With these parameters after the declared ones. */
    Description withFurther(List<Parameter> further) {
        return with(Stream.concat(parameters.stream(), further.stream()).toList());
    }

    private Description with(List<Parameter> others) {
        return new Description(
                form,
                place,
                others,
                constants,
                definitions,
                matrices,
                directions,
                inputDelays,
                initialState,
                outputOffsets,
                derived,
                ordered,
                network);
    }

    /** With the equations of a netlist, and the parameters and definitions that it adds. */
    Description with(Network circuit) {
        Map<String, Formula> named = new LinkedHashMap<>(definitions);
        named.putAll(circuit.definitions());
        List<Parameter> all = Stream.concat(
                        parameters.stream(), circuit.undeclared().stream().filter(p -> !declares(p.name())))
                .toList();
        return new Description(
                form,
                place,
                all,
                constants,
                named,
                circuit.matrices(),
                directions,
                inputDelays,
                initialState,
                outputOffsets,
                derived,
                ordered,
                Optional.of(circuit));
    }

    /** With one more parameter, which delays all inputs. */
    Description withDeadTime(Parameter delay) {
        return new Description(
                form,
                place,
                Stream.concat(parameters.stream(), Stream.of(delay)).toList(),
                constants,
                definitions,
                matrices,
                directions,
                List.of(Formula.of(delay.name())),
                initialState,
                outputOffsets,
                derived,
                ordered,
                network);
    }

    /** Whether the name is that of a parameter, a constant or a definition. */
    boolean declares(String name) {
        return constants.containsKey(name)
                || definitions.containsKey(name)
                || parameters.stream().anyMatch(p -> p.name().equals(name));
    }

    /** The lengths of the signals x, u, y, v and z, on which all matrices must agree. A model that is moved by its initial state alone has one input, which acts on nothing. */
    Map<Character, Integer> sizes() {
        Map<Character, Integer> sizes = new HashMap<>();
        Map<Character, String> sources = new HashMap<>();
        for (Slot slot : form.slots()) {
            FormulaMatrix matrix = matrices.get(slot.key());
            if (matrix != null) {
                agree(slot, matrix, sizes, sources);
            } else if (slot.required() && (slot.columns() != 'u' || slot.rows() != 'x' || initialState.isEmpty())) {
                throw new InputException(place, "the matrix '" + slot.key() + "' is missing; add it");
            }
        }
        directions.forEach((name, matrix) -> agree(new Slot("P." + name, 'v', 'z', true), matrix, sizes, sources));
        if (!sizes.containsKey('y')) {
            throw new InputException(place, "there is no output; add displacement, velocity or acceleration");
        }
        sizes.putIfAbsent('u', 1);
        return sizes;
    }

    private static void agree(
            Slot slot, FormulaMatrix matrix, Map<Character, Integer> sizes, Map<Character, String> sources) {
        String stated = "'" + slot.key() + "' is " + matrix.rows() + " x " + matrix.columns();
        for (boolean rows : new boolean[] {true, false}) {
            char signal = rows ? slot.rows() : slot.columns();
            int size = rows ? matrix.rows() : matrix.columns();
            int limit = signal == 'x' ? MAX_STATES : MAX_CHANNELS;
            if (size < 1 || size > limit) {
                throw new InputException(
                        matrix.place(), stated + "; give it 1 to " + limit + (rows ? " rows" : " columns"));
            }
            int known = sizes.computeIfAbsent(signal, key -> size);
            String source = sources.computeIfAbsent(signal, key -> slot.key());
            if (size != known) {
                throw new InputException(
                        matrix.place(),
                        stated + ", but "
                                + (source.equals(slot.key())
                                        ? "must be square; add or remove rows"
                                        : "its size must match '" + source + "'; give it " + known
                                                + (rows ? " row" : " column") + (known == 1 ? "" : "s")));
            }
        }
    }
}
