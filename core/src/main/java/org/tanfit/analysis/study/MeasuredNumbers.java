package org.tanfit.analysis.study;

import java.util.Arrays;
import java.util.Optional;
import java.util.random.RandomGenerator;
import org.tanfit.analysis.Perturbation;
import org.tanfit.recovery.Problem;
import org.tanfit.rtim.Data;
import org.tanfit.rtim.NoiseModel;
import org.tanfit.rtim.Readout;

/**
 * The numbers that a study adds its noise to.
 *
 * @param readout how they form samples; empty for a transient, where each is a sample
 */
public record MeasuredNumbers(int size, Optional<Readout> readout) {
    /** Those of a problem with one data set. */
    public static MeasuredNumbers of(Problem exact) {
        Data data = exact.data().get(0);
        return new MeasuredNumbers(
                data.values().length,
                data.transientRecord().isPresent()
                        ? Optional.empty()
                        : Optional.of(Readout.of(
                                data.experiment(),
                                exact.model().outputs(),
                                exact.model().inputs())));
    }

    double[] perturbed(double[] exact, Perturbation noise, RandomGenerator random) {
        return readout.isPresent()
                ? noise.apply(exact, readout.get(), random)
                : Arrays.stream(exact)
                        .map(y -> y
                                + noise.level() * (noise.kind() == NoiseModel.ABSOLUTE ? 1 : y) * random.nextGaussian())
                        .toArray();
    }
}
