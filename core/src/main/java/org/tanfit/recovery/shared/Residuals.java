package org.tanfit.recovery.shared;

import java.util.Comparator;
import java.util.List;
import org.tanfit.recovery.Problem;
import org.tanfit.recovery.residual.Alignment;
import org.tanfit.recovery.residual.Blocks;
import org.tanfit.recovery.residual.Series;

/** The residuals of a fit, as a series for each curve or output of each data set. */
public final class Residuals {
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

    /** Whether neighbours clearly point the same way. */
    public boolean haveTrend() {
        return Alignment.of(series).isClear();
    }
}
