package org.tanfit.formats.results;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.IntFunction;
import org.tanfit.analysis.Combination;
import org.tanfit.analysis.DataSetFit;
import org.tanfit.analysis.Estimate;
import org.tanfit.analysis.Interval;
import org.tanfit.analysis.Result;
import org.tanfit.analysis.Solution;
import org.tanfit.lft.Model;
import org.tanfit.lft.Parameter;
import org.tanfit.recovery.Outcome;

/** The JSON of a recovery, as a tree for {@link Json}. */
public final class ResultJson {
    private static final Interval UNKNOWN = new Interval(Double.NaN, Double.NaN);

    private ResultJson() {}

    /** The whole object. */
    public static Map<String, Object> of(ReportedResult reported) {
        Result result = reported.result();
        Outcome outcome = result.outcome();
        Map<String, Object> tree = new LinkedHashMap<>();
        tree.put("verdict", result.verdict().id());
        tree.put("certified", result.certified());
        tree.put("complete", reported.complete());
        tree.put("conclusion", result.conclusion());
        tree.put("poor_fit", result.poorFit());
        tree.put("unidentifiable", reported.unidentifiable());
        tree.put("differing", result.differing());
        tree.put("distinct", result.distinct().size());
        tree.put("interchangeable", result.interchangeable());
        tree.put("fixed", reported.model().fixed().stream().map(Parameter::name).toList());
        tree.put(
                "units",
                byName(
                        reported.model(),
                        reported.first(),
                        estimate -> estimate.parameter().unit()));
        tree.put("combinations", combinations(reported.first().combinations()));
        tree.put(
                "solutions",
                reported.solutions().stream()
                        .map(one -> solution(reported.model(), one))
                        .toList());
        addDataSets(result.dataSets(), tree);
        tree.put("solver", result.solver());
        tree.put("backend", reported.backend());
        tree.put("termination", outcome.termination());
        tree.put("iterations", outcome.iterations());
        tree.put("seconds", result.seconds());
        outcome.openShare().ifPresent(share -> tree.put("open_share", share));
        tree.put("warnings", reported.warnings());
        tree.put("transients", TransientSummary.json(reported));
        if (outcome.costHistory().length > 0) {
            tree.put("cost_history", outcome.costHistory());
        }
        return tree;
    }

    static void addDataSets(List<DataSetFit> sets, Map<String, Object> tree) {
        List<Object> noise = new ArrayList<>();
        List<Object> misfits = new ArrayList<>();
        List<Object> outliers = new ArrayList<>();
        for (DataSetFit set : sets) {
            Map<String, Object> taken = ofFile(set, "model", set.noiseModel());
            taken.put("level", set.noiseLevel());
            set.noiseFloor().ifPresent(floor -> taken.put("floor", floor));
            set.noiseCorrelation().ifPresent(correlation -> taken.put("correlation", correlation));
            noise.add(taken);
            misfits.add(ofFile(set, "relative_rms", set.relativeRms()));
            set.outliers().forEach(row -> outliers.add(ofFile(set, "row", row)));
        }
        tree.put("noise", noise);
        tree.put("misfits", misfits);
        tree.put("outliers", outliers);
    }

    private static Map<String, Object> ofFile(DataSetFit set, String key, Object value) {
        Map<String, Object> tree = new LinkedHashMap<>();
        tree.put("file", set.name());
        tree.put(key, value);
        return tree;
    }

    /** A list of {@code {expression, value, std}}. */
    public static List<Map<String, Object>> combinations(List<Combination> combinations) {
        return combinations.stream().map(ResultJson::combination).toList();
    }

    private static Map<String, Object> combination(Combination combination) {
        Map<String, Object> tree = new LinkedHashMap<>();
        tree.put("expression", combination.expression());
        tree.put("value", combination.value());
        tree.put("std", combination.std());
        return tree;
    }

    private static Map<String, Object> solution(Model model, Solution solution) {
        Map<String, Object> tree = new LinkedHashMap<>();
        tree.put("parameters", byName(model, solution, Estimate::value));
        tree.put("std", byName(model, solution, Estimate::std));
        tree.put(
                "interval95",
                byName(model, solution, estimate -> estimate.interval().orElse(UNKNOWN)));
        tree.put("status", byName(model, solution, estimate -> status(model, estimate)));
        tree.put("correlations", byUnknown(model, i -> byUnknown(model, j -> solution.correlation(i, j))));
        tree.put("cost", solution.cost());
        tree.put("relative_rms", solution.relativeRms());
        tree.put("derived", derived(model, solution));
        tree.put("combinations", combinations(solution.combinations()));
        if (!solution.enclosure().isEmpty()) {
            Map<String, Object> enclosure = byName(model, solution, Estimate::interval);
            enclosure.putAll(byUnknown(model, solution.enclosure()::get));
            tree.put("enclosure", enclosure);
        }
        return tree;
    }

    private static Map<String, Object> derived(Model model, Solution solution) {
        Map<String, Object> map = new LinkedHashMap<>();
        for (Estimate estimate : solution.derived()) {
            Map<String, Object> tree = new LinkedHashMap<>();
            tree.put("value", estimate.value());
            tree.put("std", estimate.std());
            tree.put("interval95", estimate.interval().orElse(UNKNOWN));
            tree.put("status", status(model, estimate));
            map.put(estimate.parameter().name(), tree);
        }
        return map;
    }

    private static String status(Model model, Estimate estimate) {
        return model.fixed().contains(estimate.parameter()) ? "fixed" : Json.id(estimate.kind());
    }

    /** A value for each parameter, fixed or not, by its name. */
    private static Map<String, Object> byName(Model model, Solution solution, Function<Estimate, Object> part) {
        Map<String, Object> map = new LinkedHashMap<>();
        model.names().forEach(name -> map.put(name, part.apply(solution.estimate(name))));
        return map;
    }

    /** A value for each unknown parameter, by its name; {@code part} takes its index. */
    public static Map<String, Object> byUnknown(Model model, IntFunction<Object> part) {
        Map<String, Object> map = new LinkedHashMap<>();
        for (int i = 0; i < model.parameters().size(); i++) {
            map.put(model.parameters().get(i).name(), part.apply(i));
        }
        return map;
    }
}
