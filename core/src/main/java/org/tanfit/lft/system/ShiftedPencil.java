package org.tanfit.lft.system;

import java.util.List;
import org.tanfit.linalg.LinearAlgebra;
import org.tanfit.linalg.shared.Columns;

/**
 * The operator {@code G = P^-1 shift B} with {@code P = A + shift B}, or that of the transposed pencil. If A and B are
 * symmetric and semidefinite, G is symmetric in the inner product of P, and its eigenvalues lie between 0 and 1. For one
 * thread at a time.
 */
final class ShiftedPencil {
    final int size;
    final boolean symmetric;

    /** The rows that are read from a solution. */
    final List<Couplings.Vector> readings;

    /** Each is 0 until it is asked for, as a model may have an output at every node. */
    private final double[] readingNorms;

    private final int[] rows;
    private final int[] columns;
    private final double[] p;
    private final double[] b;
    private final boolean transposed;
    private final ComplexLu lu;
    private final boolean regular;
    private final double[] pairs;

    ShiftedPencil(
            Pencil pencil, double shift, boolean transposed, List<Couplings.Vector> readings, LinearAlgebra algebra) {
        SparsityPattern pattern = pencil.pattern;
        size = pattern.unknowns;
        symmetric = pencil.symmetric;
        this.readings = readings;
        this.transposed = transposed;
        rows = transposed ? pattern.columns : pattern.rows;
        columns = transposed ? pattern.rows : pattern.columns;
        p = new double[pattern.xx];
        b = new double[pattern.xx];
        double[] entries = new double[2 * pattern.xx];
        for (int e = 0; e < p.length; e++) {
            b[e] = shift * pencil.second[e];
            p[e] = pencil.first[e] + b[e];
            entries[2 * e] = p[e];
        }
        lu = Factorisations.of(pattern, algebra);
        regular = lu.factor(entries);
        pairs = new double[2 * size];
        readingNorms = new double[readings.size()];
    }

    /** The most that a row can give on a unit vector. Any thread may ask. */
    double readingNorm(int number) {
        if (readingNorms[number] == 0) {
            synchronized (this) {
                Couplings.Vector reading = readings.get(number);
                double[] c = reading.dense(size);
                readingNorms[number] = Math.sqrt(reading.dot(symmetric ? solve(c) : c));
            }
        }
        return readingNorms[number];
    }

    /** {@code P^-1 x}; not finite if P is singular. */
    double[] solve(double[] x) {
        for (int i = 0; i < size; i++) {
            pairs[2 * i] = regular ? x[i] : Double.NaN;
            pairs[2 * i + 1] = 0;
        }
        if (regular && transposed) {
            lu.solveTransposed(pairs);
        } else if (regular) {
            lu.solve(pairs);
        }
        double[] y = new double[size];
        for (int i = 0; i < size; i++) {
            y[i] = pairs[2 * i];
        }
        return y;
    }

    /** {@code G x}. */
    double[] apply(double[] x) {
        return solve(multiply(b, x));
    }

    /** The vector whose plain product with any other is that one's inner product with x. */
    double[] dual(double[] x) {
        return symmetric ? multiply(p, x) : x.clone();
    }

    /** Not finite if P proves indefinite. */
    double norm(double[] x) {
        return Math.sqrt(Columns.dot(x, dual(x), size));
    }

    private double[] multiply(double[] matrix, double[] x) {
        double[] y = new double[size];
        for (int e = 0; e < matrix.length; e++) {
            y[rows[e]] += matrix[e] * x[columns[e]];
        }
        return y;
    }
}
