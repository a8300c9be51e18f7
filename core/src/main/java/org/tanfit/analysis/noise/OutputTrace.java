package org.tanfit.analysis.noise;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.tanfit.recovery.residual.Linearisation;
import org.tanfit.recovery.residual.ResidualBlock;
import org.tanfit.recovery.residual.Track;
import org.tanfit.rtim.Transient;

/**
 * The residuals of one output of a transient in the order of time, beside what they might depend on. Immutable.
 *
 * @param times from the start of the record
 * @param areas for each input, its integral and its doses before each time
 * @param fitted the model's output
 * @param weights what the residuals have been multiplied by
 * @param adjusted the directions in which the fit has moved the residuals
 */
@SuppressWarnings("ArrayRecordComponent") // Never changed, and never compared.
record OutputTrace(
        double[] times,
        List<double[]> areas,
        double[] fitted,
        double[] weights,
        double[] residuals,
        List<double[]> adjusted) {
    /** It bounds the work of a test. */
    private static final int LONGEST = 800;

    /** A track of a transient. A long one gives two: its start, for what is fast, and its block means, for what is slow. */
    static List<OutputTrace> of(Linearisation fit, int set, Track track) {
        ResidualBlock block = fit.blocks().get(set);
        Transient record = block.data().transientRecord().orElseThrow();
        int[] at = track.indices();
        int[] rowOfNumber = record.outputs() == 1
                ? record.measuredRows(0)
                : IntStream.range(0, record.outputs())
                        .flatMap(o -> Arrays.stream(record.measuredRows(o)))
                        .toArray();
        int[] order = record.rowsByTime();
        double start = record.drive() == Transient.Drive.RECORDED ? record.time(order[0]) : 0;
        List<double[]> areas = IntStream.range(0, Math.max(1, record.inputs()))
                .mapToObj(j -> areas(record, order, j))
                .toList();
        double[] measured = block.data().values();
        double[] deviations = block.deviations();
        int onset = IntStream.range(0, at.length)
                .filter(k -> areas.stream().anyMatch(area -> area[rowOfNumber[fit.number(set, at[k])]] != 0))
                .findFirst()
                .orElse(0);
        int first = fit.indices(set).findFirst().orElseThrow();
        List<OutputTrace> traces = new ArrayList<>();
        for (Window window : Window.of(at.length, onset)) {
            int[] numbers = new int[window.count * window.width];
            int[] rows = new int[numbers.length];
            for (int k = 0; k < numbers.length; k++) {
                numbers[k] = block.number(at[window.from + k] - first);
                rows[k] = rowOfNumber[numbers[k]];
            }
            int[] indices = Arrays.copyOfRange(at, window.from, window.from + numbers.length);
            double[] residuals = window.means(fit.residuals(), indices);
            double[] scales = window.means(deviations, numbers);
            double[] fitted = window.means(measured, numbers);
            Arrays.setAll(fitted, k -> fitted[k] + residuals[k] * scales[k]);
            double[] weights = Arrays.stream(scales).map(scale -> 1 / scale).toArray();
            List<double[]> adjusted = new ArrayList<>();
            Arrays.stream(fit.space().basis()).forEach(q -> adjusted.add(window.means(q, indices)));
            if (record.hasOffset()) {
                adjusted.add(weights);
            }
            double[] times = new double[window.count];
            Arrays.setAll(times, k -> record.time(rows[k * window.width + window.width / 2]) - start);
            traces.add(new OutputTrace(
                    times,
                    areas.stream().map(area -> window.means(area, rows)).toList(),
                    fitted,
                    weights,
                    residuals,
                    adjusted));
        }
        return traces;
    }

    /** By row. It leaves out the row's own input, which a controller may have taken from that row's noise. */
    private static double[] areas(Transient record, int[] order, int input) {
        double[] areas = new double[record.size()];
        if (record.drive() != Transient.Drive.RECORDED) {
            // A free motion is the response to an impulse.
            boolean step = record.drive() == Transient.Drive.STEP;
            Arrays.setAll(areas, row -> record.time(row) <= 0 ? 0 : step ? record.time(row) : 1);
            return areas;
        }
        double[] values = record.input(input);
        double[] doses = record.doses(input);
        double level = record.start() == Transient.Start.REST ? 0 : values[order[0]];
        for (int k = 1; k < order.length; k++) {
            int last = order[k - 1];
            areas[order[k]] =
                    areas[last] + (doses[last] + (values[last] - level) * (record.time(order[k]) - record.time(last)));
        }
        return areas;
    }

    /** So many blocks of samples, each of this width, from one sample on. */
    private record Window(int from, int count, int width) {
        static List<Window> of(int length, int onset) {
            if (length <= LONGEST) {
                return List.of(new Window(0, length, 1));
            }
            int width = (length + LONGEST - 1) / LONGEST;
            return List.of(
                    new Window(Math.max(0, Math.min(onset - 1, length - LONGEST)), LONGEST, 1),
                    new Window(0, length / width, width));
        }

        double[] means(double[] values, int[] indices) {
            double[] means = new double[count];
            for (int k = 0; k < count; k++) {
                double sum = 0;
                for (int i = k * width; i < (k + 1) * width; i++) {
                    sum += values[indices[i]];
                }
                means[k] = sum / width;
            }
            return means;
        }
    }

    int length() {
        return times.length;
    }

    /** A signal in the output's units, weighted as the residuals are. */
    double[] column(IntToDoubleFunction signal) {
        double[] column = new double[length()];
        Arrays.setAll(column, k -> weights[k] * signal.applyAsDouble(k));
        return column;
    }

    /** The time since the sample before, or since the start. */
    double interval(int k) {
        return Math.max(0, times[k] - (k == 0 ? 0 : Math.max(0, times[k - 1])));
    }

    /** The mean of an input over each interval. Samples at one time share the last. */
    double[] input(int index) {
        double[] area = areas.get(index);
        double[] means = new double[length()];
        double used = 0;
        for (int k = 0; k < means.length; k++) {
            means[k] = interval(k) > 0 ? (area[k] - used) / interval(k) : k > 0 ? means[k - 1] : 0;
            used = interval(k) > 0 ? area[k] : used;
        }
        return means;
    }
}
