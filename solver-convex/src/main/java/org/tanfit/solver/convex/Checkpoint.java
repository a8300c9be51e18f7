package org.tanfit.solver.convex;

import java.util.concurrent.CancellationException;
import java.util.function.BooleanSupplier;

/** Lets a run's time limit or cancellation end the set-up, which has no partial result, from deep inside. */
record Checkpoint(BooleanSupplier stopped) {
    /** For work that is always short. */
    static final Checkpoint NONE = new Checkpoint(() -> false);

    /** Raises a {@link CancellationException} if the run has stopped. */
    void pass() {
        if (stopped.getAsBoolean()) {
            throw new CancellationException();
        }
    }
}
