package org.tanfit.solver.gradient.cccp;

import static org.tanfit.solver.gradient.cccp.SignalSizes.rowSize;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.tanfit.linalg.LinearAlgebra;
import org.tanfit.linalg.Matrix;

/**
 * Assembles the lifted equation in units in which the parameters, every signal and every equation are of size one near
 * the start. The procedure weighs all entries of R alike, so in physical units it would see only the largest.
 */
final class Equilibration {
    /** Signals are measured this far from the start, in the parameters' units: at the start itself terms may cancel. */
    private static final double OFFSET = 0.3;

    /** A signal that happens to vanish at one point is unlikely to do so at a second. */
    private static final int SAMPLE_POINTS = 2;

    private final DenseLft lft;
    private final LinearAlgebra algebra;
    private final SignalSizes signals;

    /** For parameters that are measured in {@code unit}, and start at {@code start} in those units. */
    Equilibration(DenseLft physical, double[] unit, double[] start, LinearAlgebra algebra) {
        this.algebra = algebra;
        List<Matrix> p = IntStream.rangeClosed(0, unit.length)
                .mapToObj(i -> physical.p().get(i).times(i == 0 ? 1 : unit[i - 1]))
                .toList();
        lft = new DenseLft(
                physical.e(), physical.x(), physical.u(), physical.v(), physical.zx(), physical.zu(), physical.zv(), p);
        var loops = new ArrayList<Matrix>();
        for (int sample = 1; sample <= SAMPLE_POINTS; sample++) {
            double[] theta = start.clone();
            for (int i = 0; i < theta.length; i++) {
                theta[i] += OFFSET * Math.sin(sample * (i + 1));
            }
            loops.add(DenseLft.affine(p, theta));
        }
        signals = new SignalSizes(lft, loops, algebra);
    }

    LiftedEquation equation(Matrix xi, Matrix pi, Matrix gamma) {
        int n = lft.states();
        int m = lft.v().columns();
        double[] sizes = signals.in(xi, pi);
        double[] x = Arrays.copyOfRange(sizes, 0, n);
        double[] v = Arrays.copyOfRange(sizes, n, n + m);
        double[] z = Arrays.copyOfRange(sizes, n + m, sizes.length);
        double[] u = ones(pi.rows());
        double[] same = ones(lft.x().rows());

        Matrix terms = scaled(lft.e().times(xi.maxAbs()), same, x)
                .beside(scaled(lft.x(), same, x))
                .beside(scaled(lft.v(), same, v))
                .beside(algebra.multiply(lft.u(), pi))
                .beside(Matrix.zeros(n, gamma.columns()).above(gamma));
        double[] rows = new double[terms.rows()];
        Arrays.setAll(rows, i -> rowSize(terms, i) > 0 ? rowSize(terms, i) : 1);
        var balanced = new DenseLft(
                scaled(lft.e(), rows, x),
                scaled(lft.x(), rows, x),
                scaled(lft.u(), rows, u),
                scaled(lft.v(), rows, v),
                scaled(lft.zx(), z, x),
                scaled(lft.zu(), z, u),
                scaled(lft.zv(), z, v),
                lft.p().stream().map(p -> scaled(p, v, z)).toList());
        Matrix outputs = Matrix.of(gamma.rows(), gamma.columns(), (i, j) -> gamma.get(i, j) / rows[n + i]);
        return new LiftedEquation(balanced, xi, pi, outputs, algebra);
    }

    /** {@code diag(rows)^-1 a diag(columns)}. */
    private static Matrix scaled(Matrix a, double[] rows, double[] columns) {
        return Matrix.of(a.rows(), a.columns(), (i, j) -> a.get(i, j) * columns[j] / rows[i]);
    }

    private static double[] ones(int size) {
        double[] ones = new double[size];
        Arrays.fill(ones, 1);
        return ones;
    }
}
