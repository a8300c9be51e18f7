package org.tanfit.benchmarks;

import java.util.List;
import org.tanfit.inject.Configuration;
import org.tanfit.linalg.LinearAlgebra;

/** Finds the backend that a benchmark's parameter names. */
final class Backends {
    /** Those that the tables compare. */
    static final List<String> BOTH = List.of("ejml", "ojalgo");

    private Backends() {}

    static LinearAlgebra named(String id) {
        return Configuration.installed().withBackend(id).backend();
    }

    /** The one that the command takes by default. */
    static LinearAlgebra byDefault() {
        return Configuration.installed().backend();
    }
}
