package org.tanfit.plugin;

import java.util.Locale;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.tanfit.input.InputException;

/**
 * One typed, documented setting of a plug-in.
 *
 * @param <T> the type of its value
 */
public final class Setting<T> {
    private final String key;
    private final String description;
    private final String type;
    private final @Nullable T defaultValue;
    private final Function<String, Optional<T>> parser;

    private Setting(
            String key,
            String description,
            String type,
            @Nullable T defaultValue,
            Function<String, Optional<T>> parser) {
        this.key = key;
        this.description = description;
        this.type = type;
        this.defaultValue = defaultValue;
        this.parser = parser;
    }

    /** A finite number above zero, with no default. */
    public static Setting<Double> positive(String key, String description) {
        return new Setting<Double>(
                key, description, "a number above 0", null, text -> number(text).filter(x -> x > 0));
    }

    /** A finite number of zero or more, with no default. */
    public static Setting<Double> nonNegative(String key, String description) {
        return new Setting<Double>(
                key,
                description,
                "a number of 0 or more",
                null,
                text -> number(text).filter(x -> x >= 0));
    }

    /** A whole number of one or more, with no default. */
    public static Setting<Integer> count(String key, String description) {
        return new Setting<Integer>(
                key,
                description,
                "a whole number of 1 or more",
                null,
                text -> number(text)
                        .filter(x -> x >= 1 && x <= Integer.MAX_VALUE && x == Math.rint(x))
                        .map(Double::intValue));
    }

    /** {@code true} or {@code false}, with no default. */
    public static Setting<Boolean> flag(String key, String description) {
        return new Setting<Boolean>(
                key, description, "true or false", null, text -> switch (text.toLowerCase(Locale.ROOT)) {
                    case "true", "yes", "on" -> Optional.of(true);
                    case "false", "no", "off" -> Optional.of(false);
                    default -> Optional.empty();
                });
    }

    /** Any text, with no default. */
    public static Setting<String> text(String key, String description) {
        return new Setting<String>(key, description, "text", null, Optional::of);
    }

    /** This setting with a default. */
    public Setting<T> withDefault(T value) {
        return new Setting<>(key, description, type, value, parser);
    }

    /** The key within the plug-in's section, such as {@code max_iterations}. */
    public String key() {
        return key;
    }

    /** One line on what it does. */
    public String description() {
        return description;
    }

    /** The values that it takes, in words. */
    public String type() {
        return type;
    }

    /** The value that holds when none is given. */
    public Optional<T> defaultValue() {
        return Optional.ofNullable(defaultValue);
    }

    T parse(String text) {
        return parser.apply(text.strip())
                .orElseThrow(() -> new InputException("'" + key + "' is '" + text + "', but must be " + type));
    }

    private static Optional<Double> number(String text) {
        try {
            return Optional.of(Double.parseDouble(text)).filter(Double::isFinite);
        } catch (NumberFormatException e) {
            return Optional.empty();
        }
    }
}
