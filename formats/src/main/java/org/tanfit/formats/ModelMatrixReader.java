package org.tanfit.formats;

import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.tanfit.formats.text.Limits;
import org.tanfit.formats.text.Node;
import org.tanfit.formats.text.Numbers;
import org.tanfit.formats.text.Source;
import org.tanfit.formats.text.Texts;
import org.tanfit.lft.Formula;
import org.tanfit.lft.FormulaMatrix;
import org.tanfit.linalg.SparseMatrix;

/** Reads the matrices of one model file: written out, in other files, or as sums. */
final class ModelMatrixReader {
    static final List<String> FILE_KEYS = List.of("file", "variable");
    static final List<String> SUM_KEYS = List.of("sum");
    static final List<String> TERM_KEYS = List.of("times", "matrix");

    private final Path model;
    private final Consumer<Path> opened;
    private final Predicate<Path> exists;
    private final Function<Path, Source> sources;
    private final Map<List<Object>, SparseMatrix> files = new HashMap<>();
    private final Set<Path> known = new HashSet<>();
    private long entries;

    ModelMatrixReader(Path model, Consumer<Path> opened, Predicate<Path> exists, Function<Path, Source> sources) {
        this.exists = exists;
        this.sources = sources;
        this.model = model;
        this.opened = opened;
    }

    static Formula formula(Node node) {
        String text = node.text("a number or an expression").strip();
        return new Formula(Texts.printable(text.replace('\n', ' ')), node.place());
    }

    FormulaMatrix read(String key, Node node) {
        return node.within(() -> anyForm(key, node)).at(node.place());
    }

    private FormulaMatrix anyForm(String key, Node node) {
        if (node.isMap()) {
            node.only(Stream.of(InlineMatrix.SPARSE_KEYS, FILE_KEYS, SUM_KEYS)
                    .flatMap(List::stream)
                    .toList());
            Set<String> keys = node.map("a matrix").keySet();
            if (keys.contains("sum")) {
                return sum(key, node.only(SUM_KEYS).get("sum"));
            }
            if (!Collections.disjoint(keys, FILE_KEYS)) {
                return FormulaMatrix.of(file(node.only(FILE_KEYS)));
            }
        }
        return inline(InlineMatrix.of(key, node), node);
    }

    /** Plain numbers are collected in one sparse term, which is much cheaper than a formula for each. */
    private static FormulaMatrix inline(InlineMatrix matrix, Node node) {
        var formulas = FormulaMatrix.builder(matrix.rows(), matrix.columns());
        if (node.isScalar()) {
            return formulas.add(0, 0, formula(node)).build();
        }
        var numbers = SparseMatrix.builder(matrix.rows(), matrix.columns());
        for (InlineMatrix.Entry entry : matrix.entries()) {
            double value = Numbers.parse(entry.value().text("a number or an expression"));
            if (Double.isFinite(value)) {
                numbers.add(entry.row(), entry.column(), value);
            } else {
                formulas.add(entry.row(), entry.column(), formula(entry.value()));
            }
        }
        return formulas.add(new Formula("1", node.place()), FormulaMatrix.of(numbers.build()))
                .build();
    }

    private FormulaMatrix sum(String key, Node node) {
        FormulaMatrix.Builder sum = null;
        for (Node term : node.list("a list of {times: expression, matrix: ...}")) {
            FormulaMatrix matrix = read(key, term.only(TERM_KEYS).get("matrix"));
            if (sum == null) {
                sum = FormulaMatrix.builder(matrix.rows(), matrix.columns());
            }
            sum.add(term.find("times").map(ModelMatrixReader::formula).orElse(new Formula("1", term.place())), matrix);
        }
        if (sum == null) {
            throw node.fault("the sum has no terms; add {times: expression, matrix: ...}");
        }
        return sum.build();
    }

    /** The file that a node names under {@code file}, relative to the model file. */
    Source source(Node node) {
        return sources.apply(open(node));
    }

    private Path open(Node node) {
        String name = node.get("file").text("a file name");
        Path path;
        try {
            path = model.resolveSibling(name.replace('\\', '/'));
        } catch (InvalidPathException e) {
            throw node.fault(Texts.quote(name) + " is not a file name; correct it");
        }
        if (!exists.test(path)) {
            throw node.fault("there is no file '" + Texts.printable(path.toString())
                    + "'; give its path relative to the model file");
        }
        if (known.add(path)) {
            opened.accept(path);
        }
        return path;
    }

    private SparseMatrix file(Node node) {
        String variable =
                node.find("variable").map(v -> v.text("a variable's name")).orElse("");
        Path path = open(node);
        SparseMatrix matrix = files.computeIfAbsent(
                List.of(path, variable), unused -> MatrixFiles.read(sources.apply(path), variable));
        entries += matrix.count();
        Limits.require(entries, Limits.ENTRIES, "non-zero entries in matrix files", "reduce the model");
        return matrix;
    }
}
