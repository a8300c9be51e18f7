package org.tanfit.formats.results;

import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.tanfit.analysis.Estimate;
import org.tanfit.analysis.Interval;

/**
 * A batch as CSV. A parameter's columns hold numbers or nothing, so they can be plotted as they are: one that the data
 * only limit has just that end of its interval, and is spelled out under {@code limits}.
 */
final class CsvBatchFormat implements BatchFormat {
    private static final List<String> BEFORE = List.of("file", "verdict");
    private static final List<String> SUFFIXES = List.of("", "_std", "_low", "_high");
    private static final List<String> AFTER =
            List.of("limits", "solutions", "relative_rms", "complete", "warnings", "error");

    private final List<String> names;

    CsvBatchFormat(List<String> names) {
        this.names = names;
    }

    @Override
    public String header() {
        Set<String> columns = new LinkedHashSet<>(BEFORE);
        for (String name : names) {
            for (String suffix : SUFFIXES) {
                String column = name + suffix;
                while (AFTER.contains(column) || !columns.add(column)) {
                    column += "_";
                }
            }
        }
        columns.addAll(AFTER);
        return Csv.row(List.copyOf(columns));
    }

    @Override
    public String row(String file, ReportedResult reported) {
        List<Object> cells =
                new ArrayList<>(List.of(file, reported.result().verdict().id()));
        List<String> limits = new ArrayList<>();
        for (String name : names) {
            Estimate estimate = reported.first().estimate(name);
            cells.addAll(cells(estimate));
            Digits.limit(estimate).ifPresent(limit -> limits.add(name + " " + limit));
        }
        cells.add(String.join("; ", limits));
        cells.add(reported.solutions().size());
        cells.add(reported.first().relativeRms());
        cells.add(reported.complete());
        cells.add(String.join(" | ", reported.warnings()));
        cells.add("");
        return Csv.row(cells);
    }

    private static List<Object> cells(Estimate estimate) {
        double low = estimate.interval().map(Interval::low).orElse(Double.NaN);
        double high = estimate.interval().map(Interval::high).orElse(Double.NaN);
        return switch (estimate.kind()) {
            case DETERMINED -> List.of(estimate.value(), estimate.std().orElse(Double.NaN), low, high);
            case UPPER_LIMIT -> List.of("", "", "", high);
            case LOWER_LIMIT -> List.of("", "", low, "");
            case UNDETERMINED -> List.of("", "", "", "");
        };
    }

    @Override
    public String error(String file, String message) {
        int width = BEFORE.size() + SUFFIXES.size() * names.size() + AFTER.size();
        List<String> cells = new ArrayList<>(Collections.nCopies(width, ""));
        cells.set(0, file);
        cells.set(width - 1, message);
        return Csv.row(cells);
    }
}
