package org.tanfit.lft.system;

/** The LU factors of Sxx at one point. Complex numbers stand in arrays as pairs of a real and an imaginary part. */
interface ComplexLu {
    /** Factors the matrix with these values in its slots; false if it is singular. */
    boolean factor(double[] entries);

    /** Replaces the head of x by the solution. */
    void solve(double[] x);

    /** The same for the transpose, with no conjugation. */
    void solveTransposed(double[] x);
}
