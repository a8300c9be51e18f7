package org.tanfit.cli.report;

import java.util.List;
import java.util.Locale;
import org.tanfit.analysis.Comparison;
import org.tanfit.analysis.Comparison.Entry;
import org.tanfit.analysis.Result;
import org.tanfit.analysis.Verdict;
import org.tanfit.formats.results.Digits;

/** A comparison as a table, and as a report. */
public final class ComparisonView {
    private ComparisonView() {}

    /** The ranking, with each criterion above its lowest. */
    public static TextTable table(Comparison comparison) {
        List<Entry> entries = comparison.entries();
        double aicc = entries.stream().mapToDouble(Entry::aicc).min().orElseThrow();
        TextTable table =
                new TextTable("model", "parameters", "misfit", "delta AICc", "delta BIC", "weight", "verdict", "");
        for (Entry entry : entries) {
            Result result = entry.result();
            table.add(
                    entry.name(),
                    Integer.toString(result.problem().parameters().size()),
                    Digits.significant(100 * result.best().relativeRms(), 2) + " %",
                    difference(entry.aicc() - aicc),
                    difference(entry.bic() - entries.get(0).bic()),
                    String.format(Locale.ROOT, "%.3f", entry.weight()),
                    result.verdict().id()
                            + (result.verdict() == Verdict.AMBIGUOUS
                                            && result.distinct().size() == 1
                                    ? " (labels)"
                                    : ""),
                    entry.poorFit() ? "poor fit" : "");
        }
        return table;
    }

    private static String difference(double value) {
        return Double.isFinite(value) ? String.format(Locale.ROOT, "%.1f", value) : "-";
    }

    /** The ranking, and then each model's parameters and figures. */
    public static Page page(Comparison comparison, List<String> warnings) {
        Page page = new Page("Comparison of " + comparison.entries().size() + " models");
        page.paragraph(comparison.conclusion());
        page.paragraph("Noise: " + comparison.reference().noise() + ".");
        page.warnings(warnings);
        page.table(table(comparison));
        page.paragraph(
                "All models are fitted to the same numbers, with the same weights. Each criterion is shown above its lowest;"
                        + " a difference of 6 or more is strong evidence. A weight, from BIC, is about the probability that a model is"
                        + " the right one, if one of them is.");
        int rank = 0;
        for (Entry entry : comparison.entries()) {
            page.heading(++rank + ". " + entry.name());
            FitPage.addSummary(entry.result(), page);
        }
        return page;
    }
}
