package org.tanfit.cli.output;

import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.tanfit.cli.report.TextTable;

/** Lays a table out for the terminal, in columns that are padded with spaces. */
public final class AlignedText {
    private static final String GAP = "  ";

    private AlignedText() {}

    /** The lines, each with its line break. */
    public static String of(TextTable table) {
        List<List<String>> rows = table.rows().stream()
                .map(row -> row.stream().map(Printable::line).toList())
                .toList();
        int[] widths = IntStream.range(0, rows.get(0).size())
                .map(j -> rows.stream().mapToInt(row -> width(row.get(j))).max().orElse(0))
                .toArray();
        return rows.stream().map(row -> line(row, widths)).collect(Collectors.joining());
    }

    private static String line(List<String> cells, int[] widths) {
        return IntStream.range(0, widths.length)
                        .mapToObj(j -> cells.get(j) + " ".repeat(widths[j] - width(cells.get(j))))
                        .collect(Collectors.joining(GAP))
                        .stripTrailing()
                + "\n";
    }

    private static int width(String cell) {
        return cell.codePointCount(0, cell.length());
    }
}
