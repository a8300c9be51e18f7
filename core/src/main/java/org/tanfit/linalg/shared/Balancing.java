package org.tanfit.linalg.shared;

import java.util.Arrays;
import org.tanfit.linalg.Matrix;

/** Osborne's balancing by powers of two: {@code matrix = D^-1 A D} has rows and columns of like size. */
public final class Balancing {
    private static final int MOST_SWEEPS = 20;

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
        for (int sweep = 0; changed && sweep < MOST_SWEEPS; sweep++) {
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
