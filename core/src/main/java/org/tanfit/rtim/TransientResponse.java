package org.tanfit.rtim;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.tanfit.input.InputException;
import org.tanfit.lft.Model;
import org.tanfit.linalg.LinearAlgebra;
import org.tanfit.linalg.Matrix;
import org.tanfit.rtim.simulation.Simulation;

/**
 * The outputs of a model in every row of a transient. A free start and offsets are estimated from the record's own
 * outputs. Immutable.
 */
public final class TransientResponse {
    private final Transient record;
    private final double[] values;
    private final double[] offsets;

    private TransientResponse(
            Model model, Transient record, double[] deviations, double[] theta, LinearAlgebra algebra) {
        this.record = record;
        if (theta.length != model.parameters().size()) {
            throw new InputException("there are " + theta.length + " values; give one for each of the "
                    + model.parameters().size() + " parameters");
        }
        try {
            if (deviations.length == 0 && (record.hasOffset() || record.start() == Transient.Start.FREE)) {
                throw new InputException(
                        "a free start and an offset are estimated from measured outputs, and the record"
                                + " has none; add them, or give the model an initial_state or an output_offset");
            }
            Simulation.Workspace workspace =
                    Simulation.ofEveryRow(model, record, theta, algebra).workspace(deviations);
            values = new double[workspace.size()];
            if (!workspace.evaluate(theta, values, null)) {
                throw new InputException("the response overflows, or is not defined, at these parameters; check whether"
                        + " the model is stable, or shorten the record");
            }
            offsets = IntStream.range(0, model.outputs())
                    .mapToDouble(workspace::offset)
                    .toArray();
        } catch (InputException e) {
            throw e.at(record.name());
        }
    }

    /**
     * Simulates a record. If anything is to be estimated, all measured numbers weigh the same.
     *
     * @throws InputException if the model has no such response
     */
    public static TransientResponse of(Model model, Transient record, double[] theta, LinearAlgebra algebra) {
        double[] deviations = new double
                [IntStream.range(0, record.outputs())
                        .map(o -> record.measuredRows(o).length)
                        .sum()];
        Arrays.fill(deviations, 1);
        return new TransientResponse(model, record, deviations, theta, algebra);
    }

    /**
     * Simulates data as a fit does, with the standard deviation of each measured number.
     *
     * @throws InputException if they are no transient, or the model has no such response
     */
    public static TransientResponse of(
            Model model, Data data, double[] deviations, double[] theta, LinearAlgebra algebra) {
        Transient record = data.transientRecord()
                .orElseThrow(() -> new InputException(data.name(), "these data are no transient; use a Simulator"));
        if (deviations.length != data.values().length) {
            throw new InputException(
                    data.name(), "there are " + deviations.length + " deviations; give one for each measured number");
        }
        return new TransientResponse(model, record, deviations, theta, algebra);
    }

    /** One output, counted from 0, in the order of the record's rows. */
    public double[] output(int index) {
        return Arrays.copyOfRange(values, index * record.size(), (index + 1) * record.size());
    }

    /** The offset that was estimated for an output, beyond the model's own; 0 unless the record asks for one. */
    public double offset(int index) {
        return offsets[index];
    }

    /** {@code 100 (1 - |y - model| / |y - mean(y)|)} over an output's measured rows; NaN if they do not vary. */
    public double fitPercent(int index) {
        if (record.outputs() == 0) {
            return Double.NaN;
        }
        int[] rows = record.measuredRows(index);
        double[] measured = record.output(index);
        double[] simulated = output(index);
        double mean =
                Arrays.stream(rows).mapToDouble(k -> measured[k]).average().orElse(0);
        double spread =
                Matrix.of(rows.length, 1, (k, j) -> measured[rows[k]] - mean).norm();
        double miss = Matrix.of(rows.length, 1, (k, j) -> measured[rows[k]] - simulated[rows[k]])
                .norm();
        return spread > 0 ? 100 * (1 - miss / spread) : Double.NaN;
    }
}
