package org.tanfit.linalg.shared;

import java.util.List;
import org.hipparchus.exception.MathRuntimeException;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.SchurTransformer;
import org.tanfit.input.InputException;
import org.tanfit.linalg.Complex;
import org.tanfit.linalg.Matrix;

/**
 * The complex Schur form {@code A = v t w} of a real matrix, with t upper triangular and {@code w = v^-1}. It is made
 * from the real Schur form of the balanced matrix, and reordered, by Givens rotations (Golub and Van Loan, Matrix
 * Computations, section 7.6).
 */
final class ComplexSchur {
    final Complex[][] t;
    final Complex[][] v;
    final Complex[][] w;

    /** The Frobenius norm of the balanced matrix. */
    final double norm;

    ComplexSchur(Matrix a) {
        int n = a.rows();
        Balancing balancing = Balancing.of(a);
        norm = balancing.matrix().norm();
        double unit = Math.scalb(1.0, Math.getExponent(norm));
        try {
            var real = new SchurTransformer(
                    MatrixUtils.createRealMatrix(balancing.matrix().toArray()).scalarMultiply(1 / unit));
            t = complex(n, (i, j) -> i > j + 1 ? 0 : unit * real.getT().getEntry(i, j));
            v = complex(n, (i, j) -> balancing.scale(i) * real.getP().getEntry(i, j));
            w = complex(n, (i, j) -> real.getP().getEntry(j, i) / balancing.scale(j));
        } catch (MathRuntimeException e) {
            throw new InputException(
                    "the eigenvalues of 'xi' were not found (" + e.getMessage() + "); make it block-diagonal");
        }
        for (int k = 0; k + 1 < n; k++) {
            double negligible = Math.ulp(1.0) * Math.max(t[k][k].abs() + t[k + 1][k + 1].abs(), Math.ulp(norm));
            if (t[k + 1][k].abs() > 2 * negligible) {
                triangulate(k);
            }
            t[k + 1][k] = Complex.ZERO;
        }
    }

    private static Complex[][] complex(int n, Matrix.Entries entries) {
        Complex[][] matrix = new Complex[n][n];
        for (int i = 0; i < n; i++) {
            for (int j = 0; j < n; j++) {
                matrix[i][j] = new Complex(entries.at(i, j), 0);
            }
        }
        return matrix;
    }

    /** Splits the 2 x 2 block at k, which is still real. */
    private void triangulate(int k) {
        double mean = (t[k][k].re() + t[k + 1][k + 1].re()) / 2;
        double half = (t[k][k].re() - t[k + 1][k + 1].re()) / 2;
        double square = half * half + t[k][k + 1].re() * t[k + 1][k].re();
        Complex root = square < 0
                ? new Complex(0, Math.sqrt(-square))
                : new Complex(Math.copySign(Math.sqrt(square), half), 0);
        rotate(k, root.plus(new Complex(half, 0)), t[k + 1][k]);
        t[k][k] = new Complex(mean, 0).plus(root);
        t[k + 1][k + 1] = new Complex(mean, 0).minus(root);
    }

    /** Exchanges eigenvalues k and k + 1. */
    void swap(int k) {
        Complex first = t[k][k];
        Complex second = t[k + 1][k + 1];
        if (!first.equals(second)) {
            rotate(k, t[k][k + 1], second.minus(first));
            t[k][k] = second;
            t[k + 1][k + 1] = first;
            t[k + 1][k] = Complex.ZERO;
        }
    }

    /** The unitary change of basis in the plane (k, k + 1) whose first vector is along (x, y). */
    private void rotate(int k, Complex x, Complex y) {
        double length = Math.hypot(x.abs(), y.abs());
        Complex c = x.times(1 / length);
        Complex s = y.times(1 / length);
        for (Complex[][] matrix : List.of(t, v)) {
            for (Complex[] row : matrix) {
                Complex left = row[k];
                row[k] = left.times(c).plus(row[k + 1].times(s));
                row[k + 1] = row[k + 1].times(c.conjugate()).minus(left.times(s.conjugate()));
            }
        }
        for (Complex[][] matrix : List.of(t, w)) {
            for (int j = 0; j < t.length; j++) {
                Complex upper = matrix[k][j];
                matrix[k][j] = upper.times(c.conjugate()).plus(matrix[k + 1][j].times(s.conjugate()));
                matrix[k + 1][j] = matrix[k + 1][j].times(c).minus(upper.times(s));
            }
        }
    }
}
