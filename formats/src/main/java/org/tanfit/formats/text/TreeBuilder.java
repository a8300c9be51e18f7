package org.tanfit.formats.text;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.tanfit.input.InputException;

/** Builds {@link Node nodes} from a parser's events, within the limits. Aliases share their nodes. */
final class TreeBuilder {
    /** A list or map that has begun; a map's items are its keys and values in turn. */
    private record OpenCollection(int line, boolean map, List<Node> items, long valuesBefore, String anchor) {}

    private record Subtree(Node node, long values, int height) {}

    /** Text of this length counts as one more value, being about that of a number in full. */
    private static final int CHARS_PER_VALUE = 32;

    private final String file;
    private final ArrayDeque<OpenCollection> open = new ArrayDeque<>();
    private final Map<String, Subtree> anchors = new HashMap<>();
    private final int[] deepest = new int[Limits.NESTING + 2];
    private @Nullable Node root;
    private long values;
    private int aliases;

    TreeBuilder(String file) {
        this.file = file;
    }

    void scalar(String text, int line, String anchor) {
        // A long expression costs as much as many numbers, each time that an alias repeats it.
        int weight = 1 + text.length() / CHARS_PER_VALUE;
        count(weight, 0);
        add(new Subtree(new Node(file, line, text, null, null), weight, 0), anchor);
    }

    void alias(String anchor) {
        Subtree target = anchors.get(anchor);
        if (target == null) {
            throw new InputException(Texts.quote("*" + anchor)
                    + " refers to no finished anchor; define it earlier with &, or quote the value");
        }
        Limits.require(++aliases, Limits.ALIASES, "aliases", "use definitions instead");
        count(target.values(), target.height());
        add(target, "");
    }

    void begin(boolean map, int line, String anchor) {
        count(1, 1);
        open.push(new OpenCollection(line, map, new ArrayList<>(), values - 1, anchor));
        deepest[open.size()] = 0;
    }

    void end() {
        int height = deepest[open.size()] + 1;
        OpenCollection done = open.pop();
        Node node = done.map()
                ? new Node(file, done.line(), null, null, entries(done.items()))
                : new Node(file, done.line(), null, List.copyOf(done.items()), null);
        add(new Subtree(node, values - done.valuesBefore(), height), done.anchor());
    }

    Node root() {
        return root == null ? new Node(file, 1, "", null, null) : root;
    }

    private void count(long more, int height) {
        values += more;
        Limits.require(
                values, Limits.TREE_VALUES, "values, with aliases written out", "keep large matrices in a MAT file");
        Limits.require(open.size() + height, Limits.NESTING, "levels of lists and maps", "check the brackets");
    }

    private void add(Subtree item, String anchor) {
        if (!anchor.isEmpty()) {
            anchors.put(anchor, item);
        }
        deepest[open.size()] = Math.max(deepest[open.size()], item.height());
        if (!open.isEmpty()) {
            open.element().items().add(item.node());
        } else if (root == null || root.isEmpty()) {
            root = item.node();
        } else if (!item.node().isEmpty()) {
            throw item.node().fault("a second document starts here; keep one in each file");
        }
    }

    private static Map<String, Node> entries(List<Node> items) {
        Map<String, Node> entries = new LinkedHashMap<>();
        Map<String, Node> merged = new LinkedHashMap<>();
        int mergeLine = 0;
        for (int i = 0; i < items.size(); i += 2) {
            Node key = items.get(i);
            Node value = items.get(i + 1);
            String name = key.text("a name as the key").strip();
            try {
                Node.checkKey(name);
            } catch (InputException e) {
                throw e.at(key.place());
            }
            if (name.equals("<<")) {
                merge(value, key, merged, mergeLine);
                mergeLine = key.line();
                continue;
            }
            Node earlier = entries.put(name, value.atLine(key.line()));
            if (earlier != null) {
                throw key.fault("the key '" + name + "' is also on line " + earlier.line() + "; remove or rename one");
            }
        }
        merged.forEach(entries::putIfAbsent);
        return entries;
    }

    /** YAML's merge key takes a map or a list of maps, of which the earlier ones win. Like any key, it stands once. */
    private static void merge(Node value, Node key, Map<String, Node> merged, int earlierLine) {
        if (earlierLine > 0) {
            throw key.fault("the key '<<' is also on line " + earlierLine + "; merge several maps as in <<: [*a, *b]");
        }
        for (Node map : value.isList() ? value.list("a list of aliases") : List.of(value)) {
            map.map("an alias of a map, or a list of them, after <<").forEach(merged::putIfAbsent);
        }
    }
}
