package org.tanfit.formats;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.tanfit.formats.text.Limits;
import org.tanfit.formats.text.Node;
import org.tanfit.formats.text.Texts;
import org.tanfit.linalg.SparseMatrix;

/** The entries of a matrix that is written out in YAML or JSON: a value, rows, or a size with entries. */
record InlineMatrix(int rows, int columns, List<Entry> entries) {
    /** An entry at a row and a column, both counted from 0. */
    record Entry(int row, int column, Node value) {}

    static final List<String> SPARSE_KEYS = List.of("size", "entries");

    /** The matrices for which a plain list can only be a column. */
    private static final Set<String> COLUMN_VECTOR_KEYS = Set.of("B", "input", "Bxu", "Dzu");

    /** Those for which it can only be a row. */
    private static final Set<String> ROW_VECTOR_KEYS =
            Set.of("C", "displacement", "velocity", "acceleration", "Cyx", "Dyv", "pi", "gamma", "std");

    static InlineMatrix of(String key, Node node) {
        if (node.isScalar()) {
            return new InlineMatrix(1, 1, List.of(new Entry(0, 0, node)));
        }
        if (node.isMap()) {
            return sparse(node.only(SPARSE_KEYS));
        }
        List<Node> items = node.list("rows");
        if (items.isEmpty()) {
            throw node.fault("this matrix has no rows; write them like [[1, 0], [0, 1]]");
        }
        if (items.stream().allMatch(Node::isScalar)) {
            return flat(key, node, items);
        }
        int columns = items.get(0).list("a row such as [1, 0]").size();
        List<Entry> entries = new ArrayList<>();
        for (int i = 0; i < items.size(); i++) {
            List<Node> row = items.get(i).list("a row such as [1, 0]");
            if (row.size() != columns) {
                throw items.get(i)
                        .fault("row " + (i + 1) + " has " + Texts.count(row.size(), "item") + " and row 1 has "
                                + columns + "; make the rows equally long");
            }
            for (int j = 0; j < columns; j++) {
                entries.add(new Entry(i, j, row.get(j)));
            }
        }
        return new InlineMatrix(items.size(), columns, entries);
    }

    private static InlineMatrix flat(String key, Node node, List<Node> items) {
        boolean column = COLUMN_VECTOR_KEYS.contains(key);
        int n = items.size();
        if (n > 1 && !column && !ROW_VECTOR_KEYS.contains(key)) {
            throw node.fault("a plain list could be a row or a column; write [[a, b]] or [[a], [b]]");
        }
        return new InlineMatrix(
                column ? n : 1,
                column ? 1 : n,
                IntStream.range(0, n)
                        .mapToObj(k -> new Entry(column ? k : 0, column ? 0 : k, items.get(k)))
                        .toList());
    }

    private static InlineMatrix sparse(Node node) {
        List<Node> size = node.get("size").list(2, "[rows, columns]");
        int rows = size.get(0).whole("the number of rows", 1, Limits.DIMENSION);
        int columns = size.get(1).whole("the number of columns", 1, Limits.DIMENSION);
        List<Entry> entries = new ArrayList<>();
        for (Node item : node.find("entries")
                .map(e -> e.list("a list of [row, column, value]"))
                .orElse(List.of())) {
            List<Node> parts = item.list(3, "[row, column, value]");
            entries.add(new Entry(
                    parts.get(0).whole("the row", 1, rows) - 1,
                    parts.get(1).whole("the column", 1, columns) - 1,
                    parts.get(2)));
        }
        return new InlineMatrix(rows, columns, entries);
    }

    /** The matrix, whose entries must all be numbers. */
    SparseMatrix numbers() {
        var builder = SparseMatrix.builder(rows, columns);
        entries.forEach(
                entry -> builder.add(entry.row(), entry.column(), entry.value().number()));
        return builder.build();
    }
}
