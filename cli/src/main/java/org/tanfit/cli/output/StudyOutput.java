package org.tanfit.cli.output;

import java.io.IOException;
import java.io.Writer;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.tanfit.analysis.Accuracy;
import org.tanfit.analysis.Estimate;
import org.tanfit.analysis.Interval;
import org.tanfit.analysis.StudyResult;
import org.tanfit.analysis.Trial;
import org.tanfit.analysis.Verdict;
import org.tanfit.cli.report.StudyView;
import org.tanfit.formats.results.Csv;
import org.tanfit.formats.results.Json;
import org.tanfit.formats.results.ResultJson;

/** A study as text, as JSON, and trial by trial as CSV. */
public final class StudyOutput {
    private StudyOutput() {}

    public static String text(StudyView view) {
        List<String> blocks =
                new ArrayList<>(List.of(AlignedText.of(view.errors()), AlignedText.of(view.terminations())));
        for (int k = 1; k < view.result().experiments().size(); k++) {
            blocks.add(Printable.line(view.winsTitle(k)) + "\n" + AlignedText.of(view.wins(k)));
        }
        blocks.add(view.summary() + "\n");
        return String.join("\n", blocks);
    }

    public static Map<String, Object> json(StudyView view) {
        StudyResult result = view.result();
        Map<String, Object> json = new LinkedHashMap<>();
        json.put(
                "experiments",
                IntStream.range(0, result.experiments().size())
                        .mapToObj(k -> experiment(result, k))
                        .toList());
        json.put("wins", wins(result, 1, 0, Double.POSITIVE_INFINITY));
        json.put(
                "wins_by_noise",
                view.classes().stream().map(range -> noiseClass(result, range)).toList());
        json.put("trials", result.trials());
        json.put("complete", result.complete());
        json.put("solver", result.solver());
        json.put("noise", Json.id(result.noise()));
        json.put("warnings", result.warnings());
        return json;
    }

    private static Map<String, Object> experiment(StudyResult result, int index) {
        Accuracy accuracy = result.experiments().get(index);
        Map<String, Object> json = new LinkedHashMap<>();
        json.put("file", accuracy.name());
        json.put("rms_relative_error", ResultJson.byUnknown(result.model(), accuracy::rmsRelativeError));
        json.put("relative_bias", ResultJson.byUnknown(result.model(), accuracy::relativeBias));
        json.put("coverage95", ResultJson.byUnknown(result.model(), accuracy::coverage95));
        json.put("wins", wins(result, index, 0, Double.POSITIVE_INFINITY));
        json.put("failures", accuracy.count(Trial.Status.FAILED));
        json.put("iteration_limit", accuracy.count(Trial.Status.ITERATION_LIMIT));
        json.put("ambiguous", accuracy.count(Verdict.AMBIGUOUS));
        json.put("not_identifiable", accuracy.count(Verdict.NOT_IDENTIFIABLE));
        json.put("seconds", accuracy.seconds());
        return json;
    }

    private static Map<String, Object> noiseClass(StudyResult result, Interval range) {
        Map<String, Object> json = new LinkedHashMap<>();
        json.put("noise_norm", range);
        json.put("trials", result.trials(range.low(), range.high()));
        json.put("wins", wins(result, 1, range.low(), range.high()));
        return json;
    }

    /** Empty for the first experiment, and for one that is not there. */
    private static Map<String, Object> wins(StudyResult result, int experiment, double low, double high) {
        return experiment == 0 || experiment >= result.experiments().size()
                ? Map.of()
                : ResultJson.byUnknown(result.model(), i -> result.wins(experiment, i, low, high));
    }

    /** A row for each trial and experiment. A heading that is taken gets underscores. */
    public static void csv(StudyResult result, Writer out) throws IOException {
        List<String> headings = new ArrayList<>(List.of("trial", "file", "noise_norm", "status", "verdict", "message"));
        for (var parameter : result.model().parameters()) {
            for (String suffix : List.of("", "_relative_error", "_low", "_high")) {
                StringBuilder heading = new StringBuilder(parameter.name() + suffix);
                while (headings.contains(heading.toString())) {
                    heading.append('_');
                }
                headings.add(headings.size() - 1, heading.toString());
            }
        }
        out.write(Csv.row(headings));
        for (int t = 0; t < result.trials(); t++) {
            for (Accuracy accuracy : result.experiments()) {
                out.write(Csv.row(row(accuracy.name(), accuracy.trials().get(t), headings.size())));
            }
        }
    }

    private static List<Object> row(String file, Trial trial, int width) {
        List<Object> cells = new ArrayList<>(List.of(
                trial.index() + 1,
                file,
                trial.noiseSize(),
                Json.id(trial.status()),
                trial.verdict().map(Verdict::id).orElse("")));
        for (int i = 0; i < trial.estimates().size(); i++) {
            Estimate estimate = trial.estimates().get(i);
            Interval interval = estimate.interval().orElse(new Interval(Double.NaN, Double.NaN));
            cells.addAll(List.of(estimate.value(), trial.relativeError(i), interval.low(), interval.high()));
        }
        while (cells.size() < width - 1) {
            cells.add("");
        }
        cells.add(trial.status() == Trial.Status.FINISHED ? "" : trial.message());
        return cells;
    }
}
