package org.tanfit.benchmarks;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** A Markdown table on standard output, printed a row at a time as the figures come in. */
final class MarkdownTable {
    /** Room for a figure of three digits with its unit. */
    private static final int MIN_WIDTH = 9;

    /** A smaller ratio of times is within the scatter between runs. */
    private static final double MIN_WINNING_RATIO = 1.15;

    private final List<String> headings;

    /** Prints the head. Spaces after a heading widen its column. */
    MarkdownTable(String title, String... headings) {
        this.headings = List.of(headings);
        System.out.println("\n" + title + "\n");
        row((Object[]) headings);
        row(IntStream.range(0, headings.length)
                .mapToObj(k -> "-".repeat(width(k)))
                .toArray());
    }

    void row(Object... cells) {
        System.out.println(IntStream.range(0, cells.length)
                .mapToObj(k -> String.format(Locale.ROOT, "%-" + width(k) + "s", cells[k]))
                .collect(Collectors.joining(" | ", "| ", " |")));
    }

    private int width(int column) {
        return Math.max(MIN_WIDTH, headings.get(column).length());
    }

    static String time(double seconds) {
        return scaled(seconds * 1e9, "ns", "us", "ms", "s");
    }

    static String memory(double bytes) {
        return scaled(Math.rint(bytes), "B", "kB", "MB", "GB");
    }

    /** Which of the two backends took less time, and by what factor. */
    static String winner(double ejml, double ojalgo) {
        double ratio = Math.max(ejml, ojalgo) / Math.min(ejml, ojalgo);
        return ratio < MIN_WINNING_RATIO ? "neither" : (ejml < ojalgo ? "ejml " : "ojalgo ") + digits(ratio, 2);
    }

    /** What follows a target. */
    static String met(Effort effort, boolean met) {
        return effort == Effort.ONCE ? "" : met ? ", met" : ", missed";
    }

    static String digits(double value, int count) {
        return new BigDecimal(value, new MathContext(count)).toPlainString();
    }

    private static String scaled(double value, String... units) {
        int unit = 0;
        double rest = value;
        for (; rest >= 999.5 && unit < units.length - 1; unit++) {
            rest /= 1000;
        }
        return digits(rest, 3) + " " + units[unit];
    }
}
