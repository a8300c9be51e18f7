package org.tanfit.tests;

import java.util.Random;
import org.tanfit.linalg.Complex;
import org.tanfit.linalg.Matrix;

/** Matrices of known structure. */
public final class Matrices {
    private Matrices() {}

    /** With standard normal entries. */
    public static Matrix gaussian(int rows, int columns, Random random) {
        return Matrix.of(rows, columns, (i, j) -> random.nextGaussian());
    }

    /** The real 2 by 2 matrix with the eigenvalue s and its conjugate. */
    public static Matrix rotation(Complex s) {
        return jordan(s, 1);
    }

    /** The real Jordan block of s and its conjugate. */
    public static Matrix jordan(Complex s, int length) {
        return Matrix.of(
                2 * length,
                2 * length,
                (i, j) -> i == j ? s.re() : i / 2 == j / 2 ? (j - i) * s.im() : j == i + 2 ? 1 : 0);
    }

    /** The block-diagonal matrix of the two. */
    public static Matrix diagonal(Matrix a, Matrix b) {
        return a.beside(Matrix.zeros(a.rows(), b.columns()))
                .above(Matrix.zeros(b.rows(), a.columns()).beside(b));
    }
}
