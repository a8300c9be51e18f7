package org.tanfit.solver.gradient.search;

import java.util.function.Function;
import org.tanfit.recovery.Optimum;

/** One step on the way from a start to the real misfit. Safe to share between threads. */
interface Stage {
    /** A new workspace, which takes a point to a better one. Its result depends on that point alone. */
    Function<double[], Optimum> workspace();
}
