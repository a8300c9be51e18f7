package org.tanfit.lft.system;

import org.tanfit.linalg.SparseMatrix;

/**
 * A part of a system matrix that is known only at the points. At each point {@code values} holds, order after order,
 * the real and the imaginary part of the Taylor coefficient of each entry of {@code pattern}.
 */
@SuppressWarnings("ArrayRecordComponent") // Built and read within this package.
record TabulatedTerm(SparseMatrix pattern, double[][] values) {
    static final TabulatedTerm EMPTY =
            new TabulatedTerm(SparseMatrix.builder(0, 0).build(), new double[0][]);
}
