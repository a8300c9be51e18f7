package org.tanfit.recovery.residual;

import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.tanfit.input.InputException;
import org.tanfit.lft.Evaluator;
import org.tanfit.linalg.shared.Columns;
import org.tanfit.rtim.Data;
import org.tanfit.rtim.NoiseModel;

/**
 * One data set's part of the misfit, as in Ceres Solver: predict, subtract the data, whiten. Diagnostics, symmetries and
 * reports ask the block, and assume nothing about the kind of data. Immutable.
 */
public final class ResidualBlock {
    private final Observation observation;
    private final @Nullable VarianceModel variance;

    /** The measured numbers that give no residual, as they are outliers. */
    private final BitSet leftOut;

    /** The weights of all numbers, and of those that are fitted. */
    private final Whitening complete;

    private final Whitening whitening;

    private ResidualBlock(
            Observation observation, Whitening complete, @Nullable VarianceModel variance, BitSet leftOut) {
        this.observation = observation;
        this.variance = variance;
        this.leftOut = leftOut;
        this.complete = complete;
        whitening = leftOut.isEmpty() ? complete : complete.without(leftOut, observation.data());
    }

    /**
     * The block with the weights that its data state, or else those of their noise model.
     *
     * @throws InputException if no number tells anything, or a stated covariance is not one
     */
    public static ResidualBlock of(Observation observation) {
        Whitening whitening = Whitening.of(observation);
        if (whitening.size() == 0) {
            throw new InputException("the experiment excites nothing; give 'pi' an entry that is not zero");
        }
        ResidualBlock block = new ResidualBlock(observation, whitening, null, new BitSet());
        return block.hasLevelForEachOutput() ? block.withDeviations(Whitening.outputSizes(observation)) : block;
    }

    /** What was measured, and how it is predicted. */
    public Observation observation() {
        return observation;
    }

    /** The data set. */
    public Data data() {
        return observation.data();
    }

    /** The number of its residuals. */
    public int size() {
        return whitening.size();
    }

    /** The standard deviation that the weights assume for each measured number; infinite if it tells nothing. */
    public double[] deviations() {
        return whitening.deviations();
    }

    /** A new workspace that predicts the measured numbers under these weights. */
    public Evaluator predictor() {
        return observation.predictor(deviations());
    }

    /** The measured numbers as the model predicts them at {@code theta}. */
    public double[] predict(double[] theta) {
        Evaluator predictor = predictor();
        double[] values = new double[predictor.size()];
        predictor.evaluate(theta, values, null);
        return values;
    }

    /** The residuals at {@code theta}, as a series for each curve or output. */
    public List<Series> series(double[] theta) {
        return observation.series(theta, deviations());
    }

    /** Whether the data state their noise. */
    public boolean noiseKnown() {
        return data().covariance().isPresent();
    }

    /** Whether the weights are those of this noise model. */
    public boolean assumes(NoiseModel model) {
        return !noiseKnown() && variance == null && data().noise() == model;
    }

    /** Whether the data leave their noise to be found from the residuals. */
    public boolean noiseOpen() {
        return !noiseKnown() && !data().isNoiseChosen();
    }

    /** Whether each output has a constant level of its own, as those of a transient have until their residuals reject that. */
    public boolean hasLevelForEachOutput() {
        return noiseOpen()
                && variance == null
                && data().transientRecord().isPresent()
                && observation.tracks().size() > 1;
    }

    /** The variance that has taken the place of the data's noise model, if any. */
    public Optional<VarianceModel> variance() {
        return Optional.ofNullable(variance);
    }

    /** Whether a measured number is left out of the fit. */
    public boolean leavesOut(int number) {
        return leftOut.get(number);
    }

    /** The measured numbers that are left out. */
    public IntStream leftOut() {
        return leftOut.stream();
    }

    /** This block with just these measured numbers left out. They must be whole samples. */
    public ResidualBlock without(BitSet numbers) {
        return new ResidualBlock(observation, complete, variance, (BitSet) numbers.clone());
    }

    /** This block for independent numbers with these deviations. */
    public ResidualBlock withDeviations(double[] deviations) {
        return with(complete.with(deviations));
    }

    /** This block with relative weights from the fitted magnitudes, which an outlier cannot distort as it does its own. */
    public ResidualBlock withFittedMagnitudes(double[] theta) {
        return assumes(NoiseModel.RELATIVE)
                ? withDeviations(Whitening.magnitudes(predict(theta), observation))
                        .scaled(level())
                : this;
    }

    /** This block with the weights of a first fit. */
    public ResidualBlock withOwnNoiseModel() {
        return of(observation).without(leftOut);
    }

    /** The factor by which its deviations have been scaled. */
    public double level() {
        return complete.level();
    }

    ResidualBlock withVariance(VarianceModel model, double[] deviations) {
        return new ResidualBlock(observation, complete.with(deviations), model, leftOut);
    }

    /** The count of its measured numbers, of which some may give no residual. */
    int measuredNumbers() {
        return whitening.count();
    }

    /** The measured number that gives this residual of the block. */
    public int number(int residual) {
        return whitening.number(residual);
    }

    /** The {@link Observation#signal signal}, whitened as the residuals are. */
    public double[] whitenedData() {
        double[] white = new double[size()];
        whitening.apply(observation.signal(), white, 0);
        return white;
    }

    /** The sum of squares of the whitened data. */
    double dataSquares() {
        double[] white = whitenedData();
        return Columns.dot(white, white, white.length);
    }

    /** The root mean square of the whitened data. */
    public double rms() {
        return Math.sqrt(dataSquares() / size());
    }

    Whitening whitening() {
        return whitening;
    }

    ResidualBlock predictedBy(Observation other) {
        return new ResidualBlock(other, complete, variance, leftOut);
    }

    ResidualBlock with(Whitening weights) {
        return new ResidualBlock(observation, weights, variance, leftOut);
    }

    /** For noise that is this many times as large. */
    ResidualBlock scaled(double level) {
        return with(complete.scaled(level));
    }
}
