package org.tanfit.rtim.simulation;

import java.util.Arrays;

/**
 * The instants, or nodes, at which the input breaks or an output is read. At each the system is advanced by a step,
 * takes the new input and dose, and is read. Node 0 only holds the input before the start.
 *
 * <p>Steps that differ by the rounding of the times are made equal, so that an even record has one length of step. The
 * simulated time never strays from the given one by more than that rounding.
 */
final class Timeline {
    /** Nodes are worked on in blocks of this length, which fit the processor's first cache. */
    static final int BLOCK = 256;

    /** A step is looked for among so many of the latest lengths; a delay and rounding together make only a few. */
    private static final int RECENT_LENGTHS = 8;

    /** The units in the last place that reading a time and subtracting the start may cost. */
    private static final int ROUNDING_ULPS = 2;

    private final Stimulus stimulus;

    /** The record's row that is read at each node, or -1. */
    final int[] rows;

    /** For each input, its value and slope from each node on, and its dose there. */
    final double[][] values;

    final double[][] slopes;
    final double[][] doses;

    /** Each block lists its different steps from its first index on, and a node has the index of the one before it. */
    final double[] lengths;

    final int[] lengthOf;
    final int[] lengthCounts;

    /** For each block whose nodes read one row after another, the first of them; else -1. */
    final int[] firstRowOfRun;

    /** The step of the rows, if they are even. */
    private final double evenStep;

    /** For each input, whether it has neither slopes nor doses. */
    final boolean[] held;

    int size;
    private double delay = Double.NaN;
    private double now;
    private double drift;

    /** Room for the nodes of this stimulus, with any delay or with none. */
    Timeline(Stimulus stimulus, boolean delayed) {
        this.stimulus = stimulus;
        int capacity = 1 + stimulus.rows.length + (delayed || !stimulus.recorded ? stimulus.times.length : 0);
        int inputs = stimulus.values.length;
        rows = new int[capacity];
        held = new boolean[inputs];
        for (int j = 0; j < inputs; j++) {
            held[j] = !stimulus.sloped && !stimulus.hasDoses(j);
        }
        values = new double[inputs][capacity];
        slopes = new double[inputs][capacity];
        doses = new double[inputs][capacity];
        lengths = new double[capacity];
        lengthOf = new int[capacity];
        lengthCounts = new int[capacity / BLOCK + 1];
        firstRowOfRun = new int[lengthCounts.length];
        evenStep = (stimulus.span() - stimulus.rowTimes[0]) / Math.max(1, stimulus.rows.length - 1);
    }

    /** Lays out the nodes for an input that is this late. It changes nothing if they are laid out so already. */
    Timeline delayedBy(double seconds) {
        if (seconds == delay) {
            return this;
        }
        delay = seconds;
        size = 0;
        now = 0;
        drift = 0;
        Arrays.fill(lengthCounts, 0);
        add(0, -1, -1, false);
        boolean together = stimulus.recorded && delay == 0;
        int next = 0;
        int last = -1;
        for (int k = 0; k < stimulus.rows.length; k++) {
            double time = stimulus.rowTimes[k];
            if (together) {
                add(time, stimulus.rows[k], k, true);
                continue;
            }
            // A break that falls on a row, to rounding, comes first.
            double limit = time + 2 * ROUNDING_ULPS * Math.ulp(time);
            for (; time >= 0 && next < stimulus.times.length && stimulus.times[next] + delay <= limit; next++) {
                if (stimulus.acts(next)) {
                    last = next;
                    add(Math.min(time, stimulus.times[last] + delay), -1, last, true);
                }
            }
            add(Math.max(0, time), stimulus.rows[k], last, false);
        }
        return this;
    }

    /** Adds a node at, or after, a break of the input; -1 is before the first. */
    private void add(double time, int row, int breakIndex, boolean atBreak) {
        for (int j = 0; j < values.length; j++) {
            double slope = breakIndex < 0 ? 0 : stimulus.slopes[j][breakIndex];
            slopes[j][size] = slope;
            doses[j][size] = atBreak ? stimulus.doses[j][breakIndex] : 0;
            values[j][size] = breakIndex < 0
                    ? stimulus.earlier[j]
                    : stimulus.values[j][breakIndex]
                            + (atBreak ? 0 : slope * (time - stimulus.times[breakIndex] - delay));
        }
        rows[size] = row;
        if (size % BLOCK == 0 || row != rows[size - 1] + 1) {
            firstRowOfRun[size / BLOCK] = size % BLOCK == 0 ? row : -1;
        }
        lengthOf[size] = lengthIndex(time - now, ROUNDING_ULPS * Math.ulp(time));
        now = time;
        size++;
    }

    private int lengthIndex(double step, double tolerance) {
        int block = size / BLOCK;
        int end = block * BLOCK + lengthCounts[block];
        for (int k = end - 1; k >= Math.max(block * BLOCK, end - RECENT_LENGTHS); k--) {
            double error = drift + (lengths[k] - step);
            if (step == 0 ? lengths[k] == 0 : Math.abs(error) <= tolerance) {
                drift = error;
                return k;
            }
        }
        lengths[end] = step == 0
                ? 0
                : evenStep > 0 && Math.abs(drift + (evenStep - step)) <= tolerance
                        ? evenStep
                        : Math.max(0, step - drift);
        drift += lengths[end] - step;
        lengthCounts[block]++;
        return end;
    }
}
