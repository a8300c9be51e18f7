package org.tanfit.linalg.shared;

import java.util.Arrays;
import org.tanfit.linalg.Matrix;

/**
 * Balancing by powers of two (Osborne, 1960; Parlett and Reinsch, 1969): {@code matrix = D^-1 A D} has rows and columns
 * of like size. The diagonal counts in those sizes, so a nearly triangular matrix is not scaled without bound.
 */
public final class Balancing {
    /** A few sweeps do nearly all the good, and any scaling is exact, so stopping early is safe. */
    private static final int MOST_BALANCING_SWEEPS = 20;

    private final double[][] a;
    private final double[] scales;

    private Balancing(Matrix square) {
        a = square.toArray();
        scales = new double[a.length];
        Arrays.fill(scales, 1);
    }

    /** Balances a square matrix. */
    public static Balancing of(Matrix square) {
        Balancing balancing = new Balancing(square);
        boolean changed = true;
        for (int sweep = 0; changed && sweep < MOST_BALANCING_SWEEPS; sweep++) {
            changed = false;
            for (int k = 0; k < square.rows(); k++) {
                changed |= balancing.balance(k);
            }
        }
        return balancing;
    }

    private boolean balance(int k) {
        double row = 0;
        double column = 0;
        for (int j = 0; j < a.length; j++) {
            row += Math.abs(a[k][j]);
            column += Math.abs(a[j][k]);
        }
        double factor =
                row == 0 || column == 0 ? 1 : Math.scalb(1.0, (Math.getExponent(row) - Math.getExponent(column)) / 2);
        scales[k] *= factor;
        for (int j = 0; j < a.length; j++) {
            a[k][j] /= factor;
            a[j][k] *= factor;
        }
        return factor != 1;
    }

    /** The balanced matrix. */
    public Matrix matrix() {
        return Matrix.of(a);
    }

    /** One entry of the diagonal of D. */
    public double scale(int index) {
        return scales[index];
    }
}
