package org.tanfit.lft.system;

import java.util.stream.IntStream;
import org.tanfit.expression.Expr;
import org.tanfit.linalg.LinearAlgebra;
import org.tanfit.linalg.SparseMatrix;

/**
 * Turns a dense {@code Sxx = A - s I} into Hessenberg form, so that each point costs n^2 instead of n^3 (Laub, 1981).
 */
final class HessenbergForm {
    /**
     * A matrix is dense if one entry in this many is filled. A sparser one may have a narrow band, which this form
     * would fill.
     */
    private static final int DENSE_ONE_IN = 8;

    private HessenbergForm() {}

    /** The same transfer matrix in that form; or the system itself, if it is sparse or of another kind. */
    static SystemMatrix of(SystemMatrix system, LinearAlgebra algebra) {
        int n = system.unknowns();
        int dense = -1;
        for (int t = 0; t < system.matrices().size(); t++) {
            SparseMatrix inner = system.matrices().get(t).block(0, 0, n, n);
            if (!isScalar(inner)) {
                if (dense >= 0 || (long) DENSE_ONE_IN * inner.count() < (long) n * n) {
                    return system;
                }
                dense = t;
            }
        }
        if (dense < 0) {
            return system;
        }
        var form = algebra.hessenberg(
                system.matrices().get(dense).block(0, 0, n, n).toDense());
        var turned = new SystemMatrix.Builder(n, system.outputs(), system.inputs());
        for (int t = 0; t < system.matrices().size(); t++) {
            Expr f = system.coefficients().get(t);
            SparseMatrix m = system.matrices().get(t);
            turned.add(f, 0, 0, 1, t == dense ? SparseMatrix.of(form.h()) : m.block(0, 0, n, n));
            turned.add(
                    f,
                    0,
                    n,
                    1,
                    SparseMatrix.of(algebra.multiply(
                            form.q().transpose(),
                            m.block(0, n, n, system.inputs()).toDense())));
            turned.add(
                    f,
                    n,
                    0,
                    1,
                    SparseMatrix.of(
                            algebra.multiply(m.block(n, 0, system.outputs(), n).toDense(), form.q())));
            turned.add(f, n, n, 1, m.block(n, n, system.outputs(), system.inputs()));
        }
        return turned.build();
    }

    /** Whether it is a multiple of the identity, which an orthogonal change of basis leaves alone. */
    private static boolean isScalar(SparseMatrix m) {
        return (m.count() == 0 || m.count() == m.rows())
                && IntStream.range(0, m.count()).allMatch(k -> m.row(k) == m.column(k) && m.value(k) == m.value(0));
    }
}
