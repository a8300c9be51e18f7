package org.tanfit.recovery.shared;

import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.tanfit.recovery.Problem;
import org.tanfit.recovery.residual.Alignment;
import org.tanfit.recovery.residual.Blocks;
import org.tanfit.recovery.residual.Series;
import org.tanfit.statistics.Quantiles;

/** The residuals of a fit, as a series for each curve or output of each data set. */
public final class Residuals {
    /** The chance that even noise passes for a spike. */
    private static final double SPIKE_CHANCE = 0.01;

    private final List<Series> series;

    /** Those of the problem's model at {@code theta}. */
    public Residuals(Problem problem, double[] theta) {
        series = Blocks.of(problem).list().stream()
                // The series of curves come first, so that they have the curves' numbers.
                .sorted(Comparator.comparing(
                        block -> block.data().transientRecord().isPresent()))
                .flatMap(block -> block.series(theta).stream())
                .toList();
    }

    /** The mean square of the real and imaginary parts along one curve. */
    public double meanSquare(int curve) {
        return series.get(curve).meanSquare();
    }

    /** Whether one sample stands out from its series, as where the fit misses a resonance that only this sample shows. */
    public boolean haveSpike() {
        int samples = series.stream().mapToInt(Series::length).sum();
        return series.stream().anyMatch(one -> samples * chanceOfLargest(one) < SPIKE_CHANCE);
    }

    private static double chanceOfLargest(Series one) {
        double largest = IntStream.range(0, one.length())
                .mapToDouble(k -> one.dot(k, k))
                .max()
                .orElse(0);
        return Quantiles.tail(one.width(), Double.POSITIVE_INFINITY, largest / one.meanSquare());
    }

    /** Whether neighbours clearly point the same way. */
    public boolean haveTrend() {
        return Alignment.of(series).isClear();
    }
}
