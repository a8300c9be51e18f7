package org.tanfit.formats;

import org.tanfit.formats.table.Tables;
import org.tanfit.formats.text.Source;
import org.tanfit.linalg.SparseMatrix;

/** Reads a matrix from a file of its own. */
final class MatrixFiles {
    private MatrixFiles() {}

    static SparseMatrix read(Source source, String variable) {
        return SparseMatrix.of(Tables.numbers(source));
    }
}
