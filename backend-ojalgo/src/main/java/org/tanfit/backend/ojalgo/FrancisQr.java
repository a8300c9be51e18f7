package org.tanfit.backend.ojalgo;

import java.util.ArrayList;
import java.util.List;
import org.tanfit.linalg.Complex;
import org.tanfit.linalg.Matrix;

/**
 * The eigenvalues of a Hessenberg matrix by Francis's double-shift QR steps (Golub and Van Loan, Matrix Computations,
 * section 7.5). ojAlgo's own iteration does not count its steps, so where it fails to converge it never returns.
 */
final class FrancisQr {
    /** An eigenvalue takes two or three steps, and a defective one some dozens. */
    private static final int MAX_STEPS = 300;

    /** After so many steps without an eigenvalue, the shifts are displaced to break a cycle. */
    private static final int STEPS_PER_DISPLACEMENT = 10;

    private static final double EPSILON = Math.ulp(1.0);

    private final double[][] h;
    private final double norm;
    private final List<Complex> values = new ArrayList<>();

    private FrancisQr(Matrix hessenberg) {
        h = hessenberg.toArray();
        norm = hessenberg.norm();
    }

    /** For a matrix whose largest entries are near one. An {@link ArithmeticException} if they do not converge. */
    static List<Complex> eigenvalues(Matrix hessenberg) {
        FrancisQr qr = new FrancisQr(hessenberg);
        while (qr.values.size() < hessenberg.rows()) {
            qr.deflate(hessenberg.rows() - 1 - qr.values.size());
        }
        return qr.values;
    }

    /** Iterates until one or two eigenvalues split off at this row. */
    private void deflate(int last) {
        for (int step = 1; step <= MAX_STEPS; step++) {
            int first = blockStart(last, step > 2 * STEPS_PER_DISPLACEMENT);
            if (first == last) {
                values.add(new Complex(h[last][last], 0));
                return;
            }
            List<Complex> shifts = cornerEigenvalues(last);
            if (first == last - 1) {
                values.addAll(shifts);
                return;
            }
            double size = Math.abs(h[last][last - 1]) + Math.abs(h[last - 1][last - 2]);
            double lower = shifts.get(1).re();
            sweep(
                    first,
                    last,
                    step % STEPS_PER_DISPLACEMENT == 0
                            ? new Complex(lower + size * StrictMath.cos(step), size * StrictMath.sin(step))
                            : shifts.get(1));
        }
        throw new ArithmeticException("the eigenvalues did not converge");
    }

    /**
     * The first row of the unreduced block that ends at {@code last}. An entry is negligible beside its neighbours on the
     * diagonal, which keeps the digits of small eigenvalues; or, once the iteration has stalled, beside the whole matrix.
     */
    private int blockStart(int last, boolean stalled) {
        double floor = stalled ? norm : EPSILON * EPSILON * norm;
        for (int k = last; k > 0; k--) {
            if (Math.abs(h[k][k - 1]) <= EPSILON * Math.max(floor, Math.abs(h[k - 1][k - 1]) + Math.abs(h[k][k]))) {
                h[k][k - 1] = 0;
                return k;
            }
        }
        return 0;
    }

    /** Of the 2 x 2 block that ends at this row; the second is the nearer to its last entry. */
    private List<Complex> cornerEigenvalues(int last) {
        double corner = h[last][last];
        double half = (h[last - 1][last - 1] - corner) / 2;
        double coupling = h[last - 1][last] * h[last][last - 1];
        double discriminant = half * half + coupling;
        double root = Math.sqrt(Math.abs(discriminant));
        if (discriminant < 0) {
            return List.of(new Complex(corner + half, root), new Complex(corner + half, -root));
        }
        double far = half + Math.copySign(root, half);
        double shift = far == 0 ? 0 : coupling / far;
        return List.of(new Complex(h[last - 1][last - 1] + shift, 0), new Complex(corner - shift, 0));
    }

    /** One step with a shift and its conjugate: makes a bulge at the top of the block, and chases it out. */
    private void sweep(int first, int last, Complex shift) {
        double top = h[first][first] - shift.re();
        double below = h[first + 1][first];
        double[] v = {
            top * top + shift.im() * shift.im() + h[first][first + 1] * below,
            below * (top + (h[first + 1][first + 1] - shift.re())),
            below * h[first + 2][first + 1]
        };
        reflect(v, first, first, last);
        for (int k = first + 1; k < last; k++) {
            int length = Math.min(v.length, last - k + 1);
            for (int i = 0; i < v.length; i++) {
                v[i] = i < length ? h[k + i][k - 1] : 0;
            }
            h[k][k - 1] = reflect(v, k, first, last);
            for (int i = 1; i < length; i++) {
                h[k + i][k - 1] = 0;
            }
        }
    }

    /** Applies to rows and columns k to k + 2 the reflection that turns v onto its first axis; gives v's entry there. */
    private double reflect(double[] v, int k, int first, int last) {
        double size = Math.abs(v[0]) + Math.abs(v[1]) + Math.abs(v[2]);
        if (size < Double.MIN_NORMAL) {
            return v[0];
        }
        double x = v[0] / size;
        double y = v[1] / size;
        double z = v[2] / size;
        double length = Math.copySign(Math.sqrt(x * x + y * y + z * z), x);
        double beta = (x + length) / length;
        y /= x + length;
        z /= x + length;
        int third = Math.min(k + 2, last); // In the last two rows z is zero, so that the third is left as it is.
        for (int j = k; j <= last; j++) {
            double along = beta * (h[k][j] + y * h[k + 1][j] + z * h[third][j]);
            h[k][j] -= along;
            h[k + 1][j] -= along * y;
            h[third][j] -= along * z;
        }
        for (int i = first; i <= Math.min(k + 3, last); i++) {
            double[] row = h[i];
            double along = beta * (row[k] + y * row[k + 1] + z * row[third]);
            row[k] -= along;
            row[k + 1] -= along * y;
            row[third] -= along * z;
        }
        return -length * size;
    }
}
