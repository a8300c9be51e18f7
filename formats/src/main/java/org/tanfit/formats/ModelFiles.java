package org.tanfit.formats;

import java.io.ByteArrayInputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Stream;
import org.tanfit.formats.text.Node;
import org.tanfit.formats.text.Source;
import org.tanfit.formats.text.Texts;
import org.tanfit.formats.text.Trees;
import org.tanfit.input.InputException;
import org.tanfit.lft.Form;
import org.tanfit.lft.Formula;
import org.tanfit.lft.Model;
import org.tanfit.lft.ModelBuilder;
import org.tanfit.lft.Parameter;

/** Reads a model from a YAML or JSON file. Such a file holds only numbers and arithmetic, and can run no code. */
public final class ModelFiles {
    static final List<String> FORMS =
            List.of("transfer_function", "state_space", "second_order", "circuit", "lft", "netlist");
    static final List<String> KEYS = Stream.concat(
                    Stream.of(
                            "parameters",
                            "constants",
                            "definitions",
                            "input_delay",
                            "initial_state",
                            "output_offset",
                            "derived",
                            "ordered",
                            "name",
                            "description",
                            "$schema"),
                    FORMS.stream())
            .toList();
    static final List<String> PARAMETER_KEYS = List.of("min", "max", "start", "unit", "description");

    private ModelFiles() {}

    /**
     * Reads the model.
     *
     * @throws InputException if the file, or one that it names, is bad
     */
    public static Model read(Path file) {
        return read(file, unused -> {});
    }

    /** The same, telling {@code opened} of this file and of each matrix or netlist file that it names. */
    public static Model read(Path file, Consumer<Path> opened) {
        opened.accept(file);
        return read(Source.of(file), new ModelMatrixReader(file, opened, Files::isRegularFile, Source::of));
    }

    /**
     * The same where the files are not at hand, as on another machine.
     *
     * @param contents the bytes of each file that {@link #read(Path, Consumer)} tells of
     */
    public static Model read(Path file, Map<Path, byte[]> contents) {
        Function<Path, Source> sources =
                path -> Source.of(new ByteArrayInputStream(contents.getOrDefault(path, new byte[0])), path.toString());
        return read(sources.apply(file), new ModelMatrixReader(file, unused -> {}, contents::containsKey, sources));
    }

    private static Model read(Source source, ModelMatrixReader matrices) {
        Node root = Trees.read(source);
        if (!root.isMap()) {
            throw root.fault("this is not a model file; write 'parameters:' and one of " + String.join(", ", FORMS)
                    + ", and name the model before the data");
        }
        String key = formKey(root.only(KEYS));
        Node system = root.get(key);
        boolean netlist = key.equals("netlist");
        Form form = netlist ? Form.STATE_SPACE : Form.valueOf(key.toUpperCase(Locale.ROOT));
        var builder = (netlist
                        ? ModelBuilder.of(NetlistReader.read(system, source, matrices::source))
                        : new ModelBuilder(form))
                .at(system.place());
        // A circuit's elements bring their own parameters.
        (form == Form.CIRCUIT || netlist ? root.find("parameters") : Optional.of(root.get("parameters")))
                .map(node -> node.map("one line for each parameter, such as 'k: [10, 1000]'"))
                .orElse(Map.of())
                .forEach((name, node) -> node.within(() -> builder.parameter(parameter(name, node))));
        formulas(root, "constants").forEach((name, node) -> builder.constant(name, ModelMatrixReader.formula(node)));
        formulas(root, "definitions")
                .forEach((name, node) -> builder.definition(name, ModelMatrixReader.formula(node)));
        formulas(root, "derived").forEach((name, node) -> builder.derived(name, ModelMatrixReader.formula(node)));
        root.find("input_delay").ifPresent(node -> builder.inputDelay(oneOrMore(node, "input")));
        root.find("initial_state").ifPresent(node -> builder.initialState(oneOrMore(node, "state")));
        root.find("output_offset").ifPresent(node -> builder.outputOffset(oneOrMore(node, "output")));
        root.find("ordered").ifPresent(node -> addOrders(builder, node));
        if (!netlist) {
            addSystem(builder, form, system, matrices);
        }
        return system.within(builder::build);
    }

    private static String formKey(Node root) {
        List<String> given =
                root.map("a model").keySet().stream().filter(FORMS::contains).toList();
        if (given.isEmpty()) {
            throw root.fault("the system is not described; add one of " + String.join(", ", FORMS));
        }
        if (given.size() > 1) {
            throw root.get(given.get(1))
                    .fault("both '" + given.get(0) + "' and '" + given.get(1) + "' describe the system; keep one");
        }
        return given.get(0);
    }

    private static Map<String, Node> formulas(Node root, String key) {
        return root.find(key)
                .map(node -> node.map("lines such as 'name: value'"))
                .orElse(Map.of());
    }

    private static List<Formula> oneOrMore(Node node, String signal) {
        return (node.isScalar() ? List.of(node) : node.list("an expression, or a list with one for each " + signal))
                .stream().map(ModelMatrixReader::formula).toList();
    }

    /** One list of expressions, or a list of such lists. */
    private static void addOrders(ModelBuilder builder, Node node) {
        String form = "a list such as [R1*C1, R2*C2]";
        List<Node> items = node.list(form);
        for (Node list : items.stream().allMatch(Node::isList) ? items : List.of(node)) {
            list.within(() -> builder.ordered(
                    list.list(form).stream().map(ModelMatrixReader::formula).toList()));
        }
    }

    private static Parameter parameter(String name, Node node) {
        if (node.isScalar()) {
            throw node.fault("'" + name + "' has no bounds; write [min, max], or move a known value to constants");
        }
        if (node.isList()) {
            List<Node> bounds = node.list(2, "[min, max]");
            return Parameter.of(name, bounds.get(0).number(), bounds.get(1).number());
        }
        node.only(PARAMETER_KEYS);
        Parameter bounded =
                Parameter.of(name, node.get("min").number(), node.get("max").number());
        return node.find("start")
                .map(start -> start.within(() -> bounded.withStart(start.number())))
                .orElse(bounded)
                .withUnit(node.find("unit")
                        .map(unit -> Texts.printable(unit.text("a unit such as kg")))
                        .orElse(""));
    }

    private static void addSystem(ModelBuilder builder, Form form, Node system, ModelMatrixReader matrices) {
        String first = form.keys().get(0);
        if (form == Form.CIRCUIT) {
            system.text("a circuit such as R0-p(R1,C1)");
        }
        if (form == Form.CIRCUIT || form == Form.TRANSFER_FUNCTION) {
            builder.matrix(first, matrices.read(first, system));
            return;
        }
        system.only(systemKeys(form)).map("matrices").forEach((key, node) -> {
            if (key.equals("P")) {
                node.map("a matrix for each parameter, such as 'k: [[1, 0]]'")
                        .forEach((name, matrix) -> builder.direction(name, matrices.read("P", matrix)));
            } else {
                builder.matrix(key, matrices.read(key, node));
            }
        });
    }

    static List<String> systemKeys(Form form) {
        return form == Form.LFT
                ? Stream.concat(form.keys().stream(), Stream.of("P")).toList()
                : form.keys();
    }
}
