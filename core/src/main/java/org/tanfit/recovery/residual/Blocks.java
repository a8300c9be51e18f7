package org.tanfit.recovery.residual;

import java.util.List;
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
    }

    private final List<ResidualBlock> list;
    private final int size;
    private final double freedom;

    /** With {@code freedom} NaN, all residuals estimate one noise level. */
    Blocks(List<ResidualBlock> list, double freedom) {
        this.list = List.copyOf(list);
        size = list.stream().mapToInt(ResidualBlock::size).sum();
        this.freedom = freedom;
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
        return list.stream().allMatch(ResidualBlock::noiseKnown);
    }

    /** The number of residuals, less so many parameters and the unknowns that the blocks estimate themselves. */
    public int spare(int parameters) {
        return size
                - parameters
                - list.stream()
                        .mapToInt(block -> block.observation().linearUnknowns())
                        .sum();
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
