package org.tanfit.cli;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;

/** Rows of text in aligned columns. A column that is empty below its heading is left out. */
final class TextTable {
    private static final String GAP = "  ";

    private final List<List<String>> rows = new ArrayList<>();

    TextTable(List<String> headings) {
        add(headings);
    }

    TextTable(String... headings) {
        this(List.of(headings));
    }

    /** Adds a row, which may be shorter than the headings. */
    void add(List<String> cells) {
        rows.add(cells.stream().map(Printable::line).toList());
    }

    void add(String... cells) {
        add(List.of(cells));
    }

    /** The lines, each with its line break. */
    @Override
    public String toString() {
        List<StringBuilder> lines =
                rows.stream().map(row -> new StringBuilder()).toList();
        for (int j = 0; j < rows.get(0).size(); j++) {
            int column = j;
            List<String> cells = rows.stream()
                    .map(row -> column < row.size() ? row.get(column) : "")
                    .toList();
            if (cells.stream().skip(1).allMatch(String::isEmpty)) {
                continue;
            }
            int width = cells.stream().mapToInt(TextTable::width).max().orElse(0);
            for (int i = 0; i < cells.size(); i++) {
                lines.get(i)
                        .append(cells.get(i))
                        .append(" ".repeat(width - width(cells.get(i))))
                        .append(GAP);
            }
        }
        return lines.stream()
                .map(line -> line.toString().stripTrailing() + "\n")
                .collect(Collectors.joining());
    }

    private static int width(String cell) {
        return cell.codePointCount(0, cell.length());
    }
}
