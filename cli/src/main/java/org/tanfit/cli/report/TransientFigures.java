package org.tanfit.cli.report;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.tanfit.analysis.Solution;
import org.tanfit.cli.report.Chart.Label;
import org.tanfit.cli.report.Chart.Size;
import org.tanfit.formats.results.ReportedResult;
import org.tanfit.formats.results.TransientSummary;
import org.tanfit.lft.shared.SeparateModel;
import org.tanfit.recovery.Problem;
import org.tanfit.rtim.Data;
import org.tanfit.rtim.Transient;
import org.tanfit.rtim.TransientResponse;

/** Each transient over time: its input, data against model, the residuals, and their autocorrelation. */
final class TransientFigures {
    /** About 95 % of Gaussian numbers lie within this many standard deviations. */
    private static final double GUIDE_SIGMAS = 2;

    /** Enough to show a slow drift, and few enough to be told apart. */
    private static final int MOST_LAGS = 50;

    /** Lags beyond a quarter of the samples are too uncertain to read (Box and Jenkins, Time Series Analysis). */
    private static final int SAMPLES_PER_LAG = 4;

    /** The model is drawn at so many times at least, about one for every two pixels. */
    private static final int FEWEST_TIMES = 400;

    /** If half the rows lie within this share of the record, a linear axis would hide them. */
    private static final double CROWDED = 0.02;

    /** The pen of the residuals, as in the other figures. */
    private static final int RESIDUAL_PEN = 2;

    private final Problem problem;
    private final List<Solution> solutions;
    private final double sigma;
    private final Page page;

    TransientFigures(ReportedResult reported, Page page) {
        problem = reported.result().problem();
        solutions = reported.result().distinct().stream().limit(Pen.KINDS).toList();
        sigma = problem.sigma(reported.result().best().cost());
        this.page = page;
    }

    void add() {
        List<Data> sets = problem.data();
        int[] transients = IntStream.range(0, sets.size())
                .filter(set -> sets.get(set).transientRecord().isPresent())
                .toArray();
        if (transients.length > ResponseCharts.MOST_CHANNELS) {
            page.paragraph("The first " + ResponseCharts.MOST_CHANNELS + " of the " + transients.length
                    + " transients are drawn.");
        }
        Arrays.stream(transients)
                .limit(ResponseCharts.MOST_CHANNELS)
                .forEach(set -> draw(set, sets.get(set).transientRecord().orElseThrow()));
    }

    private void draw(int set, Transient record) {
        int[] order = record.rowsByTime();
        Label time = timeAxis(record, order);
        drawInput(record, order, time, page);
        TransientResponse fitted = problem.response(set, solutions.get(0).theta());
        Transient fine = FineGrid.of(record, FEWEST_TIMES, time.logarithmic());
        int[] fineOrder = fine.rowsByTime();
        double[] deviations = problem.deviations(set);
        // The added rows have no output, so the measured numbers and their weights are the same.
        List<TransientResponse> curves = solutions.stream()
                .map(solution -> SeparateModel.forSet(
                        problem.model(),
                        set,
                        solution.theta(),
                        (model, theta) -> TransientResponse.of(
                                model,
                                Data.of(fine),
                                FineGrid.reordered(record, deviations),
                                theta,
                                problem.algebra())))
                .toList();
        for (int i = 0, first = 0; i < record.outputs(); first += record.measuredRows(i++).length) {
            int[] rows = record.measuredRows(i);
            double[] measured = record.output(i);
            double[] model = fitted.output(i);
            double[] residuals = new double[record.size()];
            for (int k = 0; k < rows.length; k++) {
                residuals[rows[k]] = (measured[rows[k]] - model[rows[k]]) / (sigma * deviations[first + k]);
            }
            int[] shown = Arrays.stream(order)
                    .filter(row -> !Double.isNaN(measured[row]))
                    .toArray();
            if (shown.length == 0) {
                continue;
            }
            String name = TransientSummary.heading("y", i, record.outputs());
            Chart values = new Chart(Size.FULL, time, Label.linear(name))
                    .add("data", Pen.DATA, shown.length, k -> record.time(shown[k]), k -> measured[shown[k]]);
            for (int s = 0; s < curves.size(); s++) {
                double[] curve = curves.get(s).output(i);
                values.add(
                        curves.size() == 1 ? "model" : "solution " + (s + 1),
                        Pen.line(s),
                        fineOrder.length,
                        k -> fine.time(fineOrder[k]),
                        k -> curve[fineOrder[k]]);
            }
            double[] series =
                    Arrays.stream(shown).mapToDouble(row -> residuals[row]).toArray();
            Chart overTime = new Chart(Size.HALF, time, Label.linear("residual / noise"))
                    .guide(-GUIDE_SIGMAS)
                    .guide(GUIDE_SIGMAS)
                    .add(
                            "residual",
                            Pen.marker(RESIDUAL_PEN),
                            shown.length,
                            k -> record.time(shown[k]),
                            k -> series[k]);
            double[] correlations = autocorrelation(series);
            page.figure(
                    record.name() + ", " + name + ": " + TransientSummary.fit(record, fitted, i) + "."
                            + (correlations.length == 0
                                    ? ""
                                    : " The autocorrelation of white noise stays between its guides at about 95 % of the lags."),
                    correlations.length == 0
                            ? List.of(values, overTime)
                            : List.of(values, overTime, lags(correlations, series.length)));
        }
    }

    private static Label timeAxis(Transient record, int[] order) {
        double first = record.time(order[0]);
        boolean crowded =
                first > 0 && record.time(order[order.length / 2]) < CROWDED * record.time(order[order.length - 1]);
        return crowded ? Label.log("time") : Label.linear("time");
    }

    /** The records of a study, whose outputs are exact. */
    static void addExact(List<Transient> records, Page page) {
        if (!records.isEmpty()) {
            page.heading("Transients");
        }
        for (Transient record : records) {
            int[] order = record.rowsByTime();
            Label time = timeAxis(record, order);
            drawInput(record, order, time, page);
            Chart outputs = new Chart(Size.FULL, time, Label.linear("output"));
            for (int i = 0; i < record.outputs(); i++) {
                double[] y = record.output(i);
                outputs.add(
                        TransientSummary.heading("y", i, record.outputs()),
                        Pen.marker(i),
                        order.length,
                        k -> record.time(order[k]),
                        k -> y[order[k]]);
            }
            page.figure(record.name() + ": its samples at the true parameters.", List.of(outputs));
        }
    }

    private static void drawInput(Transient record, int[] order, Label time, Page page) {
        String caption = record.name() + " is taken as " + TransientSummary.conditions(record) + ".";
        if (record.drive() != Transient.Drive.RECORDED) {
            page.paragraph(caption);
            return;
        }
        List<Chart> charts = new ArrayList<>();
        boolean dosed = TransientSummary.hasDoses(record);
        boolean held = record.hold() == Transient.Hold.ZERO;
        // Two points for each row make the stairs of a held input, and three the spike of a dose.
        Chart inputs = new Chart(Size.STRIP, time, Label.linear("input"));
        Chart doses = new Chart(Size.STRIP, time, Label.linear("dose"));
        for (int j = 0; j < record.inputs(); j++) {
            double[] u = record.input(j);
            double[] dose = record.doses(j);
            inputs.add(
                    TransientSummary.heading("u", j, record.inputs()),
                    Pen.line(j),
                    2 * order.length - 1,
                    k -> record.time(order[held ? (k + 1) / 2 : k / 2]),
                    k -> u[order[k / 2]]);
            doses.add(
                    TransientSummary.heading("dose", j, record.inputs()),
                    Pen.line(j),
                    dosed ? 3 * order.length : 0,
                    k -> record.time(order[k / 3]),
                    k -> k % 3 == 1 ? dose[order[k / 3]] : 0);
        }
        if (!dosed || TransientSummary.hasValues(record)) {
            charts.add(inputs);
        }
        if (dosed) {
            charts.add(doses);
        }
        page.figure(caption, charts);
    }

    /** The sample autocorrelation from lag 1 on. It is taken about zero, which is where residuals should lie. */
    static double[] autocorrelation(double[] residuals) {
        IntToDoubleFunction products = lag -> IntStream.range(lag, residuals.length)
                .mapToDouble(k -> residuals[k] * residuals[k - lag])
                .sum();
        double squares = products.applyAsDouble(0);
        return IntStream.rangeClosed(1, squares > 0 ? Math.min(MOST_LAGS, residuals.length / SAMPLES_PER_LAG) : 0)
                .mapToDouble(lag -> products.applyAsDouble(lag) / squares)
                .toArray();
    }

    private static Chart lags(double[] correlations, int samples) {
        double limit = GUIDE_SIGMAS / Math.sqrt(samples);
        return new Chart(Size.HALF, Label.whole("lag (samples)"), Label.linear("autocorrelation"))
                .guide(-limit)
                .guide(limit)
                .add("", Pen.marker(RESIDUAL_PEN), correlations.length, k -> k + 1, k -> correlations[k]);
    }
}
