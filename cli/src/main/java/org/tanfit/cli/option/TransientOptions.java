package org.tanfit.cli.option;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.tanfit.formats.results.ResultJson;
import org.tanfit.input.InputException;
import org.tanfit.rtim.Transient;
import picocli.CommandLine.Option;

/** What a transient's file leaves unsaid: its input, the hold, the start and an offset. */
public final class TransientOptions {
    /** The keys of the config file that these options set. */
    static final List<String> KEYS = List.of("input", "hold", "initial", "offset");

    @Option(
            names = "--input",
            paramLabel = "KIND",
            description = "For a transient with no input column: step[:SIZE], impulse[:SIZE] or none, at t = 0.")
    @Nullable
    String input;

    @Option(
            names = "--hold",
            paramLabel = "KIND",
            description = "A transient's input between rows: zero or linear. Default: zero if it is mostly constant.")
    @Nullable
    String hold;

    @Option(
            names = "--initial",
            paramLabel = "STATE",
            description = "How a transient starts: rest (default), steady or free.")
    @Nullable
    String initial;

    @Option(names = "--offset", description = "Estimate a constant for each output of each transient.")
    boolean offset;

    /** What the config file and the options ask for, by key. */
    private Map<String, String> settings = Map.of();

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
        List<String> names = Stream.of(constants).map(ResultJson::id).toList();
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

    /** Lays the options over the config file, and keeps the outcome. */
    void resolve(Setup setup) {
        setup.flag("input", input);
        setup.flag("hold", hold);
        setup.flag("initial", initial);
        setup.flag("offset", offset ? "true" : null);
        settings = KEYS.stream()
                .filter(key -> setup.recordSetting(key).isPresent())
                .collect(Collectors.toMap(
                        key -> key, key -> setup.recordSetting(key).orElseThrow()));
    }

    /** The first of these options that stands on the command line. A config file may serve other data as well. */
    public Optional<String> given() {
        return Optional.ofNullable(
                input != null
                        ? "--input"
                        : hold != null ? "--hold" : initial != null ? "--initial" : offset ? "--offset" : null);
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
    void requireInput(Transient record, Consumer<String> warn) {
        if (record.drive() != Transient.Drive.RECORDED) {
            return;
        }
        if (record.inputs() == 0) {
            throw new InputException(
                    record.name(),
                    "the record has no input; say what it was with --input step, impulse or none, or name its column with u=N or dose=N in --columns");
        }
        if (input != null) {
            warn.accept(record.name()
                    + ": --input is not used, as the file has its input; put u=none,dose=none in --columns to use it");
        }
    }
}
