package org.tanfit.rtim.simulation;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.tanfit.rtim.Transient;

/** What a record does to a system, as the points at which its input breaks. Times count from the start. Immutable. */
final class Stimulus {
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

    /** The input before the first break. */
    final double[] earlier;

    /** The input with which the system starts in equilibrium. The values are departures from it. */
    final double[] steady;

    Stimulus(Transient record, int inputs) {
        rows = record.rowsByTime();
        recorded = record.drive() == Transient.Drive.RECORDED;
        double start = recorded ? record.time(rows[0]) : 0;
        rowTimes = Arrays.stream(rows).mapToDouble(k -> record.time(k) - start).toArray();
        times = recorded ? rowTimes : new double[1];
        values = new double[inputs][];
        slopes = new double[inputs][];
        doses = new double[inputs][];
        earlier = new double[inputs];
        steady = new double[inputs];
        boolean linear = recorded && record.hold() == Transient.Hold.LINEAR;
        for (int j = 0; j < inputs; j++) {
            if (recorded) {
                double[] input = record.input(j);
                double[] dose = record.doses(j);
                double level = record.start() == Transient.Start.STEADY ? input[rows[0]] : 0;
                steady[j] = level;
                values[j] =
                        Arrays.stream(rows).mapToDouble(k -> input[k] - level).toArray();
                doses[j] = Arrays.stream(rows).mapToDouble(k -> dose[k]).toArray();
                earlier[j] = record.start() == Transient.Start.FREE ? values[j][0] : 0;
            } else {
                values[j] = new double[] {record.drive() == Transient.Drive.STEP ? record.amplitude() : 0};
                doses[j] = new double[] {record.drive() == Transient.Drive.IMPULSE ? record.amplitude() : 0};
            }
            slopes[j] = linear ? slopes(values[j]) : new double[times.length];
        }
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

    /** Whether an input departs from zero, or from its steady value, at all. */
    boolean drives(int input) {
        return IntStream.range(0, times.length).anyMatch(k -> values[input][k] != 0 || doses[input][k] != 0);
    }

    /** The time from the start to the last row; 1 if no time passes, as any scale then serves. */
    double span() {
        double last = rowTimes[rowTimes.length - 1];
        return last > 0 ? last : 1;
    }

    /** The lengths of time between rows, and from the start to the first, that are above zero; sorted, and never none. */
    double[] intervals() {
        double[] intervals = IntStream.range(0, rowTimes.length)
                .mapToDouble(k -> rowTimes[k] - (k == 0 ? 0 : Math.max(0, rowTimes[k - 1])))
                .filter(h -> h > 0)
                .sorted()
                .toArray();
        return intervals.length > 0 ? intervals : new double[] {span()};
    }
}
