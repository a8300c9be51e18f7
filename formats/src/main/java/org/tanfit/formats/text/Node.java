package org.tanfit.formats.text;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.tanfit.input.InputException;

/** A value, list or map of a YAML or JSON file, with its line. Values stay text until they are asked for. */
public final class Node {
    /** Far longer than any name, and short enough to quote in a message. */
    private static final int LONGEST_KEY = 200;

    private final String file;
    private final int line;
    private final @Nullable String text;
    private final @Nullable List<Node> items;
    private final @Nullable Map<String, Node> entries;

    Node(
            String file,
            int line,
            @Nullable String text,
            @Nullable List<Node> items,
            @Nullable Map<String, Node> entries) {
        this.file = file;
        this.line = line;
        this.text = text;
        this.items = items;
        this.entries = entries;
    }

    static void checkKey(String key) {
        Limits.require(key.length(), LONGEST_KEY, "characters in a key", "shorten it");
        if (!key.equals(Texts.printable(key))) {
            throw new InputException("the key " + Texts.quote(key) + " has a control character; remove it");
        }
    }

    /** The same content at another line: that of its key. */
    Node atLine(int other) {
        return new Node(file, other, text, items, entries);
    }

    /** Its line, counted from 1; for the value of a key, that of the key. */
    public int line() {
        return line;
    }

    /** The file and the line. */
    public String place() {
        return file + ":" + line;
    }

    /** A fault here. */
    public InputException fault(String reason) {
        return new InputException(place(), reason);
    }

    /** Does some work, and gives its faults this place unless they have one. */
    public <T> T within(Supplier<T> work) {
        try {
            return work.get();
        } catch (InputException e) {
            throw e.at(place());
        }
    }

    /** Whether this is a single value. */
    public boolean isScalar() {
        return text != null;
    }

    /** Whether nothing, or null, is written here. */
    public boolean isEmpty() {
        return text != null && text.isEmpty();
    }

    /** Whether this is a list. */
    public boolean isList() {
        return items != null;
    }

    /** Whether this is a map. */
    public boolean isMap() {
        return entries != null;
    }

    /** The single value; {@code form} says what is expected, for the message. */
    public String text(String form) {
        if (text == null) {
            throw expected(form);
        }
        return text;
    }

    /** The finite number. */
    public double number() {
        if (isEmpty()) {
            throw expected("a number");
        }
        try {
            return Numbers.finite(text("a number").strip());
        } catch (InputException e) {
            throw e.at(place());
        }
    }

    /** The whole number, which must be in a range. */
    public int whole(String what, int least, int most) {
        return within(() -> Numbers.whole(number(), what, least, most));
    }

    /** The items of the list. */
    public List<Node> list(String form) {
        if (items == null) {
            throw expected(form);
        }
        return items;
    }

    /** The items of a list of a given length. */
    public List<Node> list(int size, String form) {
        List<Node> list = list(form);
        if (list.size() != size) {
            throw fault("this list has " + Texts.count(list.size(), "item") + "; write " + form
                    + ", with decimal points and not commas");
        }
        return list;
    }

    /** The entries of the map in their order; none if nothing is written. */
    public Map<String, Node> map(String form) {
        if (entries == null && !isEmpty()) {
            throw expected(form);
        }
        return entries == null ? Map.of() : entries;
    }

    /** This map, after checking that it has no other keys. */
    public Node only(List<String> keys) {
        map("a map with keys such as " + keys.get(0) + ":").forEach((key, value) -> {
            if (!keys.contains(key)) {
                if (key.indexOf(':') > 0) {
                    throw value.fault("unknown key " + Texts.quote(key) + "; put a space after the colon");
                }
                throw InputException.unknown("key", key, keys).at(value.place());
            }
        });
        return this;
    }

    /** The value of a key, unless it is missing or empty. */
    public Optional<Node> find(String key) {
        return Optional.ofNullable(entries == null ? null : entries.get(key)).filter(value -> !value.isEmpty());
    }

    /** The value of a key that must be there. */
    public Node get(String key) {
        return find(key).orElseThrow(() -> fault("'" + key + "' is missing or empty; add it"));
    }

    private InputException expected(String form) {
        String found = text == null ? isList() ? "a list" : "a map" : isEmpty() ? "nothing" : Texts.quote(text);
        return fault("found " + found + "; write " + form);
    }
}
