package org.tanfit.recovery.residual;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.tanfit.linalg.shared.Columns;
import org.tanfit.rtim.NoiseModel;

/** Estimates the noise from a fit: each number's share under entrywise noise, a variance function, and each data set's level. */
public final class Reweighting {
    private Reweighting() {}

    /** The blocks with the weights that a fit at {@code theta} implies; empty if they do not depend on the fit. */
    public static Optional<Blocks> of(Blocks blocks, double[] theta) {
        boolean several = blocks.list().size() > 1 || blocks.get(0).hasLevelForEachOutput();
        boolean functions =
                blocks.list().stream().anyMatch(block -> block.variance().isPresent());
        if (!functions
                && blocks.list().stream().noneMatch(block -> block.assumes(NoiseModel.ENTRYWISE))
                && (!several || blocks.noiseKnown())) {
            return Optional.empty();
        }
        Blocks fitted = functions ? withRefittedVariances(blocks, theta) : blocks;
        Blocks shaped = fitted.map(set -> fitted.get(set).assumes(NoiseModel.ENTRYWISE)
                ? entrywise(fitted.get(set), theta, several)
                : fitted.get(set));
        return Optional.of(several ? withOwnLevels(shaped, theta) : shaped);
    }

    private static Blocks withRefittedVariances(Blocks blocks, double[] theta) {
        Linearisation fit = Linearisation.of(blocks, theta);
        return blocks.map(set -> blocks.get(set)
                .variance()
                .map(model -> new VarianceFit(fit, set, blocks.get(set).predict(theta)).weighted(model.perCurve()))
                .orElse(blocks.get(set)));
    }

    private static ResidualBlock entrywise(ResidualBlock block, double[] theta, boolean keepLevel) {
        ResidualBlock shaped = block.with(Whitening.entrywise(block.predict(theta), block.observation()));
        return keepLevel && block.rms() > 0 ? shaped.scaled(shaped.rms() / block.rms()) : shaped;
    }

    /**
     * The variance of a set, or of a transient's output, is its cost over its residuals less its leverage, the number of parameters that it pays for. A
     * set that could be fitted exactly shows no level of its own, and takes the pooled one. The degrees of freedom are
     * Satterthwaite's (1946).
     */
    private static Blocks withOwnLevels(Blocks blocks, double[] theta) {
        int p = theta.length;
        int n = blocks.size();
        int spare = blocks.spare(p);
        if (spare <= 0) {
            return blocks;
        }
        double[] residual = new double[n];
        double[][] jacobian = new double[p][n];
        blocks.misfit().evaluate(theta, residual, jacobian);
        double[] leverages = new ColumnSpace(jacobian).leverages(n);
        double pooled = Math.sqrt(Columns.dot(residual, residual, n) / spare);
        List<ResidualBlock> levelled = new ArrayList<>();
        double total = 0;
        double spread = 0;
        int from = 0;
        for (ResidualBlock block : blocks.list()) {
            int first = from;
            List<int[]> groups = OutputLevels.groups(block);
            double[] white = block.whitenedData();
            double[] levels = new double[groups.size()];
            for (int g = 0; g < levels.length; g++) {
                int[] group = groups.get(g);
                double leverage = Arrays.stream(group)
                        .mapToDouble(i -> leverages[first + i])
                        .sum();
                double hidden = (double) block.observation().linearUnknowns() * group.length / block.size();
                boolean shows = group.length > p + hidden;
                double freedom = shows ? group.length - leverage - hidden : spare;
                double level = shows ? Math.sqrt(squares(residual, first, group) / freedom) : pooled;
                levels[g] = Math.max(
                        level, Blocks.NOISE_FLOOR * Math.sqrt(squares(white, 0, group) / Math.max(1, group.length)));
                levels[g] = levels[g] > 0 ? levels[g] : 1;
                total += leverage;
                spread += block.noiseKnown() ? 0 : leverage * leverage / freedom;
            }
            levelled.add(block.noiseKnown() ? block : OutputLevels.scaled(block, levels));
            from += block.size();
        }
        return new Blocks(levelled, spread > 0 ? Math.min(spare, total * total / spread) : spare);
    }

    private static double squares(double[] values, int offset, int[] indices) {
        return Arrays.stream(indices)
                .mapToDouble(i -> values[offset + i] * values[offset + i])
                .sum();
    }
}
