package org.tanfit.recovery;

import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.tanfit.input.InputException;
import org.tanfit.lft.Evaluator;
import org.tanfit.lft.Model;
import org.tanfit.lft.Parameter;
import org.tanfit.lft.shared.SeparateModel;
import org.tanfit.linalg.LinearAlgebra;
import org.tanfit.recovery.residual.Blocks;
import org.tanfit.recovery.residual.LinearObservation;
import org.tanfit.recovery.residual.MagnitudeObservation;
import org.tanfit.recovery.residual.NetworkObservation;
import org.tanfit.recovery.residual.Observation;
import org.tanfit.recovery.residual.PickedObservation;
import org.tanfit.recovery.residual.ResidualBlock;
import org.tanfit.recovery.residual.Reweighting;
import org.tanfit.recovery.residual.TransientObservation;
import org.tanfit.rtim.Data;
import org.tanfit.rtim.FrequencyResponse;
import org.tanfit.rtim.Simulator;
import org.tanfit.rtim.TransientResponse;
import org.tanfit.rtim.shared.PortSources;
import org.tanfit.statistics.Quantiles;

/**
 * A model, the data that it is to fit, and how their difference is weighed. The <em>cost</em> of a parameter vector is
 * the sum of squares of its whitened misfit. Immutable.
 */
@SuppressWarnings("exports") // The superclass has no member that a client could use.
public final class Problem extends Blocks.Owner {
    /** That of the margin. It is stricter than an interval's 95 %, as it is worse to drop a solution than to list one. */
    private static final double CONFIDENCE = 0.99;

    /** Twins stay twins when the stated noise is so small that the margin would be lost in rounding. */
    private static final double COST_RESOLUTION = 1e-6;

    private final Model model;
    private final LinearAlgebra algebra;
    private final Blocks blocks;
    private final boolean noiseKnown;
    private final double degreesOfFreedom;
    private final double rms;
    private final double quantile;

    private Problem(Model model, LinearAlgebra algebra, Blocks blocks) {
        super(blocks);
        this.model = model;
        this.algebra = algebra;
        this.blocks = blocks;
        int p = model.parameters().size();
        noiseKnown = blocks.noiseKnown();
        degreesOfFreedom = blocks.degreesOfFreedom(p);
        rms = blocks.rms();
        quantile = Quantiles.ofSquares(
                p, degreesOfFreedom == 0 ? Double.POSITIVE_INFINITY : degreesOfFreedom, 1 - CONFIDENCE);
    }

    /**
     * The problem of fitting all these data together.
     *
     * @throws InputException if the data do not fit the model's size, a point lies on a pole, or the model is ill-posed
     */
    public static Problem of(Model given, List<Data> data, LinearAlgebra algebra) {
        if (given.parameters().isEmpty()) {
            throw new InputException("the model has no unknown parameter; declare one with bounds, or fix fewer");
        }
        if (data.isEmpty()) {
            throw new InputException("there are no data; give at least one data set");
        }
        given.requireWellPosed();
        Model model = given instanceof SeparateModel separate
                ? separate.requireSets(data.size()).with(PortSources.matched(separate.base(), data), data.size())
                : PortSources.matched(given, data);
        return new Problem(
                model,
                algebra,
                Blocks.balanced(IntStream.range(0, data.size())
                        .mapToObj(set -> block(model, set, data.get(set), algebra))
                        .toList()));
    }

    private static ResidualBlock block(Model model, int set, Data data, LinearAlgebra algebra) {
        try {
            return ResidualBlock.of(
                    model instanceof SeparateModel separate
                            ? new PickedObservation(observation(separate.base(), data, algebra), separate, set)
                            : observation(model, data, algebra));
        } catch (InputException e) {
            throw e.at(data.name());
        }
    }

    private static Observation observation(Model model, Data data, LinearAlgebra algebra) {
        if (data.transientRecord().isPresent()) {
            return new TransientObservation(model, data, algebra);
        }
        return NetworkObservation.of(
                model,
                data.experiment() instanceof FrequencyResponse response && !response.hasPhase()
                        ? new MagnitudeObservation(model, data, algebra)
                        : new LinearObservation(model, data, algebra));
    }

    /** The model. */
    public Model model() {
        return model;
    }

    /** The unknown parameters. */
    public List<Parameter> parameters() {
        return model.parameters();
    }

    /** The backend. */
    public LinearAlgebra algebra() {
        return algebra;
    }

    /** The data sets. */
    public List<Data> data() {
        return blocks.list().stream().map(ResidualBlock::data).toList();
    }

    /**
     * The simulator of one data set.
     *
     * @throws InputException if its numbers are not a linear map from values of H
     */
    public Simulator simulator(int set) {
        return blocks.get(set).observation().simulator();
    }

    /**
     * The standard deviation that the weights assume for each number of one data set. At a cost c, no number is off by
     * more than sqrt(c) times its deviation. It is infinite for a number that tells nothing.
     */
    public double[] deviations(int set) {
        return blocks.get(set).deviations();
    }

    /**
     * The model's outputs in every row of one data set, with a free start and offsets estimated as in the fit.
     *
     * @throws InputException if that set is no transient
     */
    public TransientResponse response(int set, double[] theta) {
        return SeparateModel.forSet(
                model,
                set,
                theta,
                (own, values) -> TransientResponse.of(own, blocks.get(set).data(), deviations(set), values, algebra));
    }

    /** The length n of the misfit. */
    public int size() {
        return blocks.size();
    }

    /** A new workspace that gives the whitened misfit and its Jacobian. */
    public Evaluator misfit() {
        return blocks.misfit();
    }

    /** Whether every data set states its noise. */
    public boolean noiseKnown() {
        return noiseKnown;
    }

    /** The degrees of freedom of the estimated noise level: infinite if it is known, 0 if nothing is left to show it. */
    public double degreesOfFreedom() {
        return degreesOfFreedom;
    }

    /** The standard deviation of a whitened residual, given the best fit's cost. */
    public double sigma(double bestCost) {
        int freedom = blocks.spare(parameters().size());
        return noiseKnown() ? 1 : Math.max(Blocks.NOISE_FLOOR * rms, freedom > 0 ? Math.sqrt(bestCost / freedom) : 0);
    }

    /**
     * The size of the whitened misfit with this cost, as a share of the whitened data. In the problem of a poor fit,
     * each data set counts by its size, however little weight its misfit has left it.
     */
    public double relativeRms(double cost) {
        return blocks.hiddenMisfit() * Math.sqrt(cost / size()) / rms;
    }

    /**
     * How far a cost may lie above the best before the noise tells them apart, at 99 % confidence. Where uneven or
     * correlated noise widens the errors, it grows with the variance that is raised most.
     */
    public double margin(double bestCost) {
        return Math.max(quantile * blocks.inflation() * sigma(bestCost) * sigma(bestCost), COST_RESOLUTION * bestCost);
    }

    /**
     * This problem with the weights that a fit at {@code theta} implies: entrywise noise, a fitted variance, and each
     * data set's own level. Empty if the weights do not depend on the fit.
     */
    public Optional<Problem> reweighted(double[] theta) {
        return Reweighting.of(blocks, theta).map(weighted -> weighted.into(this));
    }

    /** For tanfit's own packages. */
    @Override
    protected Blocks.Owner with(Blocks others) {
        return new Problem(model, algebra, others);
    }
}
