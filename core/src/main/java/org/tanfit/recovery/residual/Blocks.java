package org.tanfit.recovery.residual;

import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.tanfit.input.InputException;
import org.tanfit.lft.Evaluator;

/** The residual blocks of a problem, one for each data set, and what they tell together. Immutable. */
public final class Blocks {
    /** Exact data are taken to have noise of this share of their size, which is well above the model's rounding. */
    public static final double NOISE_FLOOR = 1e-9;

    /** The superclass of {@code Problem}. It lets tanfit's own packages reach the blocks, and adds nothing to the API. */
    public abstract static class Owner {
        private final Blocks blocks;

        /** With these blocks. */
        protected Owner(Blocks blocks) {
            this.blocks = blocks;
        }

        /** The same problem with other blocks. */
        protected abstract Owner with(Blocks others);
    }

    private final List<ResidualBlock> list;
    private final int size;
    private final int linearUnknowns;
    private final boolean noiseKnown;
    private final double freedom;
    private final NoiseCovariance covariance;
    private final double inflation;
    private final double hiddenMisfit;
    private final boolean borrowed;

    /** With {@code freedom} NaN, all residuals estimate one noise level. */
    Blocks(List<ResidualBlock> list, double freedom) {
        this(list, freedom, NoiseCovariance.TEXTBOOK, 1, 1, false);
    }

    private Blocks(
            List<ResidualBlock> list,
            double freedom,
            NoiseCovariance covariance,
            double inflation,
            double hiddenMisfit,
            boolean borrowed) {
        this.borrowed = borrowed;
        this.list = List.copyOf(list);
        int residuals = 0;
        int unknowns = 0;
        boolean known = true;
        for (ResidualBlock block : list) {
            residuals += block.size();
            unknowns += block.observation().linearUnknowns();
            known &= block.noiseKnown();
        }
        size = residuals;
        linearUnknowns = unknowns;
        noiseKnown = known;
        this.freedom = freedom;
        this.covariance = covariance;
        this.inflation = inflation;
        this.hiddenMisfit = hiddenMisfit;
    }

    /** The given problem with these blocks in place of its own. */
    @SuppressWarnings("unchecked") // The only owner is final, and gives its own type.
    public <T extends Owner> T into(T problem) {
        return (T) problem.with(this);
    }

    /** For each data set the block that the function gives, with textbook errors. */
    public Blocks map(IntFunction<ResidualBlock> blockOfSet) {
        return new Blocks(IntStream.range(0, list.size()).mapToObj(blockOfSet).toList(), Double.NaN);
    }

    /**
     * These blocks, for residuals that are not as the weights assume.
     *
     * @param worst the largest factor by which that raises the variance of any combination of the parameters
     * @param degrees the degrees of freedom of such a variance
     */
    public Blocks withCovariance(NoiseCovariance actual, double worst, double degrees) {
        return new Blocks(list, degrees, actual, worst, hiddenMisfit, borrowed);
    }

    /** These blocks, whose weights make the misfit look smaller by this factor than it is. */
    public Blocks withHiddenMisfit(double factor) {
        return new Blocks(list, freedom, covariance, inflation, factor, borrowed);
    }

    /** The blocks of another model on the same data, with these weights, outliers and covariance. */
    public Blocks lentTo(Blocks others) {
        List<ResidualBlock> lent = IntStream.range(0, list.size())
                .mapToObj(set -> get(set).predictedBy(others.get(set).observation()))
                .toList();
        return new Blocks(lent, freedom, covariance, inflation, 1, true);
    }

    /** Whether the weights come from another model's fit, and are to stay as they are. */
    public boolean areBorrowed() {
        return borrowed;
    }

    /** The covariance of the residuals, over the one that the weights assume. */
    public NoiseCovariance covariance() {
        return covariance;
    }

    /** The most by which that raises a variance; at least 1. */
    public double inflation() {
        return inflation;
    }

    /** The factor by which the weights make the misfit look too small; 1 unless they hide a part that the fit misses. */
    public double hiddenMisfit() {
        return hiddenMisfit;
    }

    /** Those of a problem. */
    public static Blocks of(Owner problem) {
        return problem.blocks;
    }

    /**
     * For a first fit. Until that shows each set's noise level, the sets weigh the same whatever their units are.
     *
     * @throws InputException if all measured values are zero
     */
    public static Blocks balanced(List<ResidualBlock> blocks) {
        if (blocks.stream().allMatch(block -> block.rms() == 0)) {
            throw new InputException(
                    blocks.get(0).data().name(), "all measured values are zero; check the columns that were read");
        }
        return new Blocks(
                blocks.stream()
                        .map(block -> blocks.size() == 1 || block.noiseKnown() || block.rms() == 0
                                ? block
                                : block.scaled(block.rms()))
                        .toList(),
                Double.NaN);
    }

    /** The blocks, in the order of the data sets. */
    public List<ResidualBlock> list() {
        return list;
    }

    /** The block of one data set. */
    public ResidualBlock get(int set) {
        return list.get(set);
    }

    /** The number of residuals. */
    public int size() {
        return size;
    }

    /** A new workspace that gives the residuals of one block after another, and their Jacobian. */
    public Evaluator misfit() {
        return new Misfit(list);
    }

    /** Whether every data set states its noise. */
    public boolean noiseKnown() {
        return noiseKnown;
    }

    /** The number of residuals, less so many parameters and the unknowns that the blocks estimate themselves. */
    public int spare(int parameters) {
        return size - parameters - linearUnknowns;
    }

    /** The degrees of freedom of the noise level after a fit of so many parameters; infinite if it is known. */
    public double degreesOfFreedom(int parameters) {
        return noiseKnown()
                ? Double.POSITIVE_INFINITY
                : Double.isNaN(freedom) ? Math.max(0, spare(parameters)) : freedom;
    }

    /** The root mean square of the whitened data. */
    public double rms() {
        return Math.sqrt(list.stream().mapToDouble(ResidualBlock::dataSquares).sum() / size);
    }

    /** The curves of all data sets. */
    public List<Curve> curves() {
        return IntStream.range(0, list.size())
                .boxed()
                .flatMap(set -> get(set).observation().curves(set, get(set).deviations()).stream())
                .toList();
    }
}
