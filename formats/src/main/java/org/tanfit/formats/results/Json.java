package org.tanfit.formats.results;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.util.DefaultIndenter;
import com.fasterxml.jackson.core.util.DefaultPrettyPrinter;
import com.fasterxml.jackson.core.util.Separators;
import java.io.IOException;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;
import org.tanfit.analysis.Interval;

/**
 * Writes a tree of maps, lists, arrays of doubles, intervals, numbers, booleans and text as valid JSON. A number that
 * is not finite and an empty optional are {@code null}.
 */
public final class Json {
    private static final JsonFactory FACTORY = new JsonFactory();

    private Json() {}

    /** The tree, indented, with a final line break. */
    public static String indented(Object tree) {
        return text(tree, true);
    }

    /** The tree on one line, with its line break. */
    public static String line(Object tree) {
        return text(tree, false);
    }

    /** A constant as JSON and CSV spell it, such as {@code upper-limit}. */
    public static String id(Enum<?> value) {
        return value.name().toLowerCase(Locale.ROOT).replace('_', '-');
    }

    private static String text(Object tree, boolean indented) {
        StringWriter text = new StringWriter();
        try (JsonGenerator json = FACTORY.createGenerator(text)) {
            if (indented) {
                json.setPrettyPrinter(new DefaultPrettyPrinter(Separators.createDefaultInstance()
                                .withObjectFieldValueSpacing(Separators.Spacing.AFTER)
                                .withObjectEmptySeparator("")
                                .withArrayEmptySeparator(""))
                        .withObjectIndenter(new DefaultIndenter("  ", "\n")));
            }
            write(tree, json);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return text + "\n";
    }

    private static void write(@Nullable Object node, JsonGenerator json) throws IOException {
        if (node instanceof Map<?, ?> map) {
            json.writeStartObject();
            for (Map.Entry<?, ?> entry : map.entrySet()) {
                json.writeFieldName(String.valueOf(entry.getKey()));
                write(entry.getValue(), json);
            }
            json.writeEndObject();
        } else if (node instanceof List<?> list) {
            json.writeStartArray();
            for (Object item : list) {
                write(item, json);
            }
            json.writeEndArray();
        } else if (node instanceof double[] numbers) {
            write(Arrays.stream(numbers).boxed().toList(), json);
        } else if (node instanceof Interval interval) {
            write(List.of(interval.low(), interval.high()), json);
        } else if (node instanceof Optional<?> optional) {
            write(optional.orElse(null), json);
        } else if (node instanceof OptionalDouble optional) {
            write(optional.orElse(Double.NaN), json);
        } else {
            json.writeObject(node instanceof Double number && !Double.isFinite(number) ? null : node);
        }
    }
}
