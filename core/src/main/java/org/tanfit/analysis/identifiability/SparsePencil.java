package org.tanfit.analysis.identifiability;

import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.tanfit.lft.system.SparseOrder;
import org.tanfit.linalg.Complex;
import org.tanfit.linalg.LinearAlgebra;
import org.tanfit.linalg.Matrix;
import org.tanfit.linalg.SparseMatrix;

/** A sparse pencil {@code A - s E}, and solves with it at a real point or a conjugate pair of points. */
final class SparsePencil {
    /** Each sweep about halves the spread of the exponents, so six take a range of 2^64 down to 2. */
    private static final int EQUILIBRATION_SWEEPS = 6;

    /** The most steps of the power iteration; the distance is only a margin, and needs few digits. */
    private static final int POWER_STEPS = 48;

    /** The growth is averaged over so many steps, as it oscillates where two eigenvalues are equally near. */
    private static final int AVERAGED_STEPS = 6;

    /** The iteration ends when the logarithm of the growth changes by less: a distance to three digits. */
    private static final double GROWTH_TOLERANCE = 1e-3;

    private final SparseMatrix a;
    private final SparseMatrix e;
    private final LinearAlgebra algebra;

    /** Where each unknown stands in the fill-reducing order. */
    private final int[] position;

    SparsePencil(SparseMatrix a, SparseMatrix e, LinearAlgebra algebra) {
        this.a = a;
        this.e = e;
        this.algebra = algebra;
        var pattern = SparseMatrix.builder(a.rows(), a.rows());
        for (SparseMatrix part : List.of(a, e)) {
            IntStream.range(0, part.count()).forEach(k -> pattern.add(part.row(k), part.column(k), 1));
        }
        position = SparseOrder.of(pattern.build());
    }

    int size() {
        return a.rows();
    }

    /** {@code E x}. */
    Matrix timesE(Matrix x) {
        return SparseProducts.product(e, x);
    }

    /**
     * The solver of {@code A X - E X t = R} for a t of size 1 or 2; empty if t shares an eigenvalue with the pencil.
     */
    Optional<UnaryOperator<Matrix>> shifted(Matrix t) {
        int w = t.rows();
        var sum = SparseMatrix.builder(w * size(), w * size());
        for (int c = 0; c < w; c++) {
            for (int k = 0; k < a.count(); k++) {
                sum.add(w * position[a.row(k)] + c, w * position[a.column(k)] + c, a.value(k));
            }
            for (int k = 0; k < e.count(); k++) {
                for (int d = 0; d < w; d++) {
                    sum.add(w * position[e.row(k)] + c, w * position[e.column(k)] + d, -e.value(k) * t.get(d, c));
                }
            }
        }
        SparseMatrix system = sum.build();
        double[] rows = rowScales(system);
        var scaled = SparseMatrix.builder(system.rows(), system.rows());
        IntStream.range(0, system.count())
                .forEach(k -> scaled.add(system.row(k), system.column(k), system.value(k) / rows[system.row(k)]));
        SparseMatrix matrix = scaled.build();
        return algebra.lu(matrix).map(lu -> side -> {
            double[] entries = new double[rows.length];
            for (int k = 0; k < entries.length; k++) {
                int row = w * position[k / w] + k % w;
                entries[row] = side.get(k / w, k % w) / rows[row];
            }
            Matrix b = Matrix.column(entries);
            Matrix first = lu.solve(b);
            // One step of iterative refinement makes the solve componentwise stable (Skeel, 1980).
            Matrix residual = b.minus(SparseProducts.product(matrix, first));
            Matrix x = Double.isFinite(residual.maxAbs()) ? first.plus(lu.solve(residual)) : first;
            return Matrix.of(size(), w, (i, c) -> x.get(w * position[i] + c, 0));
        });
    }

    /** The row scales of Ruiz's equilibration (2001), as powers of 2. Column scales would not change a pivot. */
    private static double[] rowScales(SparseMatrix matrix) {
        double[][] scales = Matrix.of(2, matrix.rows(), (i, j) -> 1).toArray();
        for (int sweep = 0; sweep < EQUILIBRATION_SWEEPS; sweep++) {
            double[][] largest = new double[2][matrix.rows()];
            for (int k = 0; k < matrix.count(); k++) {
                int i = matrix.row(k);
                int j = matrix.column(k);
                double size = Math.abs(matrix.value(k)) / scales[0][i] / scales[1][j];
                largest[0][i] = Math.max(largest[0][i], size);
                largest[1][j] = Math.max(largest[1][j], size);
            }
            for (int side = 0; side < 2; side++) {
                for (int i = 0; i < matrix.rows(); i++) {
                    scales[side][i] *=
                            largest[side][i] > 0 ? Math.scalb(1.0, Math.getExponent(largest[side][i]) / 2) : 1;
                }
            }
        }
        return scales[0];
    }

    /**
     * The distance from s to the nearest eigenvalue: one over the spectral radius of {@code (A - s E)^-1 E}, by power
     * iteration. It does not depend on the units of the states, and is infinite if there is no eigenvalue.
     */
    double distanceToSpectrum(Complex s) {
        Matrix t = s.im() == 0
                ? Matrix.column(s.re())
                : Matrix.of(new double[] {s.re(), s.im()}, new double[] {-s.im(), s.re()});
        Optional<UnaryOperator<Matrix>> solver = shifted(t);
        if (solver.isEmpty()) {
            return 0;
        }
        Random random = new Random(0);
        Matrix x = Matrix.of(size(), t.rows(), (i, j) -> random.nextGaussian());
        double growth = Double.NaN;
        for (int step = 0; step < POWER_STEPS; step += AVERAGED_STEPS) {
            double previous = growth;
            growth = 0;
            for (int k = 0; k < AVERAGED_STEPS; k++) {
                x = solver.get().apply(timesE(x));
                double length = x.norm();
                if (length < Double.MIN_NORMAL || !Double.isFinite(length)) {
                    return length < 1 ? Double.POSITIVE_INFINITY : 0;
                }
                growth += Math.log(length) / AVERAGED_STEPS;
                x = x.times(1 / length);
            }
            if (Math.abs(growth - previous) < GROWTH_TOLERANCE) {
                break;
            }
        }
        return Math.exp(-growth);
    }
}
