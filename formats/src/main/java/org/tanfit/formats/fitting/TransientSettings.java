package org.tanfit.formats.fitting;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.tanfit.formats.results.Json;
import org.tanfit.input.InputException;
import org.tanfit.rtim.Transient;

/** What a transient's file leaves unsaid: its input, the hold, the start and an offset. */
public final class TransientSettings {
    /** The keys of the config file that these options set. */
    static final List<String> KEYS = List.of("input", "hold", "initial", "offset");

    /** What the config file and the options ask for, by key. */
    private final Map<String, String> settings;

    /** The keys that were given as options. */
    private final List<String> options;

    TransientSettings(Map<String, String> options, Map<String, String> recordSettings) {
        this.options = KEYS.stream().filter(options::containsKey).toList();
        settings = recordSettings.entrySet().stream()
                .filter(setting -> KEYS.contains(setting.getKey()))
                .collect(Collectors.toMap(Map.Entry::getKey, Map.Entry::getValue));
    }

    /** What a key's text does to a record. It throws if the text is bad. */
    static UnaryOperator<Transient> parse(String key, String text) {
        return switch (key) {
            case "input" -> input(text);
            case "hold" -> {
                Transient.Hold hold = constant("hold", text, Transient.Hold.values());
                yield record -> record.withHold(hold);
            }
            case "initial" -> {
                Transient.Start start = constant("initial state", text, Transient.Start.values());
                yield record -> record.withStart(start);
            }
            default -> {
                if (!text.matches("(?i)true|false")) {
                    throw new InputException("'" + text + "' is neither true nor false; write one of them");
                }
                yield record -> record.withOffset(Boolean.parseBoolean(text));
            }
        };
    }

    private static <T extends Enum<T>> T constant(String what, String text, T[] constants) {
        List<String> names = Stream.of(constants).map(Json::id).toList();
        if (!names.contains(text)) {
            throw InputException.unknown(what, text, names);
        }
        return constants[names.indexOf(text)];
    }

    private static UnaryOperator<Transient> input(String text) {
        String[] parts = text.split(":", 2);
        String kind = parts[0].strip();
        List<String> kinds = List.of("step", "impulse", "none");
        if (!kinds.contains(kind)) {
            throw InputException.unknown("input", kind, kinds);
        }
        double size = parts.length > 1 ? Arguments.number(parts[1]) : 1;
        if (kind.equals("none") && parts.length > 1) {
            throw new InputException("'none' has no size; leave out ':" + parts[1] + "'");
        }
        if (size == 0) {
            throw new InputException("an input of size 0 does nothing; give another size, or 'none'");
        }
        return record -> record.inputs() > 0
                ? record
                : switch (kind) {
                    case "step" -> record.withStep(size);
                    case "impulse" -> record.withImpulse(size);
                    default -> record.withNoInput();
                };
    }

    /** The first of these options that stands on the command line. A config file may serve other data as well. */
    public Optional<String> given() {
        return options.stream().findFirst().map(key -> "--" + key);
    }

    /** Refuses these options where there is no transient, for this reason. */
    public void refuse(String reason) {
        given().ifPresent(option -> {
            throw new InputException(option, "this option is for a transient, and " + reason + "; leave it out");
        });
    }

    /** The record as the options describe it. */
    Transient applyTo(Transient record) {
        Transient described = record;
        for (Map.Entry<String, String> setting : settings.entrySet()) {
            described = parse(setting.getKey(), setting.getValue()).apply(described);
        }
        return described;
    }

    /** Refuses a record whose input is not known, and warns if the file overrules {@code --input}. */
    public void requireInput(Transient record, Consumer<String> warn) {
        if (record.drive() != Transient.Drive.RECORDED) {
            return;
        }
        if (record.inputs() == 0) {
            throw new InputException(
                    record.name(),
                    "the record has no input; say what it was with --input step, impulse or none, or name its column with u=N or dose=N in --columns");
        }
        if (options.contains("input")) {
            warn.accept(record.name()
                    + ": --input is not used, as the file has its input; put u=none,dose=none in --columns to use it");
        }
    }
}
