package org.tanfit.formats.results;

import java.util.List;
import org.tanfit.lft.Model;

/** How a batch is written: one line for each file. */
public interface BatchFormat {
    /** What precedes the first row. */
    String header();

    /** The line of a file that was fitted. */
    String row(String file, ReportedResult reported);

    /** The line of a file that failed. */
    String error(String file, String message);

    /** CSV, with columns for the parameters of this model. */
    static BatchFormat csv(Model model) {
        return new CsvBatchFormat(model.names(), List.copyOf(model.derived().keySet()));
    }

    /** One JSON object on each line. */
    static BatchFormat json() {
        return new JsonLinesFormat();
    }
}
