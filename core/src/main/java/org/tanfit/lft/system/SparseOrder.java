package org.tanfit.lft.system;

import org.tanfit.linalg.SparseMatrix;

/** The order of unknowns that a model is evaluated in, for sparse solves in other packages. */
public final class SparseOrder {
    private SparseOrder() {}

    /** The new number of each unknown, which keeps a square matrix of this pattern near its diagonal. */
    public static int[] of(SparseMatrix pattern) {
        return BandOrdering.of(pattern).position;
    }
}
