package org.tanfit.formats.results;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import java.util.function.IntFunction;
import org.tanfit.analysis.Combination;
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
    public static Map<String, Object> of(ReportedResult findings) {
        Result result = findings.result();
        Outcome outcome = result.outcome();
        Map<String, Object> tree = new LinkedHashMap<>();
        tree.put("verdict", result.verdict().id());
        tree.put("certified", result.certified());
        tree.put("complete", findings.complete());
        tree.put("conclusion", result.conclusion());
        tree.put("poor_fit", result.poorFit());
        tree.put("unidentifiable", findings.unidentifiable());
        tree.put("differing", result.differing());
        tree.put("fixed", findings.model().fixed().stream().map(Parameter::name).toList());
        tree.put(
                "units",
                byName(
                        findings.model(),
                        findings.first(),
                        estimate -> estimate.parameter().unit()));
        tree.put("combinations", combinations(result.combinations()));
        tree.put(
                "solutions",
                findings.solutions().stream()
                        .map(one -> solution(findings.model(), one))
                        .toList());
        tree.put("solver", result.solver());
        tree.put("backend", findings.backend());
        tree.put("termination", outcome.termination());
        tree.put("iterations", outcome.iterations());
        tree.put("seconds", result.seconds());
        outcome.openShare().ifPresent(share -> tree.put("open_share", share));
        tree.put("warnings", findings.warnings());
        if (outcome.costHistory().length > 0) {
            tree.put("cost_history", outcome.costHistory());
        }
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
        tree.put("correlations", byNumber(model, i -> byNumber(model, j -> solution.correlation(i, j))));
        tree.put("cost", solution.cost());
        tree.put("relative_rms", solution.relativeRms());
        if (!solution.enclosure().isEmpty()) {
            Map<String, Object> enclosure = byName(model, solution, Estimate::interval);
            enclosure.putAll(byNumber(model, solution.enclosure()::get));
            tree.put("enclosure", enclosure);
        }
        return tree;
    }

    private static String status(Model model, Estimate estimate) {
        return model.fixed().contains(estimate.parameter())
                ? "fixed"
                : estimate.kind().name().toLowerCase(Locale.ROOT).replace('_', '-');
    }

    /** Something of each parameter, fixed or not. */
    private static Map<String, Object> byName(Model model, Solution solution, Function<Estimate, Object> part) {
        Map<String, Object> map = new LinkedHashMap<>();
        model.names().forEach(name -> map.put(name, part.apply(solution.estimate(name))));
        return map;
    }

    /** Something of each unknown parameter. */
    private static Map<String, Object> byNumber(Model model, IntFunction<Object> part) {
        Map<String, Object> map = new LinkedHashMap<>();
        for (int i = 0; i < model.parameters().size(); i++) {
            map.put(model.parameters().get(i).name(), part.apply(i));
        }
        return map;
    }
}
