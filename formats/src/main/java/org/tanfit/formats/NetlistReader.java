package org.tanfit.formats;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.tanfit.formats.text.Node;
import org.tanfit.formats.text.Source;
import org.tanfit.input.InputException;
import org.tanfit.lft.Formula;
import org.tanfit.lft.Netlist;

/** Reads the {@code netlist} of a model file, with its elements inline or in a SPICE file. */
final class NetlistReader {
    static final List<String> KEYS = List.of("elements", "inputs", "outputs", "ports");

    /** The header of a YAML block that keeps its lines, at the end of a line. */
    private static final Pattern LITERAL_BLOCK = Pattern.compile(": ++\\|[-+\\d]*+ *+(?:#.*)?$");

    /** Each line becomes several objects, and this is far more than can be fitted. */
    private static final int MAX_BYTES = 4_000_000;

    private NetlistReader() {}

    /**
     * Reads it.
     *
     * @param model the file that holds the node
     * @param open reads a file that a node names
     */
    static Netlist read(Node node, Source model, Function<Node, Source> open) {
        if (!node.isMap()) {
            throw node.fault("a netlist has keys; put its lines under 'elements: |', and add outputs or ports");
        }
        Netlist netlist = elements(node.only(KEYS).get("elements"), model, open);
        for (Formula source : items(node, "inputs")) {
            netlist = netlist.input(source);
        }
        for (Formula output : joinedAtCommas(items(node, "outputs"))) {
            netlist = netlist.output(output);
        }
        for (Node port : node.find("ports").map(NetlistReader::ports).orElse(List.of())) {
            List<Node> ends = port.list(2, "a port's two nodes, such as [a, 0]");
            netlist = netlist.port(ModelMatrixReader.formula(ends.get(0)), ModelMatrixReader.formula(ends.get(1)));
        }
        return netlist;
    }

    private static Netlist elements(Node node, Source model, Function<Node, Source> open) {
        if (node.isMap()) {
            Source file = open.apply(node.only(List.of("file")));
            return Netlist.of(lines(spiceText(file), file::place), true);
        }
        if (node.isList()) {
            return Netlist.of(
                    node.list("lines").stream().map(ModelMatrixReader::formula).toList(), false);
        }
        String text = node.text("the netlist's lines after a |, or {file: filter.cir}");
        boolean literal = model.text()
                .lines()
                .skip(node.line() - 1L)
                .limit(1)
                .anyMatch(line -> LITERAL_BLOCK.matcher(line).find());
        if (!literal && text.lines().count() == 1) {
            throw node.fault("the elements are all on one line; write 'elements: |' with one on each line below it, or"
                    + " 'elements: {file: filter.cir}'");
        }
        return Netlist.of(
                lines(
                        text,
                        line -> literal
                                ? model.place(node.line() + line)
                                : node.place() + ", line " + line + " of the elements"),
                false);
    }

    private static String spiceText(Source file) {
        if (file.size() > MAX_BYTES) {
            throw new InputException(
                    file.name(), "a netlist of more than " + MAX_BYTES + " bytes is too large; reduce it");
        }
        String text = file.text();
        if (text.startsWith("Version ") && text.contains("\nSHEET ")) {
            throw new InputException(
                    file.name(), "this is a schematic; save the netlist that LTspice shows under View, SPICE Netlist");
        }
        return text;
    }

    private static List<Formula> lines(String text, IntFunction<String> place) {
        List<String> lines = text.lines().toList();
        return IntStream.range(0, lines.size())
                .mapToObj(k -> new Formula(lines.get(k), place.apply(k + 1)))
                .toList();
    }

    /** A list, or its one item. */
    private static List<Formula> items(Node netlist, String key) {
        return netlist.find(key).stream()
                .flatMap(node -> (node.isList() ? node.list("a list") : List.of(node)).stream())
                .map(ModelMatrixReader::formula)
                .toList();
    }

    /** YAML splits {@code [V(a,b)]} at the comma. */
    private static List<Formula> joinedAtCommas(List<Formula> pieces) {
        List<Formula> whole = new ArrayList<>();
        for (Formula piece : pieces) {
            String last = whole.isEmpty() ? "" : whole.get(whole.size() - 1).text();
            if (last.contains("(") && !last.contains(")")) {
                whole.set(whole.size() - 1, new Formula(last + "," + piece.text(), piece.place()));
            } else {
                whole.add(piece);
            }
        }
        return whole;
    }

    private static List<Node> ports(Node node) {
        return node.list("a list of pairs of nodes, such as [[a, 0], [b, 0]]");
    }
}
