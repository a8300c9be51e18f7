package org.tanfit.rtim;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.tanfit.input.InputException;
import org.tanfit.linalg.LinearAlgebra;
import org.tanfit.linalg.Matrix;
import org.tanfit.linalg.SparseMatrix;
import org.tanfit.rtim.steadystate.RtimEstimate;

/**
 * An RTIM estimated from a record in steady state, where {@code u(t) = Pi xi(t)} and {@code y(t) = Gamma xi(t)}, each
 * with an offset and noise. The covariance is that of Gamma given the estimated Pi, so it holds the noise of the
 * measured inputs too. Immutable.
 */
public final class RecordEstimate {
    private final Rtim rtim;
    private final Matrix gamma;
    private final @Nullable SparseMatrix covariance;
    private final List<String> warnings;
    private final String name;

    private RecordEstimate(RtimEstimate estimate, String name) {
        rtim = Rtim.of(estimate.xi(), estimate.pi());
        gamma = estimate.gamma();
        covariance = estimate.covariance();
        warnings = estimate.warnings().stream()
                .map(text -> name.isEmpty() ? text : name + ": " + text)
                .toList();
        this.name = name;
    }

    /**
     * Estimates the RTIM.
     *
     * @throws InputException if the record is too short, the input shows nothing, or tones alias onto each other
     */
    public static RecordEstimate of(TimeRecord record, Excitation excitation, LinearAlgebra algebra) {
        try {
            return new RecordEstimate(excitation.estimate(record.skip(0).signals(), algebra), record.name());
        } catch (InputException e) {
            throw e.at(record.name());
        }
    }

    /** Xi and the estimated Pi. Time counts from the first sample that was used. */
    public Rtim rtim() {
        return rtim;
    }

    /** The estimated Gamma: outputs by the size of Xi. */
    public Matrix gamma() {
        return gamma;
    }

    /** The data to fit, with their covariance if the record shows its noise. */
    public Data data() {
        Data data = rtim.measured(gamma).named(name);
        return covariance == null ? data : data.withCovariance(covariance);
    }

    /** The data to fit, with this noise model in place of the estimated covariance. */
    public Data data(NoiseModel noise) {
        return rtim.measured(gamma).named(name).withNoise(noise);
    }

    /** What casts doubt on the estimate, such as a transient, each with its cure. */
    public List<String> warnings() {
        return warnings;
    }
}
