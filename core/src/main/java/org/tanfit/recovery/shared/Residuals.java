package org.tanfit.recovery.shared;

import java.util.List;
import org.tanfit.recovery.Problem;
import org.tanfit.recovery.residual.Blocks;
import org.tanfit.recovery.residual.Series;

/** The residuals of a fit, as a series for each curve or output of each data set. */
public final class Residuals {
    /** In standard deviations. Noise goes this far three times in 100,000. */
    private static final double TREND_SCORE = 4;

    /** A weaker mean cosine is significant on a long sweep, but changes the errors by less than a third. */
    private static final double TREND_COSINE = 0.3;

    private final List<Series> series;

    /** Those of the problem's model at {@code theta}. */
    public Residuals(Problem problem, double[] theta) {
        series = Blocks.of(problem).list().stream()
                .flatMap(block -> block.series(theta).stream())
                .toList();
    }

    /** The mean square of the real and imaginary parts along one curve. */
    public double meanSquare(int curve) {
        return series.get(curve).meanSquare();
    }

    /** Whether neighbours clearly point the same way. For noise, their cosine has mean 0 and variance 1 / width. */
    public boolean haveTrend() {
        double cosines = 0;
        double variance = 0;
        int pairs = 0;
        for (Series one : series) {
            for (int i = 1; i < one.length(); i++) {
                double cosine = one.dot(i, i - 1) / Math.sqrt(one.dot(i, i) * one.dot(i - 1, i - 1));
                if (Double.isFinite(cosine)) {
                    cosines += cosine;
                    variance += 1.0 / one.width();
                    pairs++;
                }
            }
        }
        return cosines > TREND_COSINE * pairs && cosines > TREND_SCORE * Math.sqrt(variance);
    }
}
