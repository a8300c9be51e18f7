package org.tanfit.analysis.fit;

import java.util.Optional;
import org.tanfit.input.shared.Words;
import org.tanfit.recovery.residual.ResidualBlock;
import org.tanfit.recovery.residual.Series;

/**
 * Warns of a transient whose residuals are far above their own scatter. Drift leaves such residuals as well as a wrong
 * model does, so the fit does not count as poor, but the errors allow only for drift.
 */
final class SmoothResiduals {
    /** Noise with a correlation of 0.9 is 3.2 times its scatter from sample to sample, and with 0.96 five times. */
    private static final double FAR_ABOVE = 5;

    /** A misfit below this share of the data is an integrator's or a file's rounding, which is smooth too. */
    private static final double NEGLIGIBLE = 1e-4;

    private SmoothResiduals() {}

    /** The scatter is taken from successive differences (von Neumann 1941). */
    static Optional<String> warning(ResidualBlock block, double[] theta, double relativeRms) {
        if (block.data().transientRecord().isEmpty() || relativeRms < NEGLIGIBLE) {
            return Optional.empty();
        }
        double ratio = block.series(theta).stream()
                .filter(series -> series.length() > 1)
                .mapToDouble(SmoothResiduals::overScatter)
                .filter(Double::isFinite)
                .max()
                .orElse(0);
        String place = block.data().name().isEmpty() ? "" : block.data().name() + ": ";
        return ratio > FAR_ABOVE
                ? Optional.of(place + "the residuals are smooth, and " + Words.rounded(ratio, 2)
                        + " times their scatter from sample to sample; the errors allow for drift, but are too small if"
                        + " the model lacks something, so look at the residuals with --report")
                : Optional.empty();
    }

    private static double overScatter(Series series) {
        return Math.sqrt(2 * series.meanSquare() / series.filtered(1).meanSquare());
    }
}
