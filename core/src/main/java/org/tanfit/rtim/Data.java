package org.tanfit.rtim;

import java.util.Arrays;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.tanfit.input.InputException;
import org.tanfit.linalg.SparseMatrix;

/** An experiment with its measured values and what is known of their noise. Immutable. */
public final class Data {
    private final Experiment experiment;
    private final double[] values;
    private final @Nullable SparseMatrix covariance;
    private final NoiseModel noise;
    private final String name;

    private Data(
            Experiment experiment, double[] values, @Nullable SparseMatrix covariance, NoiseModel noise, String name) {
        this.experiment = experiment;
        this.values = values;
        this.covariance = covariance;
        this.noise = noise;
        this.name = name;
    }

    /**
     * Values in the order that the experiment's kind states. The noise is relative for a frequency response, and
     * otherwise absolute.
     *
     * @throws InputException if there are none, or one is not finite
     */
    public static Data of(Experiment experiment, double[] values) {
        if (values.length == 0) {
            throw new InputException("there are no measured values; add some");
        }
        for (int i = 0; i < values.length; i++) {
            if (!Double.isFinite(values[i])) {
                throw new InputException("measured number " + (i + 1) + " is not finite; correct or remove it");
            }
        }
        NoiseModel noise = experiment instanceof FrequencyResponse ? NoiseModel.RELATIVE : NoiseModel.ABSOLUTE;
        return new Data(experiment, values.clone(), null, noise, "");
    }

    /** These data with the name that messages about them start with. */
    public Data named(String text) {
        return new Data(experiment, values, covariance, noise, text);
    }

    /** These data with a noise model. A known covariance still takes precedence. */
    public Data withNoise(NoiseModel model) {
        return new Data(experiment, values, covariance, model, name);
    }

    /**
     * These data with the known standard deviation of each real number.
     *
     * @throws InputException if one is not above zero
     */
    public Data withStd(double[] std) {
        var diagonal = SparseMatrix.builder(std.length, std.length);
        for (int i = 0; i < std.length; i++) {
            if (!(std[i] > 0 && Double.isFinite(std[i]))) {
                throw new InputException(name, "a standard deviation is " + std[i] + "; give a number above 0");
            }
            diagonal.add(i, i, std[i] * std[i]);
        }
        return withCovariance(diagonal.build());
    }

    /**
     * These data with the known covariance of their values.
     *
     * @throws InputException if its size does not fit
     */
    public Data withCovariance(SparseMatrix matrix) {
        if (matrix.rows() != values.length || matrix.columns() != values.length) {
            throw new InputException(
                    name,
                    "the covariance is " + matrix.rows() + " x " + matrix.columns()
                            + "; give it a row and a column for each of the " + values.length + " measured numbers");
        }
        return new Data(experiment, values, matrix, noise, name);
    }

    /**
     * The part of these data whose frequencies, the sizes of the points' imaginary parts, lie in a band.
     *
     * @throws InputException if that is nothing, or the band cuts through a block of {@code xi}
     */
    public Data inBand(double lowHertz, double highHertz) {
        try {
            BandSelection band =
                    BandSelection.of(experiment, values.length, 2 * Math.PI * lowHertz, 2 * Math.PI * highHertz);
            int[] kept = band.kept();
            double[] part = Arrays.stream(kept).mapToDouble(i -> values[i]).toArray();
            return new Data(
                    band.experiment(), part, covariance == null ? null : covariance.select(kept, kept), noise, name);
        } catch (InputException e) {
            throw e.at(name);
        }
    }

    /** What was measured. */
    public Experiment experiment() {
        return experiment;
    }

    /** A copy of the measured values. */
    public double[] values() {
        return values.clone();
    }

    /** The covariance of the values, if it is known. */
    public Optional<SparseMatrix> covariance() {
        return Optional.ofNullable(covariance);
    }

    /** The noise model that holds when no covariance is known. */
    public NoiseModel noise() {
        return noise;
    }

    /** The name, or empty. */
    public String name() {
        return name;
    }
}
