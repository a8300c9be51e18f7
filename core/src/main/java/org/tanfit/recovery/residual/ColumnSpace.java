package org.tanfit.recovery.residual;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.tanfit.linalg.shared.Columns;

/** An orthonormal basis of some long columns, by modified Gram-Schmidt. Immutable, and its arrays are shared. */
public final class ColumnSpace {
    private final int length;
    private final double[][] basis;

    /** Column j of the triangular factor, for the columns that were kept, each scaled to unit norm. */
    private final List<double[]> factor = new ArrayList<>();

    /** Takes the columns over. One that the others span, or that is not finite, adds nothing. */
    public ColumnSpace(double[]... columns) {
        length = columns.length == 0 ? 0 : columns[0].length;
        List<double[]> kept = new ArrayList<>();
        for (double[] column : columns) {
            Columns.divide(column, Math.sqrt(Columns.dot(column, column, length)));
            double[] shares = new double[kept.size() + 1];
            for (int i = 0; i < kept.size(); i++) {
                shares[i] = Columns.dot(kept.get(i), column, length);
                Columns.subtract(column, shares[i], kept.get(i));
            }
            double rest = Math.sqrt(Columns.dot(column, column, length));
            if (rest > Misfit.RANK_TOLERANCE) {
                Columns.divide(column, rest);
                shares[kept.size()] = rest;
                kept.add(column);
                factor.add(shares);
            }
        }
        basis = kept.toArray(new double[0][]);
    }

    /** The orthonormal columns. */
    public double[][] basis() {
        return basis;
    }

    /** The part of a vector that the columns do not span. */
    public double[] remainder(double[] vector) {
        double[] rest = vector.clone();
        for (double[] q : basis) {
            Columns.subtract(rest, Columns.dot(q, rest, length), q);
        }
        return rest;
    }

    /** The diagonal of the hat matrix, for vectors of this size. */
    public double[] leverages(int size) {
        double[] leverages = new double[size];
        for (double[] q : basis) {
            for (int i = 0; i < size; i++) {
                leverages[i] += q[i] * q[i];
            }
        }
        return leverages;
    }

    /** The rows of the pseudo-inverse, each scaled to unit norm: how the data move each kept column's coefficient. */
    public double[][] influences() {
        double[][] rows = new double[basis.length][];
        for (int j = basis.length - 1; j >= 0; j--) {
            rows[j] = basis[j].clone();
            for (int k = j + 1; k < basis.length; k++) {
                Columns.subtract(rows[j], factor.get(k)[j], rows[k]);
            }
            Columns.divide(rows[j], factor.get(j)[j]);
        }
        Arrays.stream(rows).forEach(row -> Columns.divide(row, Math.sqrt(Columns.dot(row, row, length))));
        return rows;
    }
}
