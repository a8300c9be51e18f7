package org.tanfit.formats.text;

import java.util.regex.Pattern;
import org.tanfit.input.InputException;

/** Reads a file as a tree of {@link Node nodes}. */
public final class Trees {
    private static final Pattern JSON_START = Pattern.compile("\\s*+(?://.*+\\s*+){0,50}+\\{\\s*+[\"/]");

    private Trees() {}

    /** Parses a YAML or JSON file. An empty one is an empty value. */
    public static Node read(Source source) {
        try {
            Limits.require(
                    source.size(), Limits.TREE_BYTES, "bytes of YAML or JSON", "keep large matrices in a MAT file");
        } catch (InputException e) {
            throw e.at(source.name());
        }
        String text = source.text().replace('\u00a0', ' ').replace('\u2212', '-');
        text = text.endsWith("\u001a") ? text.substring(0, text.length() - 1) : text;
        if (JSON_START.matcher(text).lookingAt()) {
            try {
                return JsonTree.parse(source.name(), text);
            } catch (InputException e) {
                if (Texts.lower(source.name()).endsWith(".json")) {
                    throw e;
                }
                // YAML may start in the same way, and allows more.
            }
        }
        return YamlTree.parse(source.name(), text);
    }
}
