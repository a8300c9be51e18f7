package org.tanfit.linalg.shared;

import java.util.List;
import java.util.SplittableRandom;
import org.tanfit.linalg.Complex;
import org.tanfit.linalg.LinearAlgebra.Hessenberg;
import org.tanfit.linalg.LinearAlgebra.Qr;
import org.tanfit.linalg.LinearAlgebra.Svd;
import org.tanfit.linalg.Matrix;

/**
 * Tests a decomposition by what its defining equations do to a random vector (Freivalds, 1977), which takes quadratic
 * time. A number that is not finite fails every test.
 */
final class FactorCheck {
    /** For each row and column. A backward stable routine leaves about one ulp; a broken one, many digits. */
    private static final double ROUNDING = 64 * Math.ulp(1.0);

    private FactorCheck() {}

    static boolean holds(Matrix a, Qr qr) {
        double[] x = probe(a.columns());
        return isOrthonormal(qr.q()) && agree(times(a, x), times(qr.q(), times(qr.r(), x)), tolerance(a) * a.norm());
    }

    static boolean holds(Matrix a, Svd svd) {
        double[] x = probe(a.columns());
        double[] stretched = times(Matrix.of(x.length, x.length, (i, j) -> i == j ? svd.value(i) : 0), x);
        return isOrthonormal(svd.u())
                && isOrthonormal(svd.v())
                && agree(times(a, times(svd.v(), x)), times(svd.u(), stretched), tolerance(a) * a.norm());
    }

    static boolean holds(Matrix a, Hessenberg form) {
        double[] x = probe(a.columns());
        return isOrthonormal(form.q())
                && agree(times(a, times(form.q(), x)), times(form.q(), times(form.h(), x)), tolerance(a) * a.norm());
    }

    /** The eigenvalues sum to the trace, and their squares to that of the square. */
    static boolean holds(Matrix a, List<Complex> eigenvalues) {
        double first = 0;
        double second = 0;
        for (int i = 0; i < a.rows(); i++) {
            Complex z = eigenvalues.get(i);
            first += z.re() - a.get(i, i);
            second += z.times(z).re();
            for (int j = 0; j < a.rows(); j++) {
                second -= a.get(i, j) * a.get(j, i);
            }
        }
        double norm = a.norm();
        return Math.abs(first) <= tolerance(a) * norm && Math.abs(second) <= tolerance(a) * norm * norm;
    }

    private static boolean isOrthonormal(Matrix q) {
        double[] x = probe(q.columns());
        double[] image = times(q, x);
        double[] back = new double[x.length];
        for (int i = 0; i < image.length; i++) {
            for (int j = 0; j < back.length; j++) {
                back[j] += q.get(i, j) * image[i];
            }
        }
        return agree(back, x, tolerance(q));
    }

    private static double tolerance(Matrix a) {
        return ROUNDING * (a.rows() + a.columns());
    }

    private static double[] probe(int length) {
        var random = new SplittableRandom(length);
        double[] x = new double[length];
        for (int i = 0; i < length; i++) {
            x[i] = random.nextDouble(-1, 1);
        }
        return x;
    }

    private static double[] times(Matrix a, double[] x) {
        double[] product = new double[a.rows()];
        for (int i = 0; i < product.length; i++) {
            for (int j = 0; j < x.length; j++) {
                product[i] += a.get(i, j) * x[j];
            }
        }
        return product;
    }

    private static boolean agree(double[] x, double[] y, double tolerance) {
        boolean agree = true;
        for (int i = 0; i < x.length; i++) {
            agree &= Math.abs(x[i] - y[i]) <= tolerance;
        }
        return agree;
    }
}
