package org.tanfit.rtim;

import java.util.Arrays;
import java.util.List;
import org.hipparchus.exception.MathRuntimeException;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.SchurTransformer;
import org.tanfit.input.InputException;
import org.tanfit.linalg.Complex;
import org.tanfit.linalg.Matrix;

/** {@code A = v t w} with t upper triangular and {@code w = v^-1}, kept so while its eigenvalues are moved. */
final class ComplexSchur {
    final Complex[][] t;
    final Complex[][] v;
    final Complex[][] w;

    /** The Frobenius norm of the balanced matrix. */
    final double norm;

    ComplexSchur(Matrix a) {
        int n = a.rows();
        double[][] balanced = a.toArray();
        double[] scales = balance(balanced);
        norm = Matrix.of(balanced).norm();
        double unit = Math.scalb(1.0, Math.getExponent(norm));
        try {
            var real =
                    new SchurTransformer(MatrixUtils.createRealMatrix(balanced).scalarMultiply(1 / unit));
            t = complex(n, (i, j) -> i > j + 1 ? 0 : unit * real.getT().getEntry(i, j));
            v = complex(n, (i, j) -> scales[i] * real.getP().getEntry(i, j));
            w = complex(n, (i, j) -> real.getP().getEntry(j, i) / scales[j]);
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

    /** Osborne's balancing in place, by powers of two. */
    private static double[] balance(double[][] a) {
        double[] scales = new double[a.length];
        Arrays.fill(scales, 1);
        boolean changed = true;
        for (int sweep = 0; changed && sweep < 20; sweep++) {
            changed = false;
            for (int k = 0; k < a.length; k++) {
                double row = 0;
                double column = 0;
                for (int j = 0; j < a.length; j++) {
                    row += Math.abs(a[k][j]);
                    column += Math.abs(a[j][k]);
                }
                double factor = row == 0 || column == 0
                        ? 1
                        : Math.scalb(1.0, (Math.getExponent(row) - Math.getExponent(column)) / 2);
                changed |= factor != 1;
                scales[k] *= factor;
                for (int j = 0; j < a.length; j++) {
                    a[k][j] /= factor;
                    a[j][k] *= factor;
                }
            }
        }
        return scales;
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
