package org.tanfit.lft.system;

/** The inner loops of dense elimination. All arrays share one index, as the JIT vectorises no other form. */
final class Updates {
    private Updates() {}

    /** {@code x -= a u + b v}. */
    static void subtract(double[] x, int from, int to, double a, double[] u, double b, double[] v) {
        for (int j = from; j < to; j++) {
            x[j] -= a * u[j] + b * v[j];
        }
    }

    /** {@code x -= a u + b v + c w + d z}. */
    static void subtract(
            double[] x,
            int from,
            int to,
            double a,
            double[] u,
            double b,
            double[] v,
            double c,
            double[] w,
            double d,
            double[] z) {
        for (int j = from; j < to; j++) {
            x[j] -= (a * u[j] + b * v[j]) + (c * w[j] + d * z[j]);
        }
    }
}
