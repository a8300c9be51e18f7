package org.tanfit.formats.text;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.util.DefaultIndenter;
import com.fasterxml.jackson.core.util.DefaultPrettyPrinter;
import com.fasterxml.jackson.core.util.Separators;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.util.Arrays;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.snakeyaml.engine.v2.api.DumpSettings;
import org.snakeyaml.engine.v2.api.StreamDataWriter;
import org.snakeyaml.engine.v2.common.FlowStyle;
import org.snakeyaml.engine.v2.common.ScalarStyle;
import org.snakeyaml.engine.v2.emitter.Emitter;
import org.snakeyaml.engine.v2.events.DocumentEndEvent;
import org.snakeyaml.engine.v2.events.DocumentStartEvent;
import org.snakeyaml.engine.v2.events.ImplicitTuple;
import org.snakeyaml.engine.v2.events.MappingEndEvent;
import org.snakeyaml.engine.v2.events.MappingStartEvent;
import org.snakeyaml.engine.v2.events.ScalarEvent;
import org.snakeyaml.engine.v2.events.SequenceEndEvent;
import org.snakeyaml.engine.v2.events.SequenceStartEvent;
import org.snakeyaml.engine.v2.events.StreamEndEvent;
import org.snakeyaml.engine.v2.events.StreamStartEvent;

/**
 * Streams a tree of maps, iterables, arrays of doubles, numbers and words as YAML or JSON. Numbers keep all their
 * digits. An array takes one line, and so does each item of an iterable, such as a row of a matrix.
 */
public final class TreeWriter {
    private TreeWriter() {}

    /** Writes the tree as YAML. */
    public static void yaml(Map<String, ?> tree, Appendable out) throws IOException {
        var yaml = new Emitter(DumpSettings.builder().setSplitLines(false).build(), new AppendableWriter(out));
        try {
            yaml.emit(new StreamStartEvent());
            yaml.emit(new DocumentStartEvent(false, Optional.empty(), Map.of()));
            emit(tree, FlowStyle.BLOCK, yaml);
            yaml.emit(new DocumentEndEvent(false));
            yaml.emit(new StreamEndEvent());
        } catch (UncheckedIOException e) {
            throw Objects.requireNonNull(e.getCause());
        }
    }

    private static void emit(Object node, FlowStyle style, Emitter yaml) {
        if (node instanceof Map<?, ?> map) {
            yaml.emit(new MappingStartEvent(Optional.empty(), Optional.empty(), true, style));
            map.forEach((key, value) -> {
                emit(key, style, yaml);
                emit(value, style, yaml);
            });
            yaml.emit(new MappingEndEvent());
        } else if (node instanceof Iterable<?> items) {
            yaml.emit(new SequenceStartEvent(Optional.empty(), Optional.empty(), true, style));
            items.forEach(item -> emit(item, FlowStyle.FLOW, yaml));
            yaml.emit(new SequenceEndEvent());
        } else if (node instanceof double[] numbers) {
            emit(boxed(numbers), FlowStyle.FLOW, yaml);
        } else {
            String text = node instanceof Number number ? Numbers.format(number.doubleValue()) : node.toString();
            yaml.emit(new ScalarEvent(
                    Optional.empty(), Optional.empty(), new ImplicitTuple(true, true), text, ScalarStyle.PLAIN));
        }
    }

    /** Writes the tree as JSON. */
    public static void json(Map<String, ?> tree, Appendable out) throws IOException {
        var printer = new DefaultPrettyPrinter(
                        Separators.createDefaultInstance().withObjectFieldValueSpacing(Separators.Spacing.AFTER))
                .withObjectIndenter(new BlockIndenter())
                .withArrayIndenter(new BlockIndenter());
        try (JsonGenerator json = new JsonFactory().createGenerator(new AppendableWriter(out))) {
            generate(tree, FlowStyle.BLOCK, json.setPrettyPrinter(printer));
            json.writeRaw('\n');
        } catch (UncheckedIOException e) {
            throw Objects.requireNonNull(e.getCause());
        }
    }

    /** Each list and map carries its style as the generator's current value, for {@link BlockIndenter}. */
    private static void generate(Object node, FlowStyle style, JsonGenerator json) throws IOException {
        if (node instanceof Map<?, ?> map) {
            json.writeStartObject(style);
            for (Map.Entry<?, ?> entry : map.entrySet()) {
                json.writeFieldName(entry.getKey().toString());
                generate(entry.getValue(), style, json);
            }
            json.writeEndObject();
        } else if (node instanceof Iterable<?> items) {
            json.writeStartArray(style);
            for (Object item : items) {
                generate(item, FlowStyle.FLOW, json);
            }
            json.writeEndArray();
        } else if (node instanceof double[] numbers) {
            generate(boxed(numbers), FlowStyle.FLOW, json);
        } else if (node instanceof Double absent && absent.isNaN()) {
            json.writeNull();
        } else if (node instanceof Number number) {
            json.writeNumber(Numbers.format(number.doubleValue()));
        } else {
            json.writeString(node.toString());
        }
    }

    /** A view, as a column may have millions of numbers. */
    private static Iterable<Double> boxed(double[] numbers) {
        return () -> Arrays.stream(numbers).iterator();
    }

    /** Breaks the lines of JSON where YAML has them: in block style, and not in flow style. */
    private static final class BlockIndenter implements DefaultPrettyPrinter.Indenter {
        private final DefaultIndenter lines = new DefaultIndenter("  ", "\n");

        @Override
        public void writeIndentation(JsonGenerator json, int level) throws IOException {
            if (json.currentValue() == FlowStyle.BLOCK) {
                lines.writeIndentation(json, level);
            } else {
                json.writeRaw(' ');
            }
        }

        @Override
        public boolean isInline() {
            return false;
        }
    }

    /** Lets both libraries write to an {@link Appendable}. YAML's interface allows no checked exception. */
    private static final class AppendableWriter extends Writer implements StreamDataWriter {
        private final Appendable out;

        AppendableWriter(Appendable out) {
            this.out = out;
        }

        @Override
        public void write(String text) {
            try {
                out.append(text);
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        }

        @Override
        public void write(String text, int offset, int length) {
            write(text.substring(offset, offset + length));
        }

        @Override
        public void write(char[] text, int offset, int length) {
            write(new String(text, offset, length));
        }

        @Override
        public void flush() {}

        @Override
        public void close() {}
    }
}
