package org.tanfit.formats.results;

import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import org.tanfit.lft.Model;

/** A batch as CSV: the file, the {@link BatchColumns}, and perhaps the sweep. */
final class CsvBatchFormat implements BatchFormat {
    private final BatchColumns columns;
    private final boolean bySweep;

    CsvBatchFormat(Model model, boolean bySweep) {
        this.bySweep = bySweep;
        columns = new BatchColumns(model, List.of("file"), UnaryOperator.identity());
    }

    @Override
    public String header() {
        List<String> headings = new ArrayList<>(List.of("file"));
        columns.all().forEach(column -> headings.add(column.heading()));
        if (bySweep) {
            headings.replaceAll(heading -> heading.matches("sweep_*") ? heading + "_" : heading);
            headings.add("sweep");
        }
        return Csv.row(headings);
    }

    @Override
    public String row(Subject subject, ReportedResult reported) {
        return line(subject, columns.cells(reported));
    }

    @Override
    public String error(Subject subject, String message) {
        return line(subject, columns.error(message));
    }

    private String line(Subject subject, List<Object> results) {
        List<Object> cells = new ArrayList<>(List.of(subject.file()));
        cells.addAll(results);
        if (bySweep) {
            cells.add(
                    subject.sweep().isPresent() ? String.valueOf(subject.sweep().getAsInt()) : "");
        }
        return Csv.row(cells);
    }
}
