package org.tanfit.cli.report;

import java.util.List;
import org.tanfit.analysis.Combination;
import org.tanfit.analysis.Estimate;
import org.tanfit.analysis.Result;
import org.tanfit.analysis.Solution;
import org.tanfit.cli.report.Chart.Label;
import org.tanfit.formats.results.Digits;
import org.tanfit.formats.results.ReportedResult;

/** The report of a fit. */
public final class FitPage {
    private final ReportedResult reported;
    private final Result result;
    private final Page page;

    private FitPage(ReportedResult reported) {
        this.reported = reported;
        result = reported.result();
        page = new Page("Verdict: " + result.verdict().id() + (result.certified() ? ", certified" : "")
                + (reported.complete() ? "" : ", incomplete") + (result.poorFit() ? ", poor fit" : ""));
    }

    /** The verdict, the parameters, and the figures that show how well they fit. */
    public static Page of(ReportedResult reported) {
        return new FitPage(reported).page();
    }

    private Page page() {
        page.paragraph(result.conclusion());
        page.warnings(reported.warnings());
        page.heading("Parameters");
        for (int k = 0; k < reported.solutions().size(); k++) {
            Solution solution = reported.solutions().get(k);
            page.paragraph(
                    (reported.solutions().size() == 1 ? "Misfit: " : "Solution " + (k + 1) + ", with a misfit of ")
                            + TextTable.percent(solution.relativeRms()) + " of the data.");
            page.table(parameters(solution));
        }
        combinations();
        if (reported.solutions().size() > Pen.KINDS) {
            page.paragraph("The figures show the first " + Pen.KINDS + " solutions.");
        }
        new FitFigures(reported, page).add();
        CorrelationFigure.add(
                reported.first(),
                reported.solutions().size() == 1 ? "Correlations" : "Correlations in solution 1",
                page);
        solver();
        return page;
    }

    private TextTable parameters(Solution solution) {
        TextTable table =
                new TextTable("parameter", "value", "std error", "95 % interval", "enclosure", "unit", "bounds", "");
        for (String name : reported.model().names()) {
            Estimate estimate = solution.estimate(name);
            int index = reported.model().parameters().indexOf(estimate.parameter());
            double std = estimate.std().orElse(Double.NaN);
            Digits digits = Digits.of(estimate.value(), std);
            boolean plain = index >= 0 && estimate.kind() == Estimate.Kind.DETERMINED;
            table.add(
                    name,
                    index < 0
                            ? Digits.exact(estimate.value())
                            : Digits.limit(estimate).orElse(digits.format(estimate.value())),
                    plain ? digits.error(std) : "",
                    estimate.interval()
                            .filter(range -> plain)
                            .map(range -> digits.format(range.low()) + " to " + digits.format(range.high()))
                            .orElse(""),
                    index < 0 || solution.enclosure().isEmpty()
                            ? ""
                            : Digits.enclosure(solution.enclosure().get(index)),
                    estimate.parameter().unit(),
                    index < 0
                            ? "fixed"
                            : Digits.exact(estimate.parameter().min()) + " to "
                                    + Digits.exact(estimate.parameter().max()),
                    result.differing().contains(name) ? "differs" : "");
        }
        return table;
    }

    private void combinations() {
        TextTable table = new TextTable("combination", "value", "std error");
        for (Combination each : result.combinations()) {
            Digits digits = Digits.of(each.value(), each.std().orElse(Double.NaN));
            table.add(
                    each.expression(),
                    digits.format(each.value()),
                    digits.error(each.std().orElse(Double.NaN)));
        }
        if (!result.combinations().isEmpty()) {
            page.paragraph("The data do fix these:");
            page.table(table);
        }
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
