package org.tanfit.cli.report;

import java.util.Arrays;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.IntStream;
import org.tanfit.analysis.Accuracy;
import org.tanfit.analysis.StudyResult;
import org.tanfit.analysis.Trial;
import org.tanfit.cli.report.Chart.Label;
import org.tanfit.linalg.LinearAlgebra;
import org.tanfit.rtim.FrequencyResponse;
import org.tanfit.rtim.Readout;

/** The three figures of Zhou and Li's example, for any study: the response, the costs, and the errors. */
record StudyFigures(StudyResult result, Page page) {
    private static final Label NOISE = Label.linear("norm of the noise, |e|");

    /** The response is drawn over at least two decades, so that its shape shows around close points. */
    private static final double LEAST_FREQUENCY_RATIO = 100;

    void add(LinearAlgebra algebra) {
        response(algebra);
        TransientFigures.addExact(
                result.experiments().stream()
                        .flatMap(each -> each.transientRecord().map(record -> record.named(each.name())).stream())
                        .toList(),
                page);
        costs();
        page.heading("Errors by the size of the noise");
        IntStream.range(0, result.truth().length).forEach(this::errors);
    }

    private void response(LinearAlgebra algebra) {
        List<Accuracy> spectra = result.experiments().stream()
                .filter(each -> each.transientRecord().isEmpty())
                .toList();
        boolean hertz = !spectra.isEmpty() && spectra.get(0).experiment() instanceof FrequencyResponse;
        var figure = new PointsFigure(
                new Trace.ModelResponse(result.model(), result.truth(), algebra),
                hertz ? FrequencyUnit.HERTZ : FrequencyUnit.OMEGA,
                0);
        var range = new DoubleSummaryStatistics();
        for (Accuracy accuracy : spectra) {
            double[] omega =
                    Readout.of(
                                    accuracy.experiment(),
                                    result.model().outputs(),
                                    result.model().inputs())
                            .probes()
                            .stream()
                            .mapToDouble(probe -> Math.abs(probe.s().im()))
                            .filter(w -> w > 0)
                            .distinct()
                            .toArray();
            Arrays.stream(omega).forEach(range);
            figure.mark("frequencies of " + accuracy.name(), omega);
        }
        if (range.getCount() > 0) {
            double beyond = Math.max(1, Math.sqrt(LEAST_FREQUENCY_RATIO * range.getMin() / range.getMax()));
            page.heading("Response");
            figure.add(page, range.getMin() / beyond, range.getMax() * beyond, "at the true parameters");
        }
    }

    private void costs() {
        Chart chart = FitPage.costChart();
        List<Integer> traced = IntStream.range(0, result.trials())
                .filter(t -> result.experiments().stream()
                        .anyMatch(each -> each.trials().get(t).costHistory().length > 1))
                .boxed()
                .sorted(Comparator.comparingDouble(t -> trial(0, t).noiseSize()))
                .toList();
        for (int k = 0; k < result.experiments().size(); k++) {
            for (int t = 0; t < traced.size(); t++) {
                Trial trial = trial(k, traced.get(t));
                double[] costs = trial.costHistory();
                String name = result.experiments().get(k).name() + ", |e| = " + TextTable.figure(trial.noiseSize());
                chart.add(name, Pen.line(k).colouredLike(t), costs.length, i -> i, i -> costs[i]);
            }
        }
        if (!traced.isEmpty()) {
            page.heading("Cost histories");
            page.figure(
                    "The solver's own cost at each iteration, in trials from the least noise to the most.",
                    List.of(chart));
        }
    }

    private void errors(int parameter) {
        int count = result.experiments().size();
        String symbol = result.model().parameters().get(parameter).name();
        Chart errors = new Chart(
                count == 1 ? Chart.Size.FULL : Chart.Size.HALF, NOISE, Label.log("error of " + symbol + " (%)"));
        Chart ratios = new Chart(Chart.Size.HALF, NOISE, Label.log("ratio of errors")).guide(1);
        for (int k = 0; k < count; k++) {
            int experiment = k;
            String name = result.experiments().get(k).name();
            errors.add(name, Pen.marker(k), result.trials(), this::noise, t -> 100 * error(experiment, t, parameter));
            if (k > 0) {
                ratios.add(
                        name,
                        Pen.marker(k),
                        result.trials(),
                        this::noise,
                        t -> error(experiment, t, parameter) / error(0, t, parameter));
            }
        }
        page.figure(
                symbol + ": the size of the relative error in each trial"
                        + (count == 1
                                ? "."
                                : ", and its ratio to that of "
                                        + result.experiments().get(0).name() + ". Below 1 is a win."),
                count == 1 ? List.of(errors) : List.of(errors, ratios));
    }

    private double noise(int index) {
        return trial(0, index).noiseSize();
    }

    private double error(int experiment, int index, int parameter) {
        return Math.abs(trial(experiment, index).relativeError(parameter));
    }

    private Trial trial(int experiment, int index) {
        return result.experiments().get(experiment).trials().get(index);
    }
}
