package org.tanfit.lft.system;

import java.util.ArrayList;
import java.util.List;
import org.tanfit.linalg.shared.Columns;

/**
 * The Galerkin projection {@code V' M_t V} of each term of a system on an orthonormal real basis V, which keeps its
 * structure. Where V spans the right and the left solution at some point and parameters, H and its first derivatives are
 * exact there (Baur, Beattie, Benner and Gugercin, 2011). Each leading block is the projection on the first vectors. It
 * may be shared between threads once it has stopped growing.
 */
final class ReducedSystem {
    /** A vector of which the basis leaves less than this share is in it already, but for rounding. */
    private static final double DEPENDENT = 1e-11;

    final TermGroups groups;
    final Couplings inputs;
    final Couplings outputs;
    final boolean symmetric;
    final int capacity;

    /** For each matrix and each j, column j down to the diagonal, and row j up to it. */
    final double[][][] columns;

    final double[][][] rows;

    /** The projection of each vector of the inputs, and of the outputs. */
    final double[][] inputParts;

    final double[][] outputParts;
    private final List<double[]> basis = new ArrayList<>();
    private int size;

    ReducedSystem(TermGroups groups, boolean symmetric, int capacity) {
        this.groups = groups;
        this.symmetric = symmetric;
        this.capacity = capacity;
        inputs = new Couplings(groups.pattern, false);
        outputs = new Couplings(groups.pattern, true);
        columns = new double[groups.groups.size()][capacity][];
        rows = symmetric ? columns : new double[columns.length][capacity][];
        inputParts = new double[inputs.all.size()][capacity];
        outputParts = new double[outputs.all.size()][capacity];
    }

    int size() {
        return size;
    }

    boolean isFull() {
        return size == capacity;
    }

    /** Frees the basis, which only growth needs. */
    void freeze() {
        basis.clear();
    }

    /** Adds the real and the imaginary part of the head of a complex vector, as far as they are new and there is room. */
    void enrich(double[] pairs) {
        int n = groups.pattern.unknowns;
        double length = Math.sqrt(Columns.dot(pairs, pairs, 2 * n));
        for (int part = 0; part < 2 && !isFull(); part++) {
            double[] v = new double[n];
            for (int i = 0; i < n; i++) {
                v[i] = pairs[2 * i + part] / length;
            }
            if (orthonormalise(v) > DEPENDENT) {
                orthonormalise(v);
                append(v);
            }
        }
    }

    /** One pass of modified Gram-Schmidt; gives the length that was left. */
    private double orthonormalise(double[] v) {
        for (double[] known : basis) {
            Columns.subtract(v, Columns.dot(v, known, v.length), known);
        }
        double length = Math.sqrt(Columns.dot(v, v, v.length));
        Columns.divide(v, length);
        return length;
    }

    private void append(double[] v) {
        basis.add(v);
        for (int g = 0; g < columns.length; g++) {
            columns[g][size] = project(groups.multiply(g, false, v));
            rows[g][size] = symmetric ? columns[g][size] : project(groups.multiply(g, true, v));
        }
        inputs.all.forEach(vector -> inputParts[vector.number()][size] = vector.dot(v));
        outputs.all.forEach(vector -> outputParts[vector.number()][size] = vector.dot(v));
        size++;
    }

    /** It passes over the zeros at both ends, which a region's matrix leaves. */
    private double[] project(double[] x) {
        int from = 0;
        int to = x.length;
        while (from < to && x[from] == 0) {
            from++;
        }
        while (from < to && x[to - 1] == 0) {
            to--;
        }
        double[] shares = new double[basis.size()];
        for (int j = 0; j < shares.length; j++) {
            shares[j] = Columns.dot(x, basis.get(j), from, to);
        }
        return shares;
    }
}
