package org.tanfit.cli.output;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.tanfit.analysis.Condition;
import org.tanfit.analysis.Recoverability;
import org.tanfit.analysis.Recoverability.Point;
import org.tanfit.inject.Configuration;

/** The JSON of a check, as a tree. */
public final class CheckJson {
    private CheckJson() {}

    public static Map<String, Object> of(Recoverability check, Configuration configuration, List<String> warnings) {
        Map<String, Object> tree = new LinkedHashMap<>();
        tree.put("verdict", check.verdict().id());
        tree.put("certified", check.certified());
        tree.put("conclusion", CheckText.conclusion(check.worst()));
        tree.put("unidentifiable", check.unidentifiable());
        tree.put("robustness_gain", check.robustnessGain());
        tree.put(
                "conditions",
                check.conditions().stream().map(CheckJson::condition).toList());
        tree.put("points", check.points().stream().map(CheckJson::point).toList());
        tree.put("solver", configuration.solverId());
        tree.put("backend", configuration.backendId());
        tree.put("warnings", warnings);
        return tree;
    }

    private static Map<String, Object> condition(Condition condition) {
        Map<String, Object> tree = new LinkedHashMap<>();
        tree.put("name", condition.name());
        tree.put("holds", condition.holds());
        tree.put("margin", condition.margin());
        tree.put("explanation", condition.explanation());
        return tree;
    }

    private static Map<String, Object> point(Point point) {
        Map<String, Object> tree = new LinkedHashMap<>();
        tree.put("parameters", point.parameters());
        tree.put("verdict", point.verdict().id());
        tree.put("unidentifiable", point.unidentifiable());
        tree.put("robustness_gain", point.robustnessGain());
        tree.put("solutions", CheckText.solutions(point));
        return tree;
    }
}
