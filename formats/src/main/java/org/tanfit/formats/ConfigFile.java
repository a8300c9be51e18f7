package org.tanfit.formats;

import java.nio.file.Path;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.tanfit.formats.text.Node;
import org.tanfit.formats.text.Source;
import org.tanfit.formats.text.Trees;
import org.tanfit.input.InputException;

/**
 * A configuration file in YAML or JSON: values, and one level of sections with values.
 *
 * <pre>
 * solver: cccp
 * cccp: {step: 0.05}
 * </pre>
 *
 * Its user knows which keys exist. Immutable.
 */
public final class ConfigFile {
    /**
     * One setting.
     *
     * @param text its value as written; a list of values is joined with commas
     * @param place where it was written, such as {@code cccp.yaml:2}
     */
    public record Value(String text, String place) {}

    private final Map<String, Value> values = new LinkedHashMap<>();
    private final Map<String, Map<String, Value>> sections = new LinkedHashMap<>();

    private ConfigFile(Node root) {
        root.map("lines such as 'solver: search'").forEach((key, node) -> {
            if (node.isMap()) {
                Map<String, Value> section = new LinkedHashMap<>();
                node.map("a section").forEach((name, entry) -> section.put(name, value(entry)));
                sections.put(key, Collections.unmodifiableMap(section));
            } else {
                values.put(key, value(node));
            }
        });
    }

    /**
     * Reads the file.
     *
     * @throws InputException if it cannot be read, or is nested more deeply
     */
    public static ConfigFile read(Path file) {
        return new ConfigFile(Trees.read(Source.of(file)));
    }

    private static Value value(Node node) {
        List<Node> items = node.isList() ? node.list("a list") : List.of(node);
        return new Value(
                items.stream().map(item -> item.text("a single value")).collect(Collectors.joining(",")), node.place());
    }

    /** The values outside any section, in the file's order. */
    public Map<String, Value> values() {
        return Collections.unmodifiableMap(values);
    }

    /** The sections with their values, in the file's order. */
    public Map<String, Map<String, Value>> sections() {
        return Collections.unmodifiableMap(sections);
    }
}
