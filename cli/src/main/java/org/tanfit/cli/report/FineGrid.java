package org.tanfit.cli.report;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.tanfit.rtim.Transient;

/** Adds rows with no output to a sparse transient, so that the model's curve shows between its samples. */
final class FineGrid {
    private FineGrid() {}

    /** The same experiment in the order of time, with about {@code count} more rows if it has fewer than that. */
    static Transient of(Transient record, int count, boolean logarithmic) {
        int[] order = record.rowsByTime();
        double first = record.time(order[0]);
        double start = record.drive() == Transient.Drive.RECORDED || logarithmic ? first : Math.min(0, first);
        double end = record.time(order[order.length - 1]);
        // A record that lies far from t = 0, as with clock times, would shrink to a point beside the way there.
        double from = first - start > end - first ? first : start;
        List<Row> rows = new ArrayList<>();
        int next = record.size() < count ? 0 : count;
        for (int k = 0; k < order.length; k++) {
            double time = record.time(order[k]);
            for (; next < count; next++) {
                double share = (double) next / count;
                double between = logarithmic ? from * Math.pow(end / from, share) : from + share * (end - from);
                if (between >= time) {
                    break;
                }
                rows.add(new Row(between, order[Math.max(0, k - 1)], order[k], false));
            }
            rows.add(new Row(time, order[k], order[k], true));
        }
        Transient fine =
                Transient.at(rows.stream().mapToDouble(Row::time).toArray()).named(record.name());
        Transient driven = switch (record.drive()) {
            case STEP -> fine.withStep(record.amplitude());
            case IMPULSE -> fine.withImpulse(record.amplitude());
            case NONE -> fine.withNoInput();
            case RECORDED -> fine.withInputs(inputs(record, rows)).withDoses(own(record.inputs(), record::doses, rows));
        };
        return driven.withOutputs(own(record.outputs(), record::output, rows))
                .withHold(record.hold())
                .withStart(record.start())
                .withOffset(record.hasOffset());
    }

    /** A number for each measured one of the record, in the order that those have in its fine grid. */
    static double[] reordered(Transient record, double[] numbers) {
        int[] order = record.rowsByTime();
        DoubleStream.Builder sorted = DoubleStream.builder();
        for (int i = 0, first = 0; i < record.outputs(); i++) {
            int[] measured = record.measuredRows(i);
            for (int row : order) {
                int at = Arrays.binarySearch(measured, row);
                if (at >= 0) {
                    sorted.add(numbers[first + at]);
                }
            }
            first += measured.length;
        }
        return sorted.build().toArray();
    }

    /** A time between two rows of the record, or one of its own rows. */
    private record Row(double time, int before, int after, boolean own) {}

    private static double[][] inputs(Transient record, List<Row> rows) {
        boolean held = record.hold() == Transient.Hold.ZERO;
        return IntStream.range(0, record.inputs())
                .mapToObj(record::input)
                .map(u -> rows.stream()
                        .mapToDouble(row -> held || row.own
                                ? u[row.before]
                                : u[row.before]
                                        + (u[row.after] - u[row.before])
                                                * (row.time - record.time(row.before))
                                                / (record.time(row.after) - record.time(row.before)))
                        .toArray())
                .toArray(double[][]::new);
    }

    /** Columns that have nothing in the added rows. */
    private static double[][] own(int count, IntFunction<double[]> columns, List<Row> rows) {
        return IntStream.range(0, count)
                .mapToObj(columns)
                .map(column -> rows.stream()
                        .mapToDouble(row -> row.own ? column[row.before] : Double.NaN)
                        .toArray())
                .toArray(double[][]::new);
    }
}
