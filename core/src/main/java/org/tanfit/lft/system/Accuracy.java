package org.tanfit.lft.system;

import java.util.Arrays;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.function.ToDoubleFunction;
import org.tanfit.lft.Probe;

/**
 * What a search needs of a projection.
 *
 * @param floor for each probe, a size of H below which its digits do not matter, such as the least measured one; or 0
 * @param anchors parameters at which the error is to be below {@code anchorTolerance}, and not just {@link #TOLERANCE}
 * @param stop ends the building of a basis, which then serves fewer points
 */
public record Accuracy(
        ToDoubleFunction<Probe> floor, List<double[]> anchors, double anchorTolerance, BooleanSupplier stop) {
    /** The estimated relative error that is accepted anywhere: below the noise of measured data. */
    public static final double TOLERANCE = 1e-4;

    /** The same, enriched at these parameters. */
    public Accuracy anchoredAt(List<double[]> points, double tolerance) {
        return new Accuracy(floor, List.copyOf(points), tolerance, stop);
    }

    double[] floors(ProbesByPoint points) {
        return Arrays.stream(points.probes).mapToDouble(floor).toArray();
    }
}
