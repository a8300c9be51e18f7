package org.tanfit.expression;

/**
 * Complex arithmetic on the first n entries of arrays, with real and imaginary parts apart: {@code x + i y = f(ar + i
 * ai)}. It is written by hand because a library's complex type would allocate in the innermost loop. The JIT vectorises
 * only short loops, so the rational operations take several.
 */
final class ComplexArrays {
    /** Beyond this real part, tanh is 1 to the last bit. */
    private static final double TANH_SATURATION = 20;

    /** Above this, sinh loses no digits when it is taken from exp. */
    private static final double SINH_FROM_EXP = 0.5;

    /** Below it, Taylor's series up to x^15 is exact: {@code 1/(2k (2k + 1))} for falling k. Math.sinh is a slow native call. */
    private static final double[] SINH_SERIES = {1.0 / 210, 1.0 / 156, 1.0 / 110, 1.0 / 72, 1.0 / 42, 1.0 / 20, 1.0 / 6
    };

    private ComplexArrays() {}

    static void add(double[] a, double[] b, double[] x, int n) {
        for (int i = 0; i < n; i++) {
            x[i] = a[i] + b[i];
        }
    }

    static void shift(double a, double[] b, double[] x, int n) {
        for (int i = 0; i < n; i++) {
            x[i] = a + b[i];
        }
    }

    static void scale(double a, double[] b, double[] x, int n) {
        for (int i = 0; i < n; i++) {
            x[i] = a * b[i];
        }
    }

    /** {@code x = a u + b v}. */
    static void combine(double a, double[] u, double b, double[] v, double[] x, int n) {
        for (int i = 0; i < n; i++) {
            x[i] = a * u[i] + b * v[i];
        }
    }

    static void max(double[] a, double[] b, double[] x, int n) {
        for (int i = 0; i < n; i++) {
            x[i] = Math.max(a[i], b[i]);
        }
    }

    static void multiply(double[] ar, double[] ai, double[] br, double[] bi, double[] x, double[] y, int n) {
        for (int i = 0; i < n; i++) {
            x[i] = ar[i] * br[i] - ai[i] * bi[i];
        }
        for (int i = 0; i < n; i++) {
            y[i] = ar[i] * bi[i] + ai[i] * br[i];
        }
    }

    /** Scales first, as the squares of high-order polynomials at radio frequencies overflow. */
    static void invert(double[] ar, double[] ai, double[] x, double[] y, double[] factor, int n) {
        for (int i = 0; i < n; i++) {
            factor[i] = 1 / (Math.abs(ar[i]) + Math.abs(ai[i]));
        }
        for (int i = 0; i < n; i++) {
            x[i] = ar[i] * factor[i];
            y[i] = -ai[i] * factor[i];
        }
        for (int i = 0; i < n; i++) {
            factor[i] /= x[i] * x[i] + y[i] * y[i];
        }
        for (int i = 0; i < n; i++) {
            x[i] *= factor[i];
            y[i] *= factor[i];
        }
    }

    /** The reciprocal, or zero for zero. */
    static void pseudoInvert(double[] ar, double[] ai, double[] x, double[] y, double[] factor, int n) {
        invert(ar, ai, x, y, factor, n);
        for (int i = 0; i < n; i++) {
            if (ar[i] == 0 && ai[i] == 0) {
                x[i] = 0;
                y[i] = 0;
            }
        }
    }

    /** Takes the larger part first, so that nothing cancels. On the cut it gives the value from above. */
    static void sqrt(double[] ar, double[] ai, double[] x, double[] y, int n) {
        for (int i = 0; i < n; i++) {
            double large = Math.sqrt(abs(ar[i], ai[i]) / 2 + Math.abs(ar[i]) / 2);
            double small = large == 0 ? 0 : Math.abs(ai[i]) / (2 * large);
            double imaginary = ar[i] >= 0 ? small : large;
            x[i] = ar[i] >= 0 ? large : small;
            y[i] = ai[i] < 0 ? -imaginary : imaginary;
        }
    }

    /** Along the frequency axis a power of s has one angle, whose sine and cosine are then computed once. */
    static void exp(double[] ar, double[] ai, double[] x, double[] y, int n) {
        double angle = 0;
        double cos = 1;
        double sin = 0;
        for (int i = 0; i < n; i++) {
            if (ai[i] != angle) {
                angle = ai[i];
                cos = Math.cos(angle);
                sin = Math.sin(angle);
            }
            double size = ar[i] == 0 ? 1 : Math.exp(ar[i]);
            x[i] = size * cos;
            y[i] = size * sin;
        }
    }

    /** The real part is at least {@code floor}. On the cut it gives the value from above. */
    static void log(double[] ar, double[] ai, double floor, double[] x, double[] y, int n) {
        for (int i = 0; i < n; i++) {
            x[i] = Math.max(floor, Math.log(abs(ar[i], ai[i])));
            y[i] = ar[i] == 0 ? Math.signum(ai[i]) * Math.PI / 2 : Math.atan2(ai[i] + 0.0, ar[i]);
        }
    }

    /** {@code sinh(a)} if {@code odd}, else {@code cosh(a)}; divided by {@code exp(|ar|)}, so that it cannot overflow. */
    static void scaledHyperbolic(boolean odd, double[] ar, double[] ai, double[] x, double[] y, int n) {
        for (int i = 0; i < n; i++) {
            double decay = Math.exp(-Math.abs(ar[i]));
            double cosh = (1 + decay * decay) / 2;
            double sinh = Math.abs(ar[i]) < SINH_FROM_EXP ? sinh(ar[i]) * decay : Math.copySign(1 - cosh, ar[i]);
            x[i] = (odd ? sinh : cosh) * Math.cos(ai[i]);
            y[i] = (odd ? cosh : sinh) * Math.sin(ai[i]);
        }
    }

    /** By the formula of Kahan (Branch Cuts for Complex Elementary Functions, 1987). */
    static void tanh(double[] ar, double[] ai, double[] x, double[] y, int n) {
        for (int i = 0; i < n; i++) {
            if (Math.abs(ar[i]) > TANH_SATURATION) {
                x[i] = Math.signum(ar[i]);
                y[i] = 0;
                continue;
            }
            double tan = Math.tan(ai[i]);
            double beta = 1 + tan * tan;
            double sinh = sinh(ar[i]);
            double divisor = 1 + beta * sinh * sinh;
            x[i] = beta * Math.sqrt(1 + sinh * sinh) * sinh / divisor;
            y[i] = tan / divisor;
        }
    }

    private static double sinh(double x) {
        if (Math.abs(x) < SINH_FROM_EXP) {
            double sum = 1;
            for (double factor : SINH_SERIES) {
                sum = 1 + sum * x * x * factor;
            }
            return x * sum;
        }
        double exp = Math.exp(x);
        return (exp - 1 / exp) / 2;
    }

    /** Math.hypot is slow, and needed only where the squares leave the range of a double. */
    private static double abs(double re, double im) {
        double square = re * re + im * im;
        return square >= Double.MIN_NORMAL && square <= Double.MAX_VALUE ? Math.sqrt(square) : Math.hypot(re, im);
    }
}
