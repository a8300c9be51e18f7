package org.tanfit.recovery.residual;

import java.util.List;
import org.tanfit.input.InputException;
import org.tanfit.lft.Evaluator;
import org.tanfit.rtim.Data;
import org.tanfit.rtim.NoiseModel;

/**
 * One data set's part of the misfit, as in Ceres Solver: predict, subtract the data, whiten. Diagnostics, symmetries and
 * reports ask the block, and assume nothing about the kind of data. Immutable.
 */
public final class ResidualBlock {
    private final Observation observation;
    private final Whitening whitening;

    private ResidualBlock(Observation observation, Whitening whitening) {
        this.observation = observation;
        this.whitening = whitening;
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
        return new ResidualBlock(observation, whitening);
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
        return !noiseKnown() && data().noise() == model;
    }

    /** The sum of squares of the whitened data. */
    double dataSquares() {
        return whitening.squares(data().values());
    }

    /** The root mean square of the whitened data. */
    double rms() {
        return Math.sqrt(dataSquares() / size());
    }

    Whitening whitening() {
        return whitening;
    }

    ResidualBlock with(Whitening weights) {
        return new ResidualBlock(observation, weights);
    }

    /** For noise that is this many times as large. */
    ResidualBlock scaled(double level) {
        return with(whitening.scaled(level));
    }
}
