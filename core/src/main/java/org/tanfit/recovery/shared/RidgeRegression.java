package org.tanfit.recovery.shared;

import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.tanfit.linalg.LinearAlgebra;
import org.tanfit.linalg.Matrix;

/** Linear least squares for {@code [A, b]} by QR, with columns scaled to length one and Tikhonov regularisation. */
final class RidgeRegression {
    /** Well above rounding and far below noise, so it only fixes the directions that A leaves undetermined. */
    private static final double RIDGE = 1e-11;

    private final int n;
    private final double[] norms;
    private final Matrix r;

    RidgeRegression(Matrix system, LinearAlgebra algebra) {
        int m = system.rows();
        n = system.columns() - 1;
        norms = IntStream.rangeClosed(0, n)
                .mapToDouble(j -> system.block(0, j, m, 1).norm())
                .toArray();
        r = algebra.qr(Matrix.of(m + n, n + 1, (i, j) -> i < m ? system.get(i, j) / norms[j] : i - m == j ? RIDGE : 0))
                .r();
    }

    double[] solution() {
        double[] x = new double[n];
        for (int i = n - 1; i >= 0; i--) {
            double rest = r.get(i, n);
            for (int j = i + 1; j < n; j++) {
                rest -= r.get(i, j) * x[j];
            }
            x[i] = rest / r.get(i, i);
        }
        Arrays.setAll(x, j -> x[j] * norms[n] / norms[j]);
        return x;
    }

    /** The variance of {@code c' x} when b has unit noise. */
    double variance(IntToDoubleFunction c) {
        double[] z = new double[n];
        double squares = 0;
        for (int j = 0; j < n; j++) {
            double rest = c.applyAsDouble(j) / norms[j];
            for (int i = 0; i < j; i++) {
                rest -= r.get(i, j) * z[i];
            }
            z[j] = rest / r.get(j, j);
            squares += z[j] * z[j];
        }
        return squares;
    }
}
