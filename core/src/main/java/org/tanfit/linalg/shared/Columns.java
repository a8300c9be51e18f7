package org.tanfit.linalg.shared;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Arithmetic on long columns that allocates nothing. */
public final class Columns {
    private Columns() {}

    /** The inner product of the first n entries, as four sums that the processor overlaps. */
    public static double dot(double[] a, double[] b, int n) {
        return dot(a, b, 0, n);
    }

    /** The same for the entries from {@code from} to before n. */
    public static double dot(double[] a, double[] b, int from, int n) {
        double s0 = 0;
        double s1 = 0;
        double s2 = 0;
        double s3 = 0;
        int i = from;
        for (; i < n - 3; i += 4) {
            s0 += a[i] * b[i];
            s1 += a[i + 1] * b[i + 1];
            s2 += a[i + 2] * b[i + 2];
            s3 += a[i + 3] * b[i + 3];
        }
        for (; i < n; i++) {
            s0 += a[i] * b[i];
        }
        return (s0 + s1) + (s2 + s3);
    }

    /** {@code x -= factor y}. */
    public static void subtract(double[] x, double factor, double[] y) {
        subtract(x, factor, y, 0, x.length);
    }

    /** The same for the entries from {@code from} to before {@code to}. */
    public static void subtract(double[] x, double factor, double[] y, int from, int to) {
        for (int i = from; i < to; i++) {
            x[i] -= factor * y[i];
        }
    }

    /** {@code x /= divisor}. */
    public static void divide(double[] x, double divisor) {
        for (int i = 0; i < x.length; i++) {
            x[i] /= divisor;
        }
    }

    /** Sets all these columns to zero; null stands for none. */
    public static void clear(double @Nullable [][] columns) {
        for (int j = 0; columns != null && j < columns.length; j++) {
            Arrays.fill(columns[j], 0);
        }
    }

    /** {@code |re| + |im|} of entry k, in a column that holds complex numbers as pairs. */
    public static double complexSize(double[] pairs, int k) {
        return Math.abs(pairs[2 * k]) + Math.abs(pairs[2 * k + 1]);
    }

    /** Whether all entries are finite. */
    public static boolean allFinite(double[] x) {
        boolean finite = true;
        for (double value : x) {
            finite &= Double.isFinite(value);
        }
        return finite;
    }
}
