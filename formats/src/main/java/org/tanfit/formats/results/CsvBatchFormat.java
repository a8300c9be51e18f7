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
    private final boolean bySweep;

    CsvBatchFormat(List<String> names, List<String> derived, boolean bySweep) {
        this.bySweep = bySweep;
        this.names = names;
        Set<String> all = new LinkedHashSet<>(BEFORE);
        addColumns(all, names);
        all.addAll(AFTER);
        addColumns(all, derived);
        List<String> headings = new ArrayList<>(all);
        if (bySweep) {
            headings.replaceAll(heading -> heading.matches("sweep_*") ? heading + "_" : heading);
            headings.add("sweep");
        }
        columns = List.copyOf(headings);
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
    public String row(Subject subject, ReportedResult reported) {
        List<Object> cells = new ArrayList<>(
                List.of(subject.file(), reported.result().verdict().id()));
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
        if (bySweep) {
            cells.add(sweep(subject));
        }
        return Csv.row(cells);
    }

    private static String sweep(Subject subject) {
        return subject.sweep().isPresent() ? String.valueOf(subject.sweep().getAsInt()) : "";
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
    public String error(Subject subject, String message) {
        List<String> cells = new ArrayList<>(Collections.nCopies(columns.size(), ""));
        cells.set(0, subject.file());
        cells.set(columns.indexOf("error"), message);
        if (bySweep) {
            cells.set(cells.size() - 1, sweep(subject));
        }
        return Csv.row(cells);
    }
}
