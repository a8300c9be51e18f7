package org.tanfit.cli.report;

import java.util.List;
import java.util.stream.IntStream;
import org.tanfit.analysis.Combination;
import org.tanfit.analysis.Estimate;
import org.tanfit.analysis.Result;
import org.tanfit.analysis.Solution;
import org.tanfit.cli.report.Chart.Label;
import org.tanfit.formats.results.Digits;
import org.tanfit.formats.results.ReportedResult;
import org.tanfit.lft.Parameter;

/** The report of a fit. */
public final class FitPage {
    private final ReportedResult reported;
    private final Result result;
    private final List<String> differing;
    private final Page page;

    private FitPage(ReportedResult reported, Page page) {
        this.reported = reported;
        this.page = page;
        result = reported.result();
        differing = result.differingBetweenDistinct();
    }

    /** The verdict, the parameters, and the figures that show how well they fit. */
    public static Page of(ReportedResult reported) {
        Result result = reported.result();
        Page page = new Page("Verdict: " + result.verdict().id() + (result.certified() ? ", certified" : "")
                + (reported.complete() ? "" : ", incomplete") + (result.poorFit() ? ", poor fit" : ""));
        return new FitPage(reported, page).page();
    }

    /** Adds one fit of several to a page: its conclusion, its best solution and its figures. */
    static void addSummary(Result result, Page page) {
        ReportedResult reported = new ReportedResult(result, "", result.solutions(), result.warnings());
        page.paragraph(result.conclusion());
        page.warnings(result.warnings());
        new FitPage(reported, page).solution(0, result.distinct());
        new FitFigures(reported, page).add();
        new TransientFigures(reported, page).add();
    }

    private Page page() {
        page.paragraph(result.conclusion());
        page.paragraph("Noise: " + result.noise() + ".");
        page.warnings(reported.warnings());
        List<Solution> solutions = result.distinct();
        page.heading("Parameters");
        solution(0, solutions);
        page.heading("Data against model");
        new FitFigures(reported, page).add();
        new TransientFigures(reported, page).add();
        if (solutions.size() > 1) {
            page.heading("Other solutions");
            if (solutions.size() > Pen.KINDS) {
                page.paragraph("The figures show the first " + Pen.KINDS + " solutions.");
            }
            IntStream.range(1, solutions.size()).forEach(k -> solution(k, solutions));
        }
        CorrelationFigure.add(
                reported.first(), solutions.size() == 1 ? "Correlations" : "Correlations in solution 1", page);
        solver();
        return page;
    }

    /** One table of its parameters, its derived quantities, and the combinations that the data fix. */
    private void solution(int number, List<Solution> solutions) {
        Solution solution = solutions.get(number);
        page.paragraph((solutions.size() == 1 ? "Misfit: " : "Solution " + (number + 1) + ", with a misfit of ")
                + TextTable.percent(solution.relativeRms()) + " of the data"
                + (number == 0 ? reported.misfitsBySet() : "") + ".");
        TextTable table =
                new TextTable("parameter", "value", "std error", "95 % interval", "enclosure", "unit", "bounds", "");
        for (String name : reported.model().names()) {
            Estimate estimate = solution.estimate(name);
            Parameter parameter = estimate.parameter();
            int index = reported.model().parameters().indexOf(parameter);
            if (index < 0) {
                table.add(name, Digits.exact(estimate.value()), "", "", "", parameter.unit(), "fixed", "");
            } else {
                addEstimate(
                        table,
                        estimate,
                        solution.enclosure().isEmpty()
                                ? ""
                                : Digits.enclosure(solution.enclosure().get(index)),
                        Digits.exact(parameter.min()) + " to " + Digits.exact(parameter.max()),
                        differing.contains(name) ? "differs" : "");
            }
        }
        solution.derived().forEach(estimate -> addEstimate(table, estimate, "", "", "derived"));
        for (Combination each : solution.combinations()) {
            double std = each.std().orElse(Double.NaN);
            Digits digits = Digits.of(each.value(), std);
            table.add(
                    each.expression(),
                    digits.format(each.value()),
                    digits.error(std),
                    "",
                    "",
                    "",
                    "",
                    "fixed by the data");
        }
        page.table(table);
    }

    private static void addEstimate(
            TextTable table, Estimate estimate, String enclosure, String bounds, String remark) {
        double std = estimate.std().orElse(Double.NaN);
        Digits digits = Digits.of(estimate.value(), std);
        boolean plain = estimate.kind() == Estimate.Kind.DETERMINED;
        table.add(
                estimate.parameter().name(),
                Digits.limit(estimate).orElse(digits.format(estimate.value())),
                plain ? digits.error(std) : "",
                estimate.interval()
                        .filter(range -> plain)
                        .map(range -> digits.format(range.low()) + " to " + digits.format(range.high()))
                        .orElse(""),
                enclosure,
                estimate.parameter().unit(),
                bounds,
                remark);
    }

    private void solver() {
        page.heading("Solver");
        page.paragraph("'" + result.solver() + "' on the backend '" + reported.backend() + "' stopped after "
                + Digits.significant(result.seconds(), 2) + " s: "
                + result.outcome().termination() + ".");
        double[] costs = result.outcome().costHistory();
        if (costs.length > 1) {
            Chart chart = costChart().add("", Pen.line(0), costs.length, k -> k, k -> costs[k]);
            page.figure("The solver's own cost at each iteration.", List.of(chart));
        }
    }

    static Chart costChart() {
        return new Chart(Chart.Size.FULL, Label.whole("iteration"), Label.log("cost"));
    }
}
