package org.tanfit.spark;

import java.io.ByteArrayInputStream;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.spark.TaskContext;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.tanfit.formats.DataFile;
import org.tanfit.formats.DataFiles;
import org.tanfit.formats.ReadOptions;
import org.tanfit.formats.fitting.DataSettings;
import org.tanfit.formats.fitting.FitSettings;
import org.tanfit.formats.fitting.Fitter;
import org.tanfit.formats.fitting.LabelTracker;
import org.tanfit.formats.results.ReportedResult;
import org.tanfit.lft.Model;
import org.tanfit.recovery.Run;

/** Reads and fits the bytes of one data file. The tasks of an executor share it. */
final class CompiledRecipe {
    private static final Logger LOG = LoggerFactory.getLogger(CompiledRecipe.class);

    /** A remark of the reader is logged for the first data that have it. More kinds would bury the log. */
    private static final int MOST_REMARKS = 10;

    private final Set<String> remarks = new HashSet<>();
    private final Model model;
    private final String place;
    private final DataSettings data;
    private final ReadOptions readOptions;
    private final Fitter fitter;
    private final Run run;

    CompiledRecipe(Model model, String place, DataSettings data, FitSettings settings) {
        Fitter.requireFittable(model, place);
        var unusedRecovery = settings.recovery(); // Throws if a plug-in's settings do not agree.
        this.model = model;
        this.place = place;
        this.data = data;
        readOptions = data.records().withTransients(data.readOptions());
        fitter = new Fitter(model, data, settings);
        run = settings.run().withThreads(1);
    }

    Model model() {
        return model;
    }

    List<String> modelNotes() {
        return Stream.concat(
                        model.notes().stream().map(text -> "note: " + place + ": " + text),
                        model.warnings().stream().map(text -> "warning: " + place + ": " + text))
                .toList();
    }

    /** Whether a time record is taken for a transient. */
    boolean takesTransients() {
        return !data.records().asksForEstimate();
    }

    /** Of interchangeable solutions, the one nearest to the starts comes first, as for the first file of a batch. */
    ReportedResult fit(byte[] bytes, String name, List<String> warnings) {
        DataFile file = data.selectSweep(DataFiles.read(new ByteArrayInputStream(bytes), name, readOptions));
        logRemarks(file);
        ReportedResult fitted = fitter.fit(file, run.withCancellation(TaskContext.get()::isInterrupted));
        List<String> all = new ArrayList<>(warnings);
        all.addAll(fitted.warnings());
        return new LabelTracker(model)
                .relabel(new ReportedResult(fitted.result(), fitted.backend(), fitted.solutions(), all));
    }

    private synchronized void logRemarks(DataFile file) {
        for (String remark : file.remarks()) {
            if (remarks.size() < MOST_REMARKS && remarks.add(remark)) {
                LOG.info("{}, and any like it: {}", file.name(), remark);
            }
        }
    }
}
