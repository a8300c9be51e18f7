package org.tanfit.solver.gradient.cccp;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.tanfit.linalg.LinearAlgebra;
import org.tanfit.linalg.Matrix;
import org.tanfit.recovery.shared.DenseLft;
import org.tanfit.recovery.shared.LiftedEquation;

/**
 * Assembles the lifted equation in units in which the parameters, every signal and every equation are of size one near
 * the start. The procedure weighs all entries of R alike, so in physical units it would see only the largest.
 */
final class Balancing {
    /** Signals are measured this far from the start, in the parameters' units: at the start itself terms may cancel. */
    private static final double OFFSET = 0.3;

    private final DenseLft lft;
    private final LinearAlgebra algebra;
    private final List<Matrix> loops = new ArrayList<>();

    /** For parameters that are measured in {@code unit}, and start at {@code start} in those units. */
    Balancing(DenseLft physical, double[] unit, double[] start, LinearAlgebra algebra) {
        this.algebra = algebra;
        List<Matrix> p = IntStream.rangeClosed(0, unit.length)
                .mapToObj(i -> physical.p().get(i).times(i == 0 ? 1 : unit[i - 1]))
                .toList();
        lft = new DenseLft(
                physical.e(), physical.x(), physical.u(), physical.v(), physical.zx(), physical.zu(), physical.zv(), p);
        for (int sample = 1; sample <= 2; sample++) {
            double[] theta = start.clone();
            for (int i = 0; i < theta.length; i++) {
                theta[i] += OFFSET * Math.sin(sample * (i + 1));
            }
            loops.add(DenseLft.affine(p, theta));
        }
    }

    LiftedEquation equation(Matrix xi, Matrix pi, Matrix gamma) {
        int n = lft.states();
        int m = lft.v().columns();
        double[] sizes = new double[n + m + lft.zx().rows()];
        for (Matrix p : loops) {
            Matrix signals = signals(p, xi, pi);
            Arrays.setAll(sizes, i -> Math.max(sizes[i], rowSize(signals, i)));
        }
        // A signal that the input does not reach has no size of its own.
        double fallback = pi.maxAbs() > 0 ? pi.maxAbs() : 1;
        Arrays.setAll(sizes, i -> sizes[i] > 0 && Double.isFinite(sizes[i]) ? sizes[i] : fallback);
        double[] x = Arrays.copyOfRange(sizes, 0, n);
        double[] v = Arrays.copyOfRange(sizes, n, n + m);
        double[] z = Arrays.copyOfRange(sizes, n + m, sizes.length);
        double[] u = ones(pi.rows());
        double[] same = ones(lft.x().rows());

        Matrix terms = scaled(lft.e().times(xi.maxAbs()), same, x)
                .beside(scaled(lft.x(), same, x))
                .beside(scaled(lft.v(), same, v))
                .beside(algebra.multiply(lft.u(), pi));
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

    /** {@code [X; V; Z]} with the loop closed by p; zero if Xi meets a pole. */
    private Matrix signals(Matrix p, Matrix xi, Matrix pi) {
        int n = lft.states();
        int size = n + p.rows();
        Matrix toZ = lft.zx().beside(lft.zv());
        Matrix a = lft.x()
                .beside(lft.v())
                .block(0, 0, n, size)
                .above(algebra.multiply(p, toZ).minus(Matrix.zeros(p.rows(), n).beside(Matrix.identity(p.rows()))));
        Matrix b = lft.u().block(0, 0, n, pi.rows()).above(algebra.multiply(p, lft.zu()));
        Matrix e = Matrix.of(size, size, (i, j) -> i < n && j < n ? lft.e().get(i, j) : 0);
        Matrix xv = algebra.lu(
                        algebra.kronecker(xi.transpose(), e).minus(algebra.kronecker(Matrix.identity(xi.rows()), a)))
                .map(lu -> lu.solve(Matrix.column(algebra.multiply(b, pi).vec())))
                .filter(solution -> Double.isFinite(solution.maxAbs()))
                .map(solution -> Matrix.ofColumnMajor(size, xi.rows(), solution.vec()))
                .orElseGet(() -> Matrix.zeros(size, xi.rows()));
        return xv.above(algebra.multiply(toZ.beside(lft.zu()), xv.above(pi)));
    }

    private static double rowSize(Matrix a, int row) {
        return a.block(row, 0, 1, a.columns()).norm();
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
