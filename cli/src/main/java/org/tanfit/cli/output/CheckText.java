package org.tanfit.cli.output;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.tanfit.analysis.Condition;
import org.tanfit.analysis.Recoverability;
import org.tanfit.analysis.Recoverability.Point;
import org.tanfit.analysis.Result;
import org.tanfit.cli.report.TextTable;
import org.tanfit.formats.results.Digits;

/** A check as text: the conditions, the sampled points, the solutions that give the same data, and the verdict. */
public final class CheckText {
    /** Keeps the verdict on one screen; the JSON lists all. */
    private static final int MOST_LISTED_SOLUTIONS = 12;

    /** A gain is computed from exact data, so it has no error bar to round it by. */
    private static final int GAIN_DIGITS = 6;

    /** Enough to paste a point into {@code --at} and get the same verdict. */
    private static final int VALUE_DIGITS = 5;

    private CheckText() {}

    public static String of(Recoverability check) {
        return Stream.of(conditions(check), points(check), equivalentSolutions(check.worst()), summary(check))
                .filter(block -> !block.isEmpty())
                .collect(Collectors.joining("\n"));
    }

    static String conclusion(Point point) {
        return point.result().map(Result::conclusion).orElse("The model gives no data to fit in this experiment.");
    }

    /** The parameters of each solution that gives the point's data. */
    static List<Map<String, Double>> solutions(Point point) {
        return point.result().map(Result::solutions).orElse(List.of()).stream()
                .map(solution -> {
                    Map<String, Double> values = new LinkedHashMap<>();
                    point.parameters().keySet().forEach(name -> values.put(name, solution.value(name)));
                    return values;
                })
                .toList();
    }

    private static String conditions(Recoverability check) {
        var table = new TextTable("condition", "holds", "margin", "meaning");
        for (Condition condition : check.conditions()) {
            table.add(
                    condition.name(),
                    condition.holds().map(holds -> holds ? "yes" : "no").orElse("-"),
                    condition.margin().isPresent()
                            ? Digits.significant(condition.margin().getAsDouble(), 2)
                            : "-",
                    condition.explanation());
        }
        return AlignedText.of(table);
    }

    private static String points(Recoverability check) {
        if (check.points().size() == 1) {
            return "";
        }
        var table = new TextTable("verdict", "gain", "at");
        check.points()
                .forEach(point ->
                        table.add(point.verdict().id(), gain(point.robustnessGain()), values(point.parameters())));
        return AlignedText.of(table);
    }

    private static String equivalentSolutions(Point point) {
        List<Map<String, Double>> solutions = solutions(point);
        if (solutions.size() < 2) {
            return "";
        }
        return "These give the same data:\n"
                + solutions.stream()
                        .limit(MOST_LISTED_SOLUTIONS)
                        .map(solution -> "  " + Printable.line(values(solution)) + "\n")
                        .collect(Collectors.joining())
                + (solutions.size() > MOST_LISTED_SOLUTIONS
                        ? "  and " + (solutions.size() - MOST_LISTED_SOLUTIONS) + " more (see --json)\n"
                        : "");
    }

    private static String summary(Recoverability check) {
        int all = check.points().size();
        long alike = check.points().stream()
                .filter(point -> point.verdict() == check.verdict())
                .count();
        String where = all == 1 ? "" : " at " + (alike == all ? "all " : alike + " of ") + all + " sampled points";
        String gain = Double.isFinite(check.robustnessGain())
                ? ". Small errors in the data grow by at most this factor in the parameters, in their units.\n"
                : ".\n";
        return "Verdict for exact data: " + check.verdict().id() + where + (check.certified() ? ", certified" : "")
                + ". "
                + Printable.line(conclusion(check.worst())) + "\n"
                + "Robustness gain: " + gain(check.robustnessGain()) + gain
                + (all == 1 ? "" : "Other points may differ; give the values that you expect with --at.\n");
    }

    private static String gain(double gain) {
        return Double.isFinite(gain) ? Digits.significant(gain, GAIN_DIGITS) : "unbounded";
    }

    /** In the form that {@code --at} takes. */
    private static String values(Map<String, Double> parameters) {
        return parameters.entrySet().stream()
                .map(entry -> entry.getKey() + "=" + Digits.significant(entry.getValue(), VALUE_DIGITS))
                .collect(Collectors.joining(","));
    }
}
