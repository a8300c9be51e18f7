package org.tanfit.solver.gradient.search;

import org.tanfit.recovery.LocalFit;
import org.tanfit.recovery.Optimum;

/** One step on the way from a start to the real misfit. Safe to share between threads. */
interface Stage {
    /** The workspace of one thread. */
    @FunctionalInterface
    interface Workspace {
        /** Takes a point to a better one, and may end early at a goal. The result depends on the arguments alone. */
        Optimum improve(double[] theta, LocalFit.Goal goal);
    }

    /** A new workspace. */
    Workspace workspace();
}
