package org.tanfit.rtim;

import java.util.Arrays;
import java.util.Comparator;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.tanfit.input.InputException;
import org.tanfit.input.shared.Words;

/**
 * A record in time that need not be steady: a step, a pulse, doses, a decay, or the response to any measured input.
 * Rows at one time act in their order, and a row's outputs are measured after its input and dose have been applied.
 * Immutable.
 *
 * <pre>{@code
 * Data data = Data.of(Transient.at(t).withInputs(u).withOutputs(y));
 * }</pre>
 */
public final class Transient {
    /** The input between two rows. */
    public enum Hold {
        /** It keeps the earlier row's value. */
        ZERO,
        /** It follows a straight line. */
        LINEAR
    }

    /** The state at the start. */
    public enum Start {
        /** The model's initial state, or else zero. */
        REST,
        /** The equilibrium with the first input. */
        STEADY,
        /** Estimated from this record's outputs. */
        FREE
    }

    /** What drives the system. All but the first act at t = 0; until then the system is held in its initial state. */
    public enum Drive {
        /** The record's inputs and doses, from its first row on. */
        RECORDED,
        /** A step of the model's only input. */
        STEP,
        /** An impulse on the model's only input. */
        IMPULSE,
        /** Nothing. */
        NONE
    }

    /** Changed only before the record that holds it is made. */
    private static final class Parts {
        double[] times = {};
        double[][] inputs = {};
        double[][] doses = {};
        double[][] outputs = {};
        Drive drive = Drive.RECORDED;
        double amplitude;

        @Nullable
        Hold hold;

        Start start = Start.REST;
        boolean offset;
        String name = "";
    }

    private final Parts parts;

    private Transient(Parts parts) {
        this.parts = parts;
    }

    private Transient with(Consumer<Parts> change) {
        Parts copy = new Parts();
        copy.times = parts.times;
        copy.inputs = parts.inputs;
        copy.doses = parts.doses;
        copy.outputs = parts.outputs;
        copy.drive = parts.drive;
        copy.amplitude = parts.amplitude;
        copy.hold = parts.hold;
        copy.start = parts.start;
        copy.offset = parts.offset;
        copy.name = parts.name;
        change.accept(copy);
        return new Transient(copy);
    }

    /**
     * A record with rows at these times, in seconds. They may be uneven or repeated.
     *
     * @throws InputException if there is none, or one is not finite
     */
    public static Transient at(double... times) {
        if (times.length == 0) {
            throw new InputException("the record has no samples; add some");
        }
        for (int k = 0; k < times.length; k++) {
            if (!Double.isFinite(times[k])) {
                throw new InputException("sample " + (k + 1) + " has no finite time; correct or remove it");
            }
        }
        Parts parts = new Parts();
        parts.times = times.clone();
        return new Transient(parts);
    }

    /**
     * This record with a value in each row for each input.
     *
     * @throws InputException if one is missing or infinite, or times run backwards across a change of an input
     */
    public Transient withInputs(double[]... inputs) {
        double[][] copy = columns("input", inputs);
        for (int j = 0; j < copy.length; j++) {
            for (int k = 0; k < size(); k++) {
                if (Double.isNaN(copy[j][k])) {
                    throw new InputException(
                            name(),
                            "input " + (j + 1) + " has no value " + place(k)
                                    + "; fill it in, as only an output may be left empty");
                }
            }
        }
        return recorded(copy, parts.doses);
    }

    /**
     * This record with the size of an impulse in each row for each input. NaN is no dose.
     *
     * @throws InputException if one is infinite, or times run backwards across one
     */
    public Transient withDoses(double[]... doses) {
        double[][] copy = columns("dose", doses);
        for (double[] column : copy) {
            Arrays.setAll(column, k -> Double.isNaN(column[k]) ? 0 : column[k]);
        }
        return recorded(parts.inputs, copy);
    }

    private Transient recorded(double[][] inputs, double[][] doses) {
        Transient record = with(next -> {
            next.inputs = inputs;
            next.doses = doses;
            next.drive = Drive.RECORDED;
        });
        record.requireOrder();
        return record;
    }

    /** Rows may stand in any order only where sorting them cannot change what the system was given. */
    private void requireOrder() {
        double latest = Double.NEGATIVE_INFINITY;
        int event = -1;
        for (int k = 0; k < size(); k++) {
            int row = k;
            boolean acts = Arrays.stream(parts.doses).anyMatch(dose -> dose[row] != 0)
                    || (k > 0 && Arrays.stream(parts.inputs).anyMatch(input -> input[row] != input[row - 1]));
            if (acts ? time(k) < latest : event >= 0 && time(k) < time(event)) {
                throw new InputException(
                        name(),
                        "the time runs backwards " + place(k) + ", across a dose or a jump of the input; sort the rows"
                                + " by time, or give each run its own file");
            }
            event = acts ? k : event;
            latest = Math.max(latest, time(k));
        }
    }

    /** This record with a step of this size at t = 0, in place of inputs and doses. */
    public Transient withStep(double size) {
        return driven(Drive.STEP, size);
    }

    /** This record with an impulse of this size at t = 0, in place of inputs and doses. */
    public Transient withImpulse(double size) {
        return driven(Drive.IMPULSE, size);
    }

    /** This record as the motion from an initial state at t = 0, without inputs and doses. */
    public Transient withNoInput() {
        return driven(Drive.NONE, 0);
    }

    private Transient driven(Drive drive, double size) {
        if (!Double.isFinite(size)) {
            throw new InputException(name(), "the size of the input is " + size + "; give a finite number");
        }
        return with(next -> {
            next.inputs = new double[0][];
            next.doses = new double[0][];
            next.drive = drive;
            next.amplitude = size;
        });
    }

    /**
     * This record with a value in each row for each output. NaN is not measured.
     *
     * @throws InputException if one is infinite
     */
    public Transient withOutputs(double[]... outputs) {
        double[][] copy = columns("output", outputs);
        return with(next -> next.outputs = copy);
    }

    private double[][] columns(String kind, double[][] given) {
        double[][] copy = new double[given.length][];
        for (int j = 0; j < given.length; j++) {
            copy[j] = given[j].clone();
            if (copy[j].length != size()) {
                throw new InputException(
                        name(),
                        kind + " " + (j + 1) + " has " + copy[j].length + " samples; give it one for each of the "
                                + size() + " times");
            }
            for (int k = 0; k < size(); k++) {
                if (Double.isInfinite(copy[j][k])) {
                    throw new InputException(
                            name(), kind + " " + (j + 1) + " is infinite " + place(k) + "; correct or remove it");
                }
            }
        }
        return copy;
    }

    private String place(int row) {
        return "at sample " + (row + 1) + " (t = " + Words.number(time(row)) + ")";
    }

    /** This record with a chosen hold. */
    public Transient withHold(Hold hold) {
        return with(next -> next.hold = hold);
    }

    /** This record with another start. */
    public Transient withStart(Start start) {
        return with(next -> next.start = start);
    }

    /** This record with, or without, an estimated constant in each output. */
    public Transient withOffset(boolean estimated) {
        return with(next -> next.offset = estimated);
    }

    /** This record with the name that messages about it start with. */
    public Transient named(String text) {
        return with(next -> next.name = text);
    }

    /**
     * This record with no output measured in the given number of seconds after its earliest row. The inputs of those
     * rows still act.
     *
     * @throws InputException if that is negative, or leaves nothing
     */
    public Transient skip(double seconds) {
        if (!(seconds >= 0)) {
            throw new InputException(name(), "the time to skip is " + seconds + " s; use 0 or more");
        }
        var range = Arrays.stream(parts.times).summaryStatistics();
        // A sample exactly at the cut stays, however the times were rounded: four ulps cover the few operations.
        double cut = seconds - 4 * Math.ulp(Math.abs(range.getMin()) + seconds);
        if (range.getMax() - range.getMin() < cut) {
            throw new InputException(
                    name(),
                    "skipping " + Words.number(seconds) + " s leaves nothing of a record of "
                            + Words.number(range.getMax() - range.getMin()) + " s; skip less");
        }
        return withOutputs(Arrays.stream(parts.outputs)
                .map(output -> IntStream.range(0, size())
                        .mapToDouble(k -> time(k) - range.getMin() < cut ? Double.NaN : output[k])
                        .toArray())
                .toArray(double[][]::new));
    }

    /** The name, or empty. */
    public String name() {
        return parts.name;
    }

    /** The number of rows. */
    public int size() {
        return parts.times.length;
    }

    /** The number of inputs that have a column of values or of doses. */
    public int inputs() {
        return Math.max(parts.inputs.length, parts.doses.length);
    }

    /** The number of outputs; 0 if it is only to be simulated. */
    public int outputs() {
        return parts.outputs.length;
    }

    /** The time of one row, counted from 0. */
    public double time(int row) {
        return parts.times[row];
    }

    /** A copy of the times. */
    public double[] times() {
        return parts.times.clone();
    }

    /** A copy of one input's values; zeros if it has only doses. */
    public double[] input(int index) {
        return index < parts.inputs.length ? parts.inputs[index].clone() : new double[size()];
    }

    /** A copy of one input's doses; zeros if it has none. */
    public double[] doses(int index) {
        return index < parts.doses.length ? parts.doses[index].clone() : new double[size()];
    }

    /** A copy of one output, with NaN where it was not measured. */
    public double[] output(int index) {
        return parts.outputs[index].clone();
    }

    /** The rows in which one output was measured, in their order. */
    public int[] measuredRows(int output) {
        double[] values = parts.outputs[output];
        int[] rows = new int[values.length];
        int count = 0;
        for (int k = 0; k < values.length; k++) {
            if (!Double.isNaN(values[k])) {
                rows[count++] = k;
            }
        }
        return count == rows.length ? rows : Arrays.copyOf(rows, count);
    }

    /** All rows in the order in which they act: by time, and at one time as they were given. */
    public int[] rowsByTime() {
        int[] rows = new int[size()];
        boolean sorted = true;
        for (int k = 1; k < rows.length; k++) {
            rows[k] = k;
            sorted &= time(k - 1) <= time(k);
        }
        return sorted
                ? rows
                : Arrays.stream(rows)
                        .boxed()
                        .sorted(Comparator.comparingDouble(k -> time(k) + 0.0))
                        .mapToInt(k -> k)
                        .toArray();
    }

    /** What drives the system. */
    public Drive drive() {
        return parts.drive;
    }

    /** The size of the step or the impulse at t = 0. */
    public double amplitude() {
        return parts.drive == Drive.RECORDED ? 0 : parts.amplitude;
    }

    /** The chosen hold; or else zero if each input mostly keeps its value from row to row, and linear if not. */
    public Hold hold() {
        if (parts.hold != null) {
            return parts.hold;
        }
        for (double[] input : parts.inputs) {
            long changes = IntStream.range(1, size())
                    .filter(k -> input[k] != input[k - 1] && time(k) != time(k - 1))
                    .count();
            // Half the rows of a random binary input change, and it is still held.
            if (2 * changes > size() - 1
                    && Arrays.stream(input).distinct().limit(3).count() > 2) {
                return Hold.LINEAR;
            }
        }
        return Hold.ZERO;
    }

    /** Whether the hold was chosen by {@link #withHold}. */
    public boolean isHoldChosen() {
        return parts.hold != null;
    }

    /** The state at the start. */
    public Start start() {
        return parts.start;
    }

    /** Whether a constant is estimated for each output. */
    public boolean hasOffset() {
        return parts.offset;
    }
}
