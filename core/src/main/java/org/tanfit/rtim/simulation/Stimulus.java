package org.tanfit.rtim.simulation;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.tanfit.rtim.Transient;

/** What a record does to a system, as the points at which its input breaks. Times count from the start. Immutable. */
final class Stimulus {
    /** So many intervals show which length is usual. */
    private static final int MEDIAN_SAMPLE = 1000;

    /** The record's rows in the order in which they act, and their times. */
    final int[] rows;

    final double[] rowTimes;

    /** Whether each row is a break. */
    final boolean recorded;

    /** The time of each break; and for each input, its value and slope from then on, and its dose. */
    final double[] times;

    final double[][] values;
    final double[][] slopes;
    final double[][] doses;

    /** Whether the input is linear between rows. */
    final boolean sloped;

    /** The input before the first break. */
    final double[] earlier;

    /** The input with which the system starts in equilibrium. The values are departures from it. */
    final double[] steady;

    private final boolean sorted;

    Stimulus(Transient record, int inputs) {
        rows = record.rowsByTime();
        int inPlace = 0;
        while (inPlace < rows.length && rows[inPlace] == inPlace) {
            inPlace++;
        }
        sorted = inPlace == rows.length;
        recorded = record.drive() == Transient.Drive.RECORDED;
        double start = recorded ? record.time(rows[0]) : 0;
        rowTimes = inOrder(record.times(), start);
        times = recorded ? rowTimes : new double[1];
        values = new double[inputs][];
        slopes = new double[inputs][];
        doses = new double[inputs][];
        earlier = new double[inputs];
        steady = new double[inputs];
        sloped = recorded && record.hold() == Transient.Hold.LINEAR;
        for (int j = 0; j < inputs; j++) {
            if (recorded) {
                double[] input = record.input(j);
                double level = record.start() == Transient.Start.STEADY ? input[rows[0]] : 0;
                steady[j] = level;
                values[j] = inOrder(input, level);
                doses[j] = inOrder(record.doses(j), 0);
                earlier[j] = record.start() == Transient.Start.FREE ? values[j][0] : 0;
            } else {
                values[j] = new double[] {record.drive() == Transient.Drive.STEP ? record.amplitude() : 0};
                doses[j] = new double[] {record.drive() == Transient.Drive.IMPULSE ? record.amplitude() : 0};
            }
            slopes[j] = sloped ? slopes(values[j]) : new double[times.length];
        }
    }

    /** Takes a level from a column, and puts it in the order in which the rows act. */
    private double[] inOrder(double[] column, double level) {
        double[] given = sorted ? column : column.clone();
        for (int k = 0; k < rows.length; k++) {
            column[k] = given[rows[k]] - level;
        }
        return column;
    }

    /** That of the next interval of some length; after the last, that of the last. */
    private double[] slopes(double[] input) {
        double[] result = new double[input.length];
        int done = 0;
        for (int k = 1; k < input.length; k++) {
            if (times[k] > times[k - 1]) {
                Arrays.fill(result, done, k, (input[k] - input[k - 1]) / (times[k] - times[k - 1]));
                done = k;
            }
        }
        Arrays.fill(result, done, input.length, done > 0 ? result[done - 1] : 0);
        return result;
    }

    /** Whether a break does anything to any input. */
    boolean acts(int k) {
        for (int j = 0; j < values.length; j++) {
            if (k == 0 || doses[j][k] != 0 || values[j][k] != values[j][k - 1] || slopes[j][k] != slopes[j][k - 1]) {
                return true;
            }
        }
        return false;
    }

    boolean hasDoses(int input) {
        boolean any = false;
        for (double dose : doses[input]) {
            any |= dose != 0;
        }
        return any;
    }

    /** Whether an input departs from zero, or from its steady value, at all. */
    boolean drives(int input) {
        return IntStream.range(0, times.length).anyMatch(k -> values[input][k] != 0 || doses[input][k] != 0);
    }

    /** The time from the start to the last row; 1 if no time passes, as any scale then serves. */
    double span() {
        double last = rowTimes[rowTimes.length - 1];
        return last > 0 ? last : 1;
    }

    /** The shortest time above zero between two rows, or from the start to the first; the span if there is none. */
    double shortestInterval() {
        double shortest = span();
        for (int k = 0; k < rowTimes.length; k++) {
            double interval = interval(k);
            shortest = interval > 0 && interval < shortest ? interval : shortest;
        }
        return shortest;
    }

    /** The median of those times, from a sample of them if they are many. */
    double usualInterval() {
        int stride = 1 + rowTimes.length / MEDIAN_SAMPLE;
        double[] intervals = IntStream.iterate(0, k -> k < rowTimes.length, k -> k + stride)
                .mapToDouble(this::interval)
                .filter(h -> h > 0)
                .sorted()
                .toArray();
        return intervals.length > 0 ? intervals[intervals.length / 2] : shortestInterval();
    }

    private double interval(int row) {
        return rowTimes[row] - (row == 0 || rowTimes[row - 1] < 0 ? 0 : rowTimes[row - 1]);
    }
}
