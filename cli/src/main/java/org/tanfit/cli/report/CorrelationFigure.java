package org.tanfit.cli.report;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.tanfit.analysis.Solution;

/** The correlations of a solution's parameters, as a triangle of coloured cells. */
final class CorrelationFigure {
    /** Pixels for the cells of a row, which leaves the rest of the page for the names. */
    private static final int ROW_WIDTH = 720;

    /** Pixels of a cell when there are few: a signed number with a margin. */
    private static final int WIDEST_CELL = 54;

    /** Pixels of the narrowest cell that has room for its number. */
    private static final int NARROWEST_NUMBERED_CELL = 40;

    /** Pixels of a line of text, which is the size of the font. */
    private static final int LINE_HEIGHT = 12;

    /** Longer names are cut, so that they fit beside the cells. */
    private static final int LONGEST_NAME = 24;

    /** The caption lists this many of the strongest, which takes a line or two. */
    private static final int NAMED_PAIRS = 5;

    /** Pixels for each character of a name, as letters are wider than digits. */
    private static final int NAME_CHARACTER_WIDTH = 8;

    /** Pixels that keep a name off the cells. */
    private static final int NAME_GAP = 6;

    /** Pixels from the last row down to the baseline of a horizontal name. */
    private static final int NAME_BASELINE = LINE_HEIGHT + 2;

    /** A cell without correlation is still visible. */
    private static final double LEAST_OPACITY = 0.05;

    /** What full correlation adds; a darker cell would hide its number. */
    private static final double OPACITY_RANGE = 0.65;

    private record Pair(int row, int column, double value) {}

    private final List<String> names;
    private final List<Pair> pairs;

    private CorrelationFigure(Solution solution) {
        int[] known = IntStream.range(0, solution.estimates().size())
                .filter(i -> solution.correlation(i, i).isPresent())
                .toArray();
        names = IntStream.of(known)
                .mapToObj(i -> solution.estimates().get(i).parameter().name())
                .toList();
        pairs = IntStream.range(0, known.length)
                .boxed()
                .flatMap(i -> IntStream.range(0, i)
                        .mapToObj(j -> new Pair(
                                i, j, solution.correlation(known[i], known[j]).orElse(0))))
                .toList();
    }

    /** Adds the section, if two or more parameters have a standard error. */
    static void add(Solution solution, String heading, Page page) {
        CorrelationFigure correlations = new CorrelationFigure(solution);
        if (!correlations.pairs.isEmpty()) {
            page.heading(heading);
            page.figure(correlations.caption(), List.of(correlations.svg()), "");
        }
    }

    private String caption() {
        return "Correlations of the errors, from \u22121 (blue) to 1 (red). Near either end, the data fix a combination of"
                + " the two parameters much better than each. Strongest: "
                + pairs.stream()
                        .sorted(Comparator.comparingDouble(pair -> -Math.abs(pair.value)))
                        .limit(NAMED_PAIRS)
                        .map(pair ->
                                names.get(pair.column) + " and " + names.get(pair.row) + ", " + digits(pair.value, 3))
                        .collect(Collectors.joining("; "))
                + ".";
    }

    private String svg() {
        int count = names.size() - 1;
        int width = Math.max(1, Math.min(WIDEST_CELL, ROW_WIDTH / count));
        int height = Math.min(width, 2 * LINE_HEIGHT);
        int margin = 2 * NAME_GAP
                + NAME_CHARACTER_WIDTH
                        * names.stream()
                                .mapToInt(name -> shortened(name).length())
                                .max()
                                .orElseThrow();
        StringBuilder svg = Svg.open(margin + count * width, count * height + margin, "correlations");
        svg.append("<g class=\"series\">");
        for (Pair pair : pairs) {
            int x = margin + pair.column * width;
            int y = (pair.row - 1) * height;
            svg.append("<path stroke=\"#fff\" fill=\"" + (pair.value < 0 ? "#0072b2" : "#d55e00") + "\" fill-opacity=\""
                    + digits(LEAST_OPACITY + OPACITY_RANGE * Math.abs(pair.value), 2) + "\" d=\"M" + Svg.at(x, y) + "h"
                    + width + "v"
                    + height + "h" + -width + "z\"/>");
            if (width >= NARROWEST_NUMBERED_CELL) {
                svg.append(Svg.text(
                        x + width / 2.0, y + height / 2.0 + Svg.HALF_TEXT_HEIGHT, "middle", digits(pair.value, 2)));
            }
        }
        svg.append("</g>");
        for (int k = 0; k < count; k += (LINE_HEIGHT + height - 1) / height) {
            svg.append(Svg.text(
                    margin - NAME_GAP, (k + 0.5) * height + Svg.HALF_TEXT_HEIGHT, "end", shortened(names.get(k + 1))));
            double x = margin + (k + 0.5) * width;
            svg.append(
                    margin <= width
                            ? Svg.text(x, count * height + NAME_BASELINE, "middle", names.get(k))
                            : Svg.upright(
                                    x + Svg.HALF_TEXT_HEIGHT,
                                    count * height + NAME_GAP,
                                    "end",
                                    shortened(names.get(k))));
        }
        return svg.append("</svg>").toString();
    }

    private static String shortened(String name) {
        return name.length() <= LONGEST_NAME ? name : name.substring(0, LONGEST_NAME - 1) + "\u2026";
    }

    private static String digits(double value, int places) {
        return BigDecimal.valueOf(value)
                .setScale(places, RoundingMode.HALF_EVEN)
                .toPlainString()
                .replace("-", "\u2212");
    }
}
