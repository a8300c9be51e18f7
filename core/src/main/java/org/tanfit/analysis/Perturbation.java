package org.tanfit.analysis;

import java.util.Arrays;
import java.util.random.RandomGenerator;
import org.tanfit.input.InputException;
import org.tanfit.rtim.NoiseModel;
import org.tanfit.rtim.Readout;

/** Gaussian noise of one kind and level, to be added to simulated data. Immutable. */
public final class Perturbation {
    private final NoiseModel kind;
    private final double level;

    private Perturbation(NoiseModel kind, double level) {
        this.kind = kind;
        this.level = level;
    }

    /**
     * Noise whose standard deviation, for each real number, is {@code level} (absolute), {@code level} times the
     * magnitude of its complex sample (relative), or {@code level} times the number itself (entrywise).
     *
     * @throws InputException if the level is negative or not finite
     */
    public static Perturbation of(NoiseModel kind, double level) {
        if (!(level >= 0 && Double.isFinite(level))) {
            throw new InputException("the noise level is " + level + "; give a standard deviation of 0 or more");
        }
        return new Perturbation(kind, level);
    }

    /** How the noise is spread over the numbers. */
    public NoiseModel kind() {
        return kind;
    }

    /** Its level. */
    public double level() {
        return level;
    }

    /** A noisy copy of real samples, such as a transient's output. For those, relative and entrywise noise are the same. */
    public double[] apply(double[] exact, RandomGenerator random) {
        return Arrays.stream(exact)
                .map(y -> y + level * (kind == NoiseModel.ABSOLUTE ? 1 : y) * random.nextGaussian())
                .toArray();
    }

    /** A noisy copy of an experiment's exact numbers. One that is zero for every real system stays zero, and a magnitude stays positive. */
    public double[] apply(double[] exact, Readout readout, RandomGenerator random) {
        double[] magnitudes = new double[exact.length];
        for (int i = 0; i < exact.length; i++) {
            magnitudes[readout.sample(i)] = Math.hypot(magnitudes[readout.sample(i)], exact[i]);
        }
        double[] noisy = exact.clone();
        for (int i : readout.informative()) {
            double scale = switch (kind) {
                case ABSOLUTE -> 1;
                case RELATIVE -> magnitudes[readout.sample(i)];
                case ENTRYWISE -> exact[i];
            };
            noisy[i] += level * scale * random.nextGaussian();
            noisy[i] = readout.hasPhase() ? noisy[i] : Math.abs(noisy[i]);
        }
        return noisy;
    }
}
