package org.tanfit.rtim;

import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.tanfit.input.InputException;
import org.tanfit.linalg.SparseMatrix;

/** An experiment or a transient, with its measured values and what is known of their noise. Immutable. */
public final class Data {
    /** An {@link Experiment} or a {@link Transient}. */
    private final Object source;

    private final double[] values;
    private final @Nullable SparseMatrix covariance;
    private final @Nullable NoiseModel chosenNoise;
    private final boolean robust;
    private final String name;
    private final int @Nullable [] rows;

    private Data(
            Object source,
            double[] values,
            @Nullable SparseMatrix covariance,
            @Nullable NoiseModel chosenNoise,
            boolean robust,
            String name,
            int @Nullable [] rows) {
        this.source = source;
        this.values = values;
        this.covariance = covariance;
        this.chosenNoise = chosenNoise;
        this.robust = robust;
        this.name = name;
        this.rows = rows;
    }

    /**
     * Values in the order that the experiment's kind states. A fit starts from relative noise for a frequency
     * response and otherwise from absolute noise, and tests that against its residuals.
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
        return new Data(experiment, values.clone(), null, null, false, "", null);
    }

    /**
     * The measured outputs of a transient, with its name: those of one output after another, in the order of the rows.
     *
     * @throws InputException if there are none
     */
    public static Data of(Transient record) {
        int[][] rows = IntStream.range(0, record.outputs())
                .mapToObj(record::measuredRows)
                .toArray(int[][]::new);
        double[] values = IntStream.range(0, rows.length)
                .boxed()
                .flatMapToDouble(i -> {
                    double[] output = record.output(i);
                    return Arrays.stream(rows[i]).mapToDouble(k -> output[k]);
                })
                .toArray();
        if (values.length == 0) {
            throw new InputException(record.name(), "the record has no measured output; add one");
        }
        int[] labels =
                Arrays.stream(rows).flatMapToInt(Arrays::stream).map(k -> k + 1).toArray();
        return new Data(record, values, null, null, false, record.name(), labels);
    }

    /**
     * These data, with their name, rows and noise, from a changed record: one with another hold or start, say.
     *
     * @throws InputException if it has another count of measured numbers
     */
    public Data withTransient(Transient record) {
        double[] others = of(record).values;
        if (others.length != values.length) {
            throw new InputException(
                    name, "the record has " + others.length + " measured numbers; give one with " + values.length);
        }
        return new Data(record, others, covariance, chosenNoise, robust, name, rows);
    }

    /** These data with the name that messages about them start with. */
    public Data named(String text) {
        return new Data(source, values, covariance, chosenNoise, robust, text, rows);
    }

    /** These data with exactly this noise model, and its textbook errors. A known covariance still takes precedence. */
    public Data withNoise(NoiseModel model) {
        return new Data(source, values, covariance, model, robust, name, rows);
    }

    /** These data, to be fitted without their outliers. */
    public Data withRobustFit() {
        return new Data(source, values, covariance, chosenNoise, true, name, rows);
    }

    /**
     * These data with the row of each measured number, such as its line in a file, by which an outlier is named.
     *
     * @throws InputException if there is not one for each number
     */
    public Data withRows(int[] rowOfEachNumber) {
        if (rowOfEachNumber.length != values.length) {
            throw new InputException(
                    name,
                    "there are " + rowOfEachNumber.length + " rows; give one for each of the " + values.length
                            + " measured numbers");
        }
        return new Data(source, values, covariance, chosenNoise, robust, name, rowOfEachNumber.clone());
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
        return new Data(source, values, matrix, chosenNoise, robust, name, rows);
    }

    /**
     * The part of these data whose frequencies, the sizes of the points' imaginary parts, lie in a band.
     *
     * @throws InputException if that is nothing, or the band cuts through a block of {@code xi}
     */
    public Data inBand(double lowHertz, double highHertz) {
        try {
            BandSelection band =
                    BandSelection.of(experiment(), values.length, 2 * Math.PI * lowHertz, 2 * Math.PI * highHertz);
            int[] kept = band.kept();
            double[] part = Arrays.stream(kept).mapToDouble(i -> values[i]).toArray();
            return new Data(
                    band.experiment(),
                    part,
                    covariance == null ? null : covariance.select(kept, kept),
                    chosenNoise,
                    robust,
                    name,
                    Arrays.stream(kept).map(this::row).toArray());
        } catch (InputException e) {
            throw e.at(name);
        }
    }

    /**
     * What was measured.
     *
     * @throws InputException if these data are a {@link #transientRecord transient}
     */
    public Experiment experiment() {
        if (source instanceof Experiment experiment) {
            return experiment;
        }
        throw new InputException(
                name,
                "these data are a transient, and this needs values of the frequency response; give a spectrum, or a steady record with its tones");
    }

    /** The record, if these data are a transient. */
    public Optional<Transient> transientRecord() {
        return source instanceof Transient record ? Optional.of(record) : Optional.empty();
    }

    /** A copy of the measured values. */
    public double[] values() {
        return values.clone();
    }

    /** The covariance of the values, if it is known. */
    public Optional<SparseMatrix> covariance() {
        return Optional.ofNullable(covariance);
    }

    /** The noise model for when no covariance is known: the chosen one, or else the one that a fit starts from. */
    public NoiseModel noise() {
        if (chosenNoise != null) {
            return chosenNoise;
        }
        return source instanceof FrequencyResponse ? NoiseModel.RELATIVE : NoiseModel.ABSOLUTE;
    }

    /** Whether the noise model was chosen by {@link #withNoise}. */
    public boolean isNoiseChosen() {
        return chosenNoise != null;
    }

    /** Whether a fit leaves out their outliers. */
    public boolean isRobust() {
        return robust;
    }

    /**
     * The row of a measured number. Unless {@link #withRows} gave them, rows count from 1: the samples of a frequency
     * response or a transient, and the numbers of any other experiment.
     */
    public int row(int number) {
        if (rows != null) {
            return rows[number];
        }
        return 1
                + (source instanceof FrequencyResponse response
                        ? (int) ((long) number * response.rows().size() / values.length)
                        : number);
    }

    /** The name, or empty. */
    public String name() {
        return name;
    }
}
