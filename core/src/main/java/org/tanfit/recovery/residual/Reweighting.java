package org.tanfit.recovery.residual;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.tanfit.linalg.LinearAlgebra;
import org.tanfit.linalg.Matrix;
import org.tanfit.linalg.shared.Columns;
import org.tanfit.rtim.NoiseModel;

/** Estimates the noise from a fit: each number's share under entrywise noise, and each data set's level. */
public final class Reweighting {
    private Reweighting() {}

    /** The blocks with the weights that a fit at {@code theta} implies; empty if they do not depend on the fit. */
    public static Optional<Blocks> of(Blocks blocks, double[] theta, LinearAlgebra algebra) {
        boolean several = blocks.list().size() > 1;
        if (blocks.list().stream().noneMatch(block -> block.assumes(NoiseModel.ENTRYWISE))
                && (!several || blocks.noiseKnown())) {
            return Optional.empty();
        }
        Blocks shaped = new Blocks(
                blocks.list().stream()
                        .map(block -> block.assumes(NoiseModel.ENTRYWISE) ? entrywise(block, theta, several) : block)
                        .toList(),
                Double.NaN);
        return Optional.of(several ? withOwnLevels(shaped, theta, algebra) : shaped);
    }

    private static ResidualBlock entrywise(ResidualBlock block, double[] theta, boolean keepLevel) {
        ResidualBlock shaped = block.with(Whitening.entrywise(block.predict(theta), block.observation()));
        return keepLevel && block.rms() > 0 ? shaped.scaled(shaped.rms() / block.rms()) : shaped;
    }

    /**
     * A set's variance is its cost over its residuals less its leverage, the number of parameters that it pays for. A
     * set that could be fitted exactly shows no level of its own, and takes the pooled one. The degrees of freedom are
     * Satterthwaite's (1946).
     */
    private static Blocks withOwnLevels(Blocks blocks, double[] theta, LinearAlgebra algebra) {
        int p = theta.length;
        int n = blocks.size();
        if (n <= p) {
            return blocks;
        }
        double[] residual = new double[n];
        double[][] jacobian = new double[p][n];
        blocks.misfit().evaluate(theta, residual, jacobian);
        double[] leverages = leverages(jacobian, algebra);
        double pooled = Math.sqrt(Columns.dot(residual, residual, n) / (n - p));
        List<ResidualBlock> levelled = new ArrayList<>();
        double total = 0;
        double spread = 0;
        int from = 0;
        for (ResidualBlock block : blocks.list()) {
            int to = from + block.size();
            double leverage = Arrays.stream(leverages, from, to).sum();
            double freedom = block.size() > p ? block.size() - leverage : n - p;
            double level = block.size() > p
                    ? Math.sqrt(
                            Arrays.stream(residual, from, to).map(r -> r * r).sum() / freedom)
                    : pooled;
            level = Math.max(level, Blocks.NOISE_FLOOR * block.rms());
            levelled.add(block.noiseKnown() || level == 0 ? block : block.scaled(level));
            total += leverage;
            spread += block.noiseKnown() ? 0 : leverage * leverage / freedom;
            from = to;
        }
        return new Blocks(levelled, spread > 0 ? Math.min(n - p, total * total / spread) : n - p);
    }

    /** The diagonal of the hat matrix {@code J (J'J)^+ J'}. */
    private static double[] leverages(double[][] jacobian, LinearAlgebra algebra) {
        int n = jacobian[0].length;
        double[] norms = Arrays.stream(jacobian)
                .mapToDouble(column -> Math.sqrt(Columns.dot(column, column, n)))
                .toArray();
        var svd = algebra.svd(Matrix.of(n, norms.length, (i, j) -> norms[j] > 0 ? jacobian[j][i] / norms[j] : 0));
        int rank = svd.rank(Misfit.RANK_TOLERANCE);
        return IntStream.range(0, n)
                .mapToDouble(i -> Math.pow(svd.u().block(i, 0, 1, rank).norm(), 2))
                .toArray();
    }
}
