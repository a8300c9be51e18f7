package org.tanfit.linalg.shared;

/**
 * The factorisation {@code A = L L'} one row at a time (Cholesky-Banachiewicz), so that the caller can judge each pivot
 * and name the row that fails. It allocates nothing.
 */
public final class Cholesky {
    private Cholesky() {}

    /**
     * Turns entries 0 to i of {@code lower[i]} from those of A into those of L. The rows above must be L's already. A
     * row whose diagonal entry is zero is passed over, as if A did not have it.
     *
     * @return the pivot, which is the square of the diagonal entry; it is not positive unless A is positive definite
     */
    public static double factoriseRow(double[][] lower, int i) {
        double[] row = lower[i];
        for (int j = 0; j < i; j++) {
            row[j] = lower[j][j] == 0 ? 0 : (row[j] - Columns.dot(row, lower[j], j)) / lower[j][j];
        }
        double pivot = row[i] - Columns.dot(row, row, i);
        row[i] = Math.sqrt(pivot);
        return pivot;
    }
}
