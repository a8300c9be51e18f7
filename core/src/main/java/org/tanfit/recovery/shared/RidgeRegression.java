package org.tanfit.recovery.shared;

import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import org.tanfit.linalg.Matrix;
import org.tanfit.linalg.shared.Columns;

/**
 * Linear least squares for {@code [A, b]} by modified Gram-Schmidt, with columns scaled to length one and Tikhonov
 * regularisation. A backend's QR also forms Q, which vector fitting does not need.
 */
final class RidgeRegression {
    /** Well above rounding and far below noise, so it only fixes the directions that A leaves undetermined. */
    private static final double RIDGE = 1e-11;

    private final int n;
    private final double[] norms;
    private final double[][] r;

    /** For the columns of A, followed by b. */
    RidgeRegression(double[][] system) {
        int m = system[0].length;
        n = system.length - 1;
        norms = new double[n + 1];
        r = new double[n + 1][n + 1];
        double[][] q = new double[n + 1][];
        for (int j = 0; j <= n; j++) {
            norms[j] = Matrix.column(system[j]).norm();
            q[j] = Arrays.copyOf(system[j], m + n + 1);
            Columns.divide(q[j], norms[j]);
            q[j][m + j] = j < n ? RIDGE : 0;
            for (int i = 0; i < j; i++) {
                r[i][j] = Columns.dot(q[i], q[j], m + i + 1);
                Columns.subtract(q[j], r[i][j], q[i], 0, m + i + 1);
            }
            r[j][j] = Math.sqrt(Columns.dot(q[j], q[j], m + j + 1));
            Columns.divide(q[j], r[j][j]);
        }
    }

    double[] solution() {
        double[] x = new double[n];
        for (int i = n - 1; i >= 0; i--) {
            double rest = r[i][n];
            for (int j = i + 1; j < n; j++) {
                rest -= r[i][j] * x[j];
            }
            x[i] = rest / r[i][i];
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
                rest -= r[i][j] * z[i];
            }
            z[j] = rest / r[j][j];
            squares += z[j] * z[j];
        }
        return squares;
    }
}
