package org.tanfit.cli.report;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.ToIntFunction;
import java.util.stream.IntStream;
import org.tanfit.analysis.Accuracy;
import org.tanfit.analysis.Interval;
import org.tanfit.analysis.StudyResult;
import org.tanfit.analysis.Trial;
import org.tanfit.analysis.Verdict;
import org.tanfit.formats.results.Digits;
import org.tanfit.lft.Parameter;
import org.tanfit.linalg.LinearAlgebra;

/**
 * A study in words and tables, for the terminal and for a page.
 *
 * @param classes the ranges of the noise's size by which wins are counted, each without its upper end
 */
public record StudyView(StudyResult result, List<Interval> classes) {
    /** Shows the edge of a class as it was typed, without the rounding error of a computed one. */
    private static final int EDGE_DIGITS = 12;

    /** How the study was made. */
    public String summary() {
        return result.trials() + (result.trials() == 1 ? " trial" : " trials") + " with the solver '" + result.solver()
                + "', which assumed " + result.noise().name().toLowerCase(Locale.ROOT) + " noise.";
    }

    /** The errors of each parameter in each experiment. */
    public TextTable errors() {
        TextTable table =
                new TextTable("parameter", "true value", "unit", "experiment", "RMS error", "bias", "95 % coverage");
        for (int i = 0; i < result.truth().length; i++) {
            Parameter parameter = result.model().parameters().get(i);
            for (int k = 0; k < result.experiments().size(); k++) {
                Accuracy accuracy = result.experiments().get(k);
                table.add(
                        k == 0 ? parameter.name() : "",
                        k == 0 ? Digits.exact(result.truth()[i]) : "",
                        k == 0 ? parameter.unit() : "",
                        result.experiments().size() == 1 ? "" : accuracy.name(),
                        TextTable.percent(accuracy.rmsRelativeError(i)),
                        TextTable.percent(rounded(accuracy.relativeBias(i), accuracy.rmsRelativeError(i))),
                        TextTable.percent(accuracy.coverage95(i)));
            }
        }
        return table;
    }

    /** To the third digit of the RMS error, as a bias is known no better. */
    private static double rounded(double bias, double rms) {
        double place = Math.pow(10, Math.floor(Math.log10(rms)) - 2);
        return rms > 0 ? Math.rint(bias / place) * place : bias;
    }

    /** How the fits ended. */
    public TextTable terminations() {
        TextTable table =
                new TextTable("experiment", "failures", "iteration limit", "ambiguous", "not identifiable", "seconds");
        for (Accuracy accuracy : result.experiments()) {
            table.add(
                    accuracy.name(),
                    Integer.toString(accuracy.count(Trial.Status.FAILED)),
                    Integer.toString(accuracy.count(Trial.Status.ITERATION_LIMIT)),
                    Integer.toString(accuracy.count(Verdict.AMBIGUOUS)),
                    Integer.toString(accuracy.count(Verdict.NOT_IDENTIFIABLE)),
                    Digits.significant(accuracy.seconds(), 2));
        }
        return table;
    }

    /** What {@link #wins} counts. */
    public String winsTitle(int experiment) {
        return "Trials in which " + result.experiments().get(experiment).name() + " beat "
                + result.experiments().get(0).name() + ", by the norm of the noise:";
    }

    /** The wins of a later experiment over the first. */
    public TextTable wins(int experiment) {
        List<String> headings = new ArrayList<>(List.of("|e|"));
        classes.forEach(range -> headings.add("[" + edge(range.low()) + ", " + edge(range.high()) + ")"));
        headings.add("sum");
        TextTable table = new TextTable(headings);
        for (int i = 0; i < result.truth().length; i++) {
            int parameter = i;
            table.add(counts(
                    result.model().parameters().get(i).name(),
                    range -> result.wins(experiment, parameter, range.low(), range.high())));
        }
        table.add(counts("all trials", range -> result.trials(range.low(), range.high())));
        return table;
    }

    private static String edge(double size) {
        return Double.isFinite(size) ? Digits.significant(size, EDGE_DIGITS) : "inf";
    }

    private List<String> counts(String name, ToIntFunction<Interval> count) {
        List<String> cells = new ArrayList<>(List.of(name));
        classes.forEach(range -> cells.add(Integer.toString(count.applyAsInt(range))));
        cells.add(Integer.toString(classes.stream().mapToInt(count).sum()));
        return cells;
    }

    /** The report. */
    public Page page(LinearAlgebra algebra) {
        Page page = new Page("Monte Carlo study" + (result.complete() ? "" : ", incomplete"));
        page.paragraph(summary());
        page.warnings(result.warnings());
        page.heading("Accuracy");
        page.table(errors());
        page.table(terminations());
        IntStream.range(1, result.experiments().size()).forEach(k -> {
            page.paragraph(winsTitle(k));
            page.table(wins(k));
        });
        new StudyFigures(result, page).add(algebra);
        return page;
    }
}
