package org.tanfit.formats.results;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.tanfit.analysis.Comparison;
import org.tanfit.analysis.Result;

/** The JSON of a comparison, as a tree for {@link Json}. */
public final class ComparisonJson {
    private ComparisonJson() {}

    /** The whole object. */
    public static Map<String, Object> of(Comparison comparison, String backend, List<String> warnings) {
        Map<String, Object> tree = new LinkedHashMap<>();
        tree.put(
                "models",
                comparison.entries().stream()
                        .map(entry -> model(entry, backend))
                        .toList());
        tree.put("chosen", comparison.chosen().map(Comparison.Entry::name));
        tree.put("conclusion", comparison.conclusion());
        ResultJson.addDataSets(comparison.reference().dataSets(), tree);
        tree.remove("misfits");
        tree.put("warnings", warnings);
        return tree;
    }

    private static Map<String, Object> model(Comparison.Entry entry, String backend) {
        Result result = entry.result();
        Map<String, Object> tree = new LinkedHashMap<>();
        tree.put("model", entry.name());
        tree.put("aicc", entry.aicc());
        tree.put("bic", entry.bic());
        tree.put("weight", entry.weight());
        tree.put("verdict", result.verdict().id());
        tree.put("poor_fit", entry.poorFit());
        tree.put("unidentifiable", result.unidentifiable());
        tree.put("fit", ResultJson.of(new ReportedResult(result, backend, result.solutions(), result.warnings())));
        return tree;
    }
}
