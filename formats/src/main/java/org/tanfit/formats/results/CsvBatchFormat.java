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

    private final List<String> columns;

    CsvBatchFormat(List<String> names, List<String> derived) {
        this.names = names;
        Set<String> all = new LinkedHashSet<>(BEFORE);
        addColumns(all, names);
        all.addAll(AFTER);
        addColumns(all, derived);
        columns = List.copyOf(all);
    }

    private static void addColumns(Set<String> columns, List<String> names) {
        for (String name : names) {
            for (String suffix : SUFFIXES) {
                String column = name + suffix;
                while (AFTER.contains(column) || !columns.add(column)) {
                    column += "_";
                }
            }
        }
    }

    @Override
    public String header() {
        return Csv.row(columns);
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
        reported.first().derived().forEach(estimate -> cells.addAll(cells(estimate)));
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
        List<String> cells = new ArrayList<>(Collections.nCopies(columns.size(), ""));
        cells.set(0, file);
        cells.set(columns.indexOf("error"), message);
        return Csv.row(cells);
    }
}
