package org.tanfit.solver.convex;

import java.util.Arrays;
import org.tanfit.linalg.shared.Columns;

/** The product of a matrix and a vector, where a proof spends most of its time. */
final class Combinations {
    private Combinations() {}

    /** Writes {@code sum_i factors_i columns_i}. Unlike inner products, these loops are vectorised by the compiler. */
    static void sum(double[] factors, double[][] columns, double[] sum) {
        Arrays.fill(sum, 0);
        int i = 0;
        for (; i + 3 < columns.length; i += 4) {
            addFour(sum, factors, columns, i);
        }
        for (; i < columns.length; i++) {
            Columns.subtract(sum, -factors[i], columns[i]);
        }
    }

    private static void addFour(double[] sum, double[] factors, double[][] columns, int first) {
        double a = factors[first];
        double b = factors[first + 1];
        double c = factors[first + 2];
        double d = factors[first + 3];
        double[] p = columns[first];
        double[] q = columns[first + 1];
        double[] r = columns[first + 2];
        double[] s = columns[first + 3];
        for (int j = 0; j < sum.length; j++) {
            sum[j] += (a * p[j] + b * q[j]) + (c * r[j] + d * s[j]);
        }
    }
}
