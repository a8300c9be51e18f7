package org.tanfit.formats;

import org.tanfit.formats.table.TableReader;
import org.tanfit.formats.text.Source;
import org.tanfit.input.InputException;
import org.tanfit.linalg.SparseMatrix;

/** Reads a matrix from a MAT, Matrix Market or CSV file, which is known by its content. */
final class MatrixFiles {
    /** The version 0x0100 and the letters "MI", as a little-endian machine writes them. */
    private static final int LEVEL_5_LITTLE_ENDIAN = 0x0001494d;

    /** The same from a big-endian machine. */
    private static final int LEVEL_5_BIG_ENDIAN = 0x01004d49;

    private MatrixFiles() {}

    /** {@code variable} chooses among those of a MAT file, and is otherwise empty. */
    static SparseMatrix read(Source source, String variable) {
        if (isMat(source)) {
            return new MatFile(source).choose(variable);
        }
        if (!variable.isEmpty()) {
            throw new InputException(source.name() + " is not a MAT file, so it has no variables; remove 'variable'");
        }
        return MatrixMarket.recognises(source)
                ? MatrixMarket.read(source)
                : SparseMatrix.of(TableReader.numbers(source));
    }

    /** Whether this is a MAT file of level 5, by the mark at the end of its header. Other versions are refused. */
    static boolean isMat(Source source) {
        String cure = "; save it again with save -v7";
        if (source.startsWith("MATLAB 7.3") || source.startsWith("\u0089HDF")) {
            throw new InputException(source.name(), "MAT files of version 7.3 are HDF5, which is not read" + cure);
        }
        if (source.startsWith("# Created by Octave") && source.text().contains("# type:")) {
            throw new InputException(source.name(), "this is Octave's text format, which is not read" + cure);
        }
        int mark = source.size() < MatFile.HEADER ? 0 : source.buffer().getInt(MatFile.VERSION_OFFSET);
        if (mark == LEVEL_5_LITTLE_ENDIAN || mark == LEVEL_5_BIG_ENDIAN) {
            return true;
        }
        // Level 4 starts with a small integer, where text would have no zero bytes.
        boolean binary = source.size() > Integer.BYTES && source.buffer().getShort(2) == 0;
        if (source.startsWith("MATLAB 5") || (binary && source.hasExtension("mat"))) {
            throw new InputException(source.name(), "this MAT file is damaged or of version 4" + cure);
        }
        return false;
    }
}
