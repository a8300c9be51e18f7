package org.tanfit.cli.report;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.tanfit.formats.results.Digits;

/** Rows of text under headings, for a page or for the terminal. */
public final class TextTable {
    /** Errors and gains are estimates, of which more digits would mean nothing. */
    private static final int FIGURE_DIGITS = 3;

    private final List<List<String>> rows = new ArrayList<>();

    public TextTable(List<String> headings) {
        rows.add(List.copyOf(headings));
    }

    public TextTable(String... headings) {
        this(List.of(headings));
    }

    public void add(List<String> cells) {
        rows.add(List.copyOf(cells));
    }

    public void add(String... cells) {
        add(List.of(cells));
    }

    /** The headings and then the rows, without the columns that are empty below their heading. */
    public List<List<String>> rows() {
        int[] used = IntStream.range(0, rows.get(0).size())
                .filter(j -> rows.stream().skip(1).anyMatch(row -> !row.get(j).isEmpty()))
                .toArray();
        return rows.stream()
                .map(row -> IntStream.of(used).mapToObj(row::get).toList())
                .toList();
    }

    /** A figure to three digits, or a dash for one that is unknown. */
    static String figure(double value) {
        return Double.isNaN(value)
                ? "-"
                : Double.isInfinite(value) ? "infinite" : Digits.significant(value, FIGURE_DIGITS);
    }

    static String percent(double share) {
        return figure(100 * share) + (Double.isFinite(share) ? " %" : "");
    }
}
