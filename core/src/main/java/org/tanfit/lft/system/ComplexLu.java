package org.tanfit.lft.system;

import org.tanfit.linalg.LinearAlgebra;

/** The LU factors of Sxx at one point. Complex numbers stand in arrays as pairs of a real and an imaginary part. */
interface ComplexLu {
    /** How much slower a general sparse LU is than a banded one, for the same number of multiplications. */
    double SPARSE_OVERHEAD = 100;

    /** The banded LU, unless a few long rows make the band far wider than the envelope. */
    static ComplexLu of(SparsityPattern pattern, LinearAlgebra algebra) {
        boolean banded = pattern.ordering.bandCost() <= SPARSE_OVERHEAD * pattern.ordering.envelopeCost;
        return banded ? new BandLu(pattern) : new BackendLu(pattern, algebra);
    }

    /** Factors the matrix with these values in its slots; false if it is singular. */
    boolean factor(double[] entries);

    /** Replaces the head of x by the solution. */
    void solve(double[] x);

    /** The same for the transpose, with no conjugation. */
    void solveTransposed(double[] x);
}
