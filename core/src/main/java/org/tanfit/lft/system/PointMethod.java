package org.tanfit.lft.system;

import org.jspecify.annotations.Nullable;
import org.tanfit.expression.Tape;

/** A faster way than the LU to get H at a point, which knows where it fails. The workspace of one thread. */
interface PointMethod {
    /**
     * Sets the values of the probes at a point, and adds to their rows of the Jacobian.
     *
     * @param machine holds the system's coefficients at that point, in this lane
     * @return false if the point is left to the LU
     */
    boolean evaluate(int point, Tape.Machine machine, int lane, double[] values, double @Nullable [][] jacobian);
}
