package org.tanfit.recovery.residual;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.tanfit.input.InputException;
import org.tanfit.lft.Evaluator;
import org.tanfit.lft.Model;
import org.tanfit.lft.Probe;
import org.tanfit.linalg.Complex;
import org.tanfit.linalg.LinearAlgebra;
import org.tanfit.rtim.Data;
import org.tanfit.rtim.Simulator;
import org.tanfit.rtim.Transient;
import org.tanfit.rtim.simulation.Simulation;

/** The outputs of a transient, which the model predicts by an exact simulation. */
public final class TransientObservation implements Observation {
    /** Enough points of H to tell which of two parts of a model is the faster. */
    private static final int PROBES_PER_CHANNEL = 24;

    private final Data data;

    private final Simulation simulation;
    private final List<Probe> probes = new ArrayList<>();

    /** For each output that was measured, its measured numbers in the order of time. */
    private final List<int[]> byTime = new ArrayList<>();

    private final List<Integer> outputs = new ArrayList<>();
    private final int count;

    /**
     * Prepares the model for the record of these data.
     *
     * @throws InputException if it has no response to that record
     */
    public TransientObservation(Model model, Data data, LinearAlgebra algebra) {
        this.data = data;
        Transient record = data.transientRecord().orElseThrow();
        simulation = Simulation.of(model, record, algebra);
        int[] order = record.rowsByTime();
        int first = 0;
        for (int o = 0; o < record.outputs(); o++) {
            int[] rows = record.measuredRows(o);
            if (rows.length > 0) {
                outputs.add(o);
                byTime.add(numbersByTime(order, rows, first));
                addProbes(o, model.inputs());
            }
            first += rows.length;
        }
        count = first;
        if (linearUnknowns() > 0
                && data.covariance().filter(c -> c.count() > count).isPresent()) {
            throw new InputException(
                    "a free start or an offset cannot be estimated under a covariance with correlations;"
                            + " give standard deviations, or make them parameters in initial_state and output_offset");
        }
        if (linearUnknowns() >= count) {
            throw new InputException(
                    "the record has " + count + " measured numbers, and its free start and offsets take "
                            + linearUnknowns() + "; measure more, or state the start");
        }
    }

    /** For an output that is measured in these rows, and whose numbers begin at {@code first}. */
    private static int[] numbersByTime(int[] order, int[] rows, int first) {
        int[] rankOfRow = new int[order.length]; // From 1, as 0 stands for none.
        for (int k = 0; k < rows.length; k++) {
            rankOfRow[rows[k]] = k + 1;
        }
        int[] numbers = new int[rows.length];
        int count = 0;
        for (int row : order) {
            if (rankOfRow[row] > 0) {
                numbers[count++] = first + rankOfRow[row] - 1;
            }
        }
        return numbers;
    }

    /** From the record's span to its shortest interval, and off the axis, where an undamped pole may lie. */
    private void addProbes(int output, int inputs) {
        double slowest = 1 / simulation.span();
        double ratio = Math.PI * simulation.span() / simulation.shortestInterval();
        for (int j = 0; j < inputs; j++) {
            for (int k = 0; k < PROBES_PER_CHANNEL; k++) {
                double omega = slowest * Math.pow(ratio, k / (PROBES_PER_CHANNEL - 1.0));
                probes.add(new Probe(new Complex(slowest, omega), 0, output, j));
            }
        }
    }

    @Override
    public Data data() {
        return data;
    }

    @Override
    public Evaluator predictor() {
        double[] deviations = new double[count];
        Arrays.fill(deviations, 1);
        return predictor(deviations);
    }

    @Override
    public Evaluator predictor(double[] deviations) {
        return simulation.workspace(deviations);
    }

    @Override
    public int linearUnknowns() {
        return simulation.linearUnknowns();
    }

    /** A step of one kelvin at 300 K is missed by its share of that kelvin. */
    @Override
    public double[] signal() {
        double[] signal = data.values();
        for (int[] numbers : simulation.hasBaseline() ? byTime : List.<int[]>of()) {
            var values = Arrays.stream(numbers).mapToDouble(k -> signal[k]).summaryStatistics();
            if (values.getMin() < values.getMax()) {
                Arrays.stream(numbers).forEach(k -> signal[k] -= values.getAverage());
            }
        }
        return signal;
    }

    @Override
    public int[] informative() {
        int[] all = new int[count];
        Arrays.setAll(all, k -> k);
        return all;
    }

    @Override
    public int sample(int number) {
        return number;
    }

    @Override
    public List<Probe> probes() {
        return List.copyOf(probes);
    }

    @Override
    public List<Curve> curves(int set, double[] deviations) {
        return List.of();
    }

    @Override
    public List<Series> series(double[] theta, double[] deviations) {
        double[] fitted = new double[count];
        predictor(deviations).evaluate(theta, fitted, null);
        double[] measured = data.values();
        return byTime.stream()
                .map(numbers -> new Series(
                        1,
                        Arrays.stream(numbers)
                                .filter(k -> Double.isFinite(deviations[k]))
                                .mapToDouble(k -> (fitted[k] - measured[k]) / deviations[k])
                                .toArray()))
                .toList();
    }

    @Override
    public List<Track> tracks() {
        return IntStream.range(0, byTime.size())
                .mapToObj(k -> new Track("output " + (outputs.get(k) + 1), 0, 1, byTime.get(k), false))
                .toList();
    }

    @Override
    public Simulator simulator() {
        throw refusal(data, "this method");
    }

    private static InputException refusal(Data data, String method) {
        return new InputException(
                data.name(),
                "these data are a transient, and " + method
                        + " needs values of the frequency response; use the solver 'search' or 'local'");
    }

    /** Throws an {@link InputException} that names the solver, if one of the blocks is a transient. */
    public static void refuse(Blocks blocks, String solver) {
        for (ResidualBlock block : blocks.list()) {
            if (block.data().transientRecord().isPresent()) {
                throw refusal(block.data(), "the solver '" + solver + "'");
            }
        }
    }
}
