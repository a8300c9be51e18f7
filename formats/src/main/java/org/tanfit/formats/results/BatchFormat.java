package org.tanfit.formats.results;

import java.util.OptionalInt;
import org.tanfit.lft.Model;

/** How a batch is written: one line for each file, or for each sweep. */
public interface BatchFormat {
    /** What a line is about. The sweep is counted from 1; a whole file, or one that cannot be read, has none. */
    record Subject(String file, OptionalInt sweep) {}

    /** What precedes the first row. */
    String header();

    /** The line of a file that was fitted. */
    String row(Subject subject, ReportedResult reported);

    /** The line of a file that failed. */
    String error(Subject subject, String message);

    /** CSV, with columns for the parameters of this model, and perhaps a last one for the sweep. */
    static BatchFormat csv(Model model, boolean bySweep) {
        return new CsvBatchFormat(model, bySweep);
    }

    /** One JSON object on each line. */
    static BatchFormat json() {
        return new JsonLinesFormat();
    }
}
