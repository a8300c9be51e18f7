package org.tanfit.formats;

import java.util.Optional;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.tanfit.formats.table.ParsedContent;
import org.tanfit.formats.text.Limits;
import org.tanfit.formats.text.Texts;
import org.tanfit.input.InputException;
import org.tanfit.linalg.Matrix;
import org.tanfit.linalg.SparseMatrix;
import org.tanfit.rtim.Data;
import org.tanfit.rtim.Rtim;

/** Puts an RTIM together from its matrices, whichever kind of file holds them. */
final class RtimAssembler {
    private RtimAssembler() {}

    /** {@code matrices} gives the matrix with a key such as "xi", and {@code places} where it is or should be. */
    static void assemble(
            Function<String, Optional<SparseMatrix>> matrices, UnaryOperator<String> places, ParsedContent parsed) {
        String key = "xi";
        try {
            SparseMatrix xi = required(matrices, key);
            key = xi.rows() == xi.columns() ? "pi" : key;
            Rtim rtim = Rtim.of(xi, dense(required(matrices, "pi")));
            parsed.set(rtim);
            parsed.note("RTIM: xi is " + xi.rows() + " x " + xi.rows() + ", with "
                    + Texts.count(rtim.pi().rows(), "input"));
            key = "gamma";
            Optional<Matrix> gamma = matrices.apply(key).map(RtimAssembler::dense);
            if (gamma.isPresent()) {
                Data data = rtim.measured(gamma.get());
                key = "std";
                parsed.set(matrices.apply(key)
                        .map(std -> data.withStd(std(dense(std), gamma.get())))
                        .orElse(data));
                key = "covariance";
                matrices.apply(key).ifPresent(matrix -> addCovariance(matrix, places.apply("covariance"), parsed));
            }
        } catch (InputException e) {
            throw e.at(places.apply(key));
        }
    }

    /** Gives the data that were found a covariance. */
    static void addCovariance(SparseMatrix covariance, String place, ParsedContent parsed) {
        try {
            Data data = parsed.data().orElseThrow(() -> new InputException("a covariance has no values; add them"));
            if (data.covariance().isPresent()) {
                throw new InputException("there are both 'std' and 'covariance'; keep one");
            }
            parsed.set(data.withCovariance(covariance));
            parsed.note("the covariance of the values is given");
        } catch (InputException e) {
            throw e.at(place);
        }
    }

    private static SparseMatrix required(Function<String, Optional<SparseMatrix>> matrices, String key) {
        return matrices.apply(key)
                .orElseThrow(() -> new InputException("'" + key + "' is missing; an RTIM has xi, pi and gamma"));
    }

    private static double[] std(Matrix std, Matrix gamma) {
        if (std.rows() == 1 && std.columns() == 1) {
            return Matrix.of(gamma.rows(), gamma.columns(), (i, j) -> std.get(0, 0))
                    .vec();
        }
        if (std.rows() != gamma.rows() || std.columns() != gamma.columns()) {
            throw new InputException("'std' differs in size from 'gamma'; give one number, or one for each entry");
        }
        return std.vec();
    }

    private static Matrix dense(SparseMatrix matrix) {
        Limits.require((long) matrix.rows() * matrix.columns(), Limits.ENTRIES, "entries", "split the experiment");
        return matrix.toDense();
    }
}
