package org.tanfit.solver.convex;

import java.util.List;
import org.tanfit.lft.Probe;
import org.tanfit.linalg.Complex;

/** The complex residual {@code sum(weights_i probes_i) - target}, whose probes are all at one point. */
record ResidualRow(List<Probe> probes, List<Complex> weights, Complex target) {
    Complex point() {
        return probes.get(0).s();
    }

    /** The highest order of a derivative. */
    int order() {
        return probes.stream().mapToInt(Probe::order).max().orElse(0);
    }

    ResidualRow times(double factor) {
        return new ResidualRow(
                probes, weights.stream().map(w -> w.times(factor)).toList(), target.times(factor));
    }
}
