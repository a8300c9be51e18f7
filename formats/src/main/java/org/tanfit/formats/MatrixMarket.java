package org.tanfit.formats;

import java.util.StringTokenizer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.DoubleStream;
import org.tanfit.formats.text.Limits;
import org.tanfit.formats.text.LineCursor;
import org.tanfit.formats.text.Numbers;
import org.tanfit.formats.text.Source;
import org.tanfit.formats.text.Texts;
import org.tanfit.input.InputException;
import org.tanfit.linalg.SparseMatrix;

/** Reads a real matrix in the Matrix Market exchange format: coordinate or array, general or symmetric. */
final class MatrixMarket {
    private static final String BANNER = "%%MatrixMarket matrix coordinate real general";

    private final LineCursor lines;
    private boolean coordinate;
    private boolean pattern;

    /** The factor of the mirrored entry; 0 for a general matrix. */
    private int mirror;

    private MatrixMarket(LineCursor lines) {
        this.lines = lines;
    }

    static boolean recognises(Source source) {
        return source.hasExtension("mtx") || firstLine(source.lines()).matches("%%?matrixmarket.*");
    }

    static SparseMatrix read(Source source) {
        var reader = new MatrixMarket(source.lines());
        try {
            reader.readBanner();
            return reader.readMatrix();
        } catch (InputException e) {
            throw e.at(reader.lines.place());
        }
    }

    private static String firstLine(LineCursor lines) {
        while (lines.next()) {
            if (!lines.text().isBlank()) {
                return Texts.lower(lines.text().replace('\u00a0', ' ').strip());
            }
        }
        return "";
    }

    private void readBanner() {
        Matcher banner = Pattern.compile(
                        "%%?matrixmarket\\s++matrix\\s++(coordinate|array)\\s++(real|double|integer|unsigned-integer|pattern|complex)\\s++(general|symmetric|skew-symmetric|hermitian)")
                .matcher(firstLine(lines));
        if (!banner.matches()) {
            throw new InputException(
                    "this is not the first line of a Matrix Market file; write it like '" + BANNER + "'");
        }
        if (banner.group(2).equals("complex")) {
            throw new InputException("the matrix is complex, and models are real; save a real one");
        }
        coordinate = banner.group(1).equals("coordinate");
        pattern = coordinate && banner.group(2).equals("pattern");
        mirror = banner.group(3).equals("general") ? 0 : banner.group(3).startsWith("skew") ? -1 : 1;
    }

    private SparseMatrix readMatrix() {
        double[] size = next(coordinate ? 3 : 2, coordinate ? "rows, columns and entries" : "rows and columns");
        int rows = Numbers.whole(size[0], "the number of rows", 1, Limits.DIMENSION);
        int columns = Numbers.whole(size[1], "the number of columns", 1, Limits.DIMENSION);
        if (mirror != 0 && rows != columns) {
            throw new InputException("a symmetric matrix must be square; correct the size, or write 'general'");
        }
        var matrix = SparseMatrix.builder(rows, columns);
        if (coordinate) {
            readEntries(matrix, rows, columns, Numbers.whole(size[2], "the number of entries", 0, Limits.ENTRIES));
        } else {
            Limits.require((long) rows * columns, Limits.NUMBERS, "numbers", "save the matrix as sparse");
            for (int j = 0; j < columns; j++) {
                for (int i = mirror == 0 ? 0 : mirror > 0 ? j : j + 1; i < rows; i++) {
                    add(matrix, i, j, next(1, "one value")[0]);
                }
            }
        }
        if (advance()) {
            throw new InputException("there are more entries than the size line announces; correct it");
        }
        return matrix.build();
    }

    private void readEntries(SparseMatrix.Builder matrix, int rows, int columns, int count) {
        int side = 0;
        for (int k = 0; k < count; k++) {
            double[] entry = next(pattern ? 2 : 3, pattern ? "a row and a column" : "a row, a column and a value");
            int i = Numbers.whole(entry[0], "the row", 1, rows) - 1;
            int j = Numbers.whole(entry[1], "the column", 1, columns) - 1;
            if (mirror != 0 && side * Integer.signum(i - j) < 0) {
                throw new InputException(
                        "a symmetric matrix has entries on both sides of its diagonal, which would count twice; keep one triangle, or write 'general'");
            }
            if (mirror < 0 && i == j && (pattern || entry[2] != 0)) {
                throw new InputException(
                        "a skew-symmetric matrix has zeros on its diagonal; remove this entry, or write 'general'");
            }
            side = i == j ? side : Integer.signum(i - j);
            add(matrix, i, j, pattern ? 1 : entry[2]);
        }
    }

    private void add(SparseMatrix.Builder matrix, int i, int j, double value) {
        matrix.add(i, j, value);
        if (mirror != 0 && i != j) {
            matrix.add(j, i, mirror * value);
        }
    }

    private boolean advance() {
        while (lines.next()) {
            if (!lines.text().isBlank() && !lines.text().stripLeading().startsWith("%")) {
                return true;
            }
        }
        return false;
    }

    private double[] next(int count, String what) {
        if (!advance()) {
            throw new InputException("the file ends before its last entry; it may be cut short");
        }
        var words = new StringTokenizer(lines.text(), " \t\u00a0");
        if (words.countTokens() != count) {
            throw new InputException("this line has " + Texts.count(words.countTokens(), "item") + "; give " + what);
        }
        return DoubleStream.generate(() -> Numbers.finite(words.nextToken()))
                .limit(count)
                .toArray();
    }
}
