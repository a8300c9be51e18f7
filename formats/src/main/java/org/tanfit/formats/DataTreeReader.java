package org.tanfit.formats;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.tanfit.formats.table.ParsedContent;
import org.tanfit.formats.table.TableReader;
import org.tanfit.formats.text.LineCursor;
import org.tanfit.formats.text.Node;
import org.tanfit.formats.text.Source;
import org.tanfit.formats.text.Texts;
import org.tanfit.input.InputException;
import org.tanfit.lft.Probe;
import org.tanfit.linalg.Complex;
import org.tanfit.linalg.SparseMatrix;
import org.tanfit.rtim.Data;
import org.tanfit.rtim.Experiment;
import org.tanfit.rtim.TangentialSamples;
import org.tanfit.rtim.TangentialSamples.Sample;

/** Reads RTIMs and tangential samples from YAML and JSON. */
final class DataTreeReader {
    private static final List<String> RTIM_KEYS =
            List.of("xi", "pi", "gamma", "covariance", "std", "criterion", "design", "description");
    private static final List<String> SAMPLES_KEYS = List.of("samples", "side", "covariance", "description");
    private static final List<String> SAMPLE_KEYS = List.of("s", "order", "direction", "value", "side", "std");

    /** A line that starts one of the keys of a data or model file. */
    private static final Pattern KEY = Pattern.compile(
            "(?i)\\s*+[\"']?(?:(?:xi|pi|gamma|covariance|parameters|freq_hz|omega)[\"']?\\s*+:\\s*+(?:[\\[{&#].*)?|xi:.*|samples[\"']?\\s*+:\\s*+(?:[\\[&#].*)?)");

    /** A key comes after a few comments at most, and a long table need not be read to its end. */
    private static final int LINES_SEARCHED = 200;

    private DataTreeReader() {}

    /** Whether the file is YAML or JSON, and not a table. */
    static boolean recognises(Source source) {
        if (Texts.lower(source.fileName()).matches(".*\\.(ya?ml|json)") || source.startsWith("{\"")) {
            return true;
        }
        LineCursor lines = source.lines();
        while (lines.number() < LINES_SEARCHED && lines.next()) {
            if (KEY.matcher(lines.text()).matches()
                    || (lines.number() == 1 && lines.text().startsWith("{"))) {
                return true;
            }
        }
        return false;
    }

    static void read(Node root, ReadOptions options, ParsedContent parsed) {
        if (root.isEmpty()) {
            throw new InputException("the file is empty; save the data again");
        }
        Set<String> keys = root.map("'xi' and 'pi', or 'samples'").keySet();
        if (keys.contains("parameters")) {
            throw root.fault("this is a model file, not data; name the model first and then the data");
        }
        if (keys.contains("samples")) {
            samples(root.only(SAMPLES_KEYS), parsed);
        } else if (!keys.contains("xi")
                && !keys.contains("pi")
                && (TableReader.areHeadings(keys) || !options.columns().isEmpty())
                && !keys.isEmpty()) {
            Map<String, Node> lists = new LinkedHashMap<>(root.map("lists"));
            lists.keySet().removeAll(List.of("covariance", "description"));
            TableReader.read(
                    lists.isEmpty() ? root.map("lists") : lists, options.columns(), options.rateHertz(), parsed);
            addCovariance(root, parsed);
        } else {
            root.only(Stream.concat(RTIM_KEYS.stream(), Stream.of("samples")).toList());
            rtim(root, parsed);
        }
    }

    static SparseMatrix generator(Node root) {
        return root.isList() ? InlineMatrix.of("xi", root).numbers() : matrix(root.only(RTIM_KEYS), "xi");
    }

    private static SparseMatrix matrix(Node root, String key) {
        return InlineMatrix.of(key, root.get(key)).numbers();
    }

    private static void rtim(Node root, ParsedContent parsed) {
        RtimAssembler.assemble(
                key -> root.find(key).map(node -> matrix(root, key)),
                key -> root.find(key).orElse(root).place(),
                parsed);
    }

    private static void samples(Node root, ParsedContent parsed) {
        List<Node> nodes = root.get("samples").list("a list of {s: [re, im], direction: [...], value: [...]}");
        if (nodes.isEmpty()) {
            throw root.get("samples").fault("there are no samples; add some");
        }
        boolean left = isLeft(root, false);
        List<Sample> samples = new ArrayList<>();
        Map<String, Integer> sizes = new HashMap<>();
        var values = DoubleStream.builder();
        var std = DoubleStream.builder();
        for (Node node : nodes) {
            Sample sample = sample(node.only(SAMPLE_KEYS), left);
            samples.add(sample);
            requireSameSize(
                    sizes,
                    sample.left() ? "output" : "input",
                    sample.direction().size(),
                    node);
            if (isInAllSamples("value", node, nodes.get(0))) {
                List<Complex> value = vector(node.get("value"));
                requireSameSize(sizes, sample.left() ? "input" : "output", value.size(), node.get("value"));
                value.forEach(z -> values.add(z.re()).add(z.im()));
                if (isInAllSamples("std", node, nodes.get(0))) {
                    double level = positive(node.get("std"));
                    value.forEach(z -> std.add(level).add(level));
                }
            }
        }
        parsed.note("tangential samples: " + samples.size() + ", of which "
                + samples.stream().filter(Sample::left).count() + " from the left");
        setContent(
                TangentialSamples.of(samples),
                values.build().toArray(),
                std.build().toArray(),
                root,
                parsed);
    }

    private static void setContent(
            Experiment experiment, double[] values, double[] std, Node root, ParsedContent parsed) {
        if (values.length == 0) {
            parsed.set(experiment);
            return;
        }
        Data data = Data.of(experiment, values);
        parsed.set(std.length > 0 ? data.withStd(std) : data);
        addCovariance(root, parsed);
    }

    private static void addCovariance(Node root, ParsedContent parsed) {
        root.find("covariance")
                .ifPresent(node -> RtimAssembler.addCovariance(matrix(root, "covariance"), node.place(), parsed));
    }

    private static Sample sample(Node node, boolean left) {
        Complex s = complex(node.get("s"));
        int order = node.find("order")
                .map(o -> o.whole("the order", 0, Probe.MAX_ORDER))
                .orElse(0);
        List<Complex> direction =
                node.find("direction").map(DataTreeReader::vector).orElse(List.of(Complex.ONE));
        return node.within(() -> new Sample(s, order, direction, isLeft(node, left)));
    }

    private static boolean isLeft(Node node, boolean otherwise) {
        String side =
                node.find("side").map(n -> Texts.lower(n.text("left or right"))).orElse(otherwise ? "left" : "right");
        if (!side.equals("left") && !side.equals("right")) {
            throw node.get("side").fault("the side is " + Texts.quote(side) + "; write left or right");
        }
        return side.equals("left");
    }

    private static boolean isInAllSamples(String key, Node sample, Node first) {
        if (sample.find(key).isPresent() != first.find(key).isPresent()) {
            throw sample.fault("only some samples have a '" + key + "'; give it to all or to none");
        }
        return sample.find(key).isPresent();
    }

    private static void requireSameSize(Map<String, Integer> sizes, String signal, int size, Node node) {
        int known = sizes.computeIfAbsent(signal, key -> size);
        if (known != size) {
            throw node.fault("this sample is for " + Texts.count(size, signal) + " and an earlier one for " + known
                    + "; give one entry for each, and write a complex entry as [[re, im]]");
        }
    }

    private static double positive(Node node) {
        if (node.number() <= 0) {
            throw node.fault("a standard deviation is not above 0; correct it");
        }
        return node.number();
    }

    private static List<Complex> vector(Node node) {
        List<Node> items = node.isScalar() ? List.of(node) : node.list("a list of numbers or of [re, im]");
        if (items.isEmpty()) {
            throw node.fault("the list is empty; give numbers or pairs [re, im]");
        }
        return items.stream().map(DataTreeReader::complex).toList();
    }

    private static Complex complex(Node node) {
        if (node.isScalar()) {
            if (node.text("").matches(".*\\d[ij]\\)?")) {
                throw node.fault(
                        Texts.quote(node.text("")) + " is not a plain number; write a complex one as [re, im]");
            }
            return new Complex(node.number(), 0);
        }
        List<Node> parts = node.list(2, "[re, im]");
        return new Complex(parts.get(0).number(), parts.get(1).number());
    }
}
