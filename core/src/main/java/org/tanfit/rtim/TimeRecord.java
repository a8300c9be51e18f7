package org.tanfit.rtim;

import java.util.Arrays;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.stream.IntStream;
import org.tanfit.input.InputException;
import org.tanfit.input.shared.Words;
import org.tanfit.rtim.steadystate.SampledSignals;

/** Samples of a system's inputs and outputs at common times, which may be uneven and in any order. Immutable. */
public final class TimeRecord {
    private final double[] t;
    private final double[][] u;
    private final double[][] y;

    private final String name;

    private TimeRecord(double[] t, double[][] u, double[][] y, String name) {
        this.t = t;
        this.u = u;
        this.y = y;
        this.name = name;
    }

    /**
     * The record with these times in seconds, and one array as long as {@code t} for each input and each output.
     *
     * @throws InputException if there is no sample, input or output, the lengths differ, or a number is not finite
     */
    public static TimeRecord of(double[] t, double[][] u, double[][] y) {
        if (t.length == 0) {
            throw new InputException("the record has no samples; add some");
        }
        return new TimeRecord(copy("t", t, t.length), copy("input", u, t.length), copy("output", y, t.length), "");
    }

    private static double[][] copy(String kind, double[][] channels, int length) {
        if (channels.length == 0) {
            throw new InputException("the record has no " + kind + "; give at least one");
        }
        double[][] copy = new double[channels.length][];
        Arrays.setAll(copy, i -> copy(kind + " " + (i + 1), channels[i], length));
        return copy;
    }

    private static double[] copy(String label, double[] samples, int length) {
        if (samples.length != length) {
            throw new InputException(
                    label + " has " + samples.length + " samples; give it one for each of the " + length + " times");
        }
        double[] copy = samples.clone();
        for (int k = 0; k < length; k++) {
            if (!Double.isFinite(copy[k])) {
                throw new InputException("sample " + (k + 1) + " of " + label + " is not finite; correct or remove it");
            }
        }
        return copy;
    }

    /** This record with the name that messages about it start with. */
    public TimeRecord named(String text) {
        return new TimeRecord(t, u, y, text);
    }

    /**
     * This record in the order of time, without the given number of seconds after its earliest sample.
     *
     * @throws InputException if that is negative, or leaves nothing
     */
    public TimeRecord skip(double seconds) {
        if (!(seconds >= 0)) {
            throw new InputException(name, "the time to skip is " + seconds + " s; use 0 or more");
        }
        boolean sorted = IntStream.range(1, t.length).allMatch(k -> t[k - 1] <= t[k]);
        if (sorted && seconds == 0) {
            return this;
        }
        DoubleSummaryStatistics range = Arrays.stream(t).summaryStatistics();
        // A sample exactly at the cut stays, however the times were rounded: four ulps cover the few operations.
        double cut = seconds - 4 * Math.ulp(Math.abs(range.getMin()) + seconds);
        IntStream late = IntStream.range(0, t.length).filter(k -> t[k] - range.getMin() >= cut);
        int[] rows = sorted
                ? late.toArray()
                : late.boxed()
                        .sorted(Comparator.comparingDouble(k -> t[k]))
                        .mapToInt(k -> k)
                        .toArray();
        if (rows.length == 0) {
            throw new InputException(
                    name,
                    "skipping " + Words.number(seconds) + " s leaves nothing of a record of "
                            + Words.number(range.getMax() - range.getMin()) + " s; skip less");
        }
        return new TimeRecord(select(t, rows), select(u, rows), select(y, rows), name);
    }

    private static double[][] select(double[][] channels, int[] rows) {
        return Arrays.stream(channels).map(channel -> select(channel, rows)).toArray(double[][]::new);
    }

    private static double[] select(double[] samples, int[] rows) {
        return Arrays.stream(rows).mapToDouble(k -> samples[k]).toArray();
    }

    /** The arrays themselves, not copies. */
    SampledSignals signals() {
        return new SampledSignals(t, u, y);
    }

    /** The name, or empty. */
    public String name() {
        return name;
    }

    /** The number of samples. */
    public int size() {
        return t.length;
    }

    /** The number of inputs. */
    public int inputs() {
        return u.length;
    }

    /** The number of outputs. */
    public int outputs() {
        return y.length;
    }

    /** A copy of the times, in seconds. */
    public double[] times() {
        return t.clone();
    }

    /** A copy of the samples of one input, counted from 0. */
    public double[] input(int index) {
        return u[index].clone();
    }

    /** A copy of the samples of one output, counted from 0. */
    public double[] output(int index) {
        return y[index].clone();
    }
}
