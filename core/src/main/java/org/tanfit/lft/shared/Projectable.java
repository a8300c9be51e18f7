package org.tanfit.lft.shared;

import java.util.List;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.function.ToDoubleFunction;
import org.tanfit.lft.Model;
import org.tanfit.lft.Probe;
import org.tanfit.lft.system.Accuracy;
import org.tanfit.linalg.LinearAlgebra;

/** A model that may be large enough to be searched on a projection. */
public interface Projectable {
    /** The relative error that a projected model may have anywhere, by its estimate. */
    double TOLERANCE = Accuracy.TOLERANCE;

    /**
     * This model, evaluated on a projection at each point where that is accurate, and in full elsewhere.
     *
     * @param floor for each probe, a size of H below which its digits do not matter; or 0
     * @param stop ends the building of a projection, which then serves fewer points
     * @return empty if no projection pays
     */
    Optional<Model> projected(ToDoubleFunction<Probe> floor, BooleanSupplier stop, LinearAlgebra algebra);

    /** Whether its projection at these probes is as accurate as the full model, wherever H is above the floor. */
    boolean projectsExactly(List<Probe> probes, LinearAlgebra algebra);

    /** This projected model, enriched until its relative error at these parameters is below the tolerance. */
    Model anchoredAt(List<double[]> anchors, double tolerance);
}
