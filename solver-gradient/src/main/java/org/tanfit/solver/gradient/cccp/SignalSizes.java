package org.tanfit.solver.gradient.cccp;

import java.util.Arrays;
import java.util.List;
import org.tanfit.linalg.LinearAlgebra;
import org.tanfit.linalg.LinearAlgebra.Lu;
import org.tanfit.linalg.Matrix;

/** How large an LFT's signals x, v and z are in an experiment, by solving {@code e [x; v; z]' = a [x; v; z] + b u}. */
final class SignalSizes {
    /** A signal counts as zero unless it is this many times its rounding error, which is only roughly estimated. */
    private static final double MIN_SIGNAL_TO_ROUNDING = 1e4;

    private final LinearAlgebra algebra;
    private final List<Matrix> a;
    private final Matrix b;
    private final Matrix e;

    /** With the loop closed by each of these matrices P. */
    SignalSizes(DenseLft lft, List<Matrix> loops, LinearAlgebra algebra) {
        this.algebra = algebra;
        int n = lft.states();
        int v = lft.v().columns();
        int z = lft.zx().rows();
        int inputs = lft.u().columns();
        Matrix states = lft.x().beside(lft.v()).block(0, 0, n, n + v).beside(Matrix.zeros(n, z));
        Matrix minusV = Matrix.zeros(v, n).beside(Matrix.identity(v).times(-1));
        Matrix toZ = lft.zx().beside(lft.zv()).beside(Matrix.identity(z).times(-1));
        a = loops.stream().map(p -> states.above(minusV.beside(p)).above(toZ)).toList();
        b = lft.u().block(0, 0, n, inputs).above(Matrix.zeros(v, inputs)).above(lft.zu());
        e = Matrix.of(b.rows(), b.rows(), (i, j) -> i < n && j < n ? lft.e().get(i, j) : 0);
    }

    /** A positive size for each signal: the largest with any of the loops. */
    double[] in(Matrix xi, Matrix pi) {
        double[] sizes = new double[e.rows()];
        Matrix input = Matrix.column(algebra.multiply(b, pi).vec());
        for (Matrix closed : a) {
            Matrix system =
                    algebra.kronecker(xi.transpose(), e).minus(algebra.kronecker(Matrix.identity(xi.rows()), closed));
            algebra.lu(system).ifPresent(lu -> measure(system, lu, input, sizes));
        }
        Matrix coefficients = magnitudes(a.get(0)).plus(magnitudes(e).times(xi.maxAbs()));
        boolean progress = true;
        while (progress) {
            progress = sizeZeroSignals(coefficients, sizes);
        }
        Arrays.setAll(sizes, i -> sizes[i] > 0 ? sizes[i] : 1);
        return sizes;
    }

    /** The error is that of the solver, from its residual, plus the effect of rounding each term of each equation. */
    private void measure(Matrix system, Lu lu, Matrix input, double[] sizes) {
        Matrix signals = lu.solve(input);
        Matrix terms = algebra.multiply(magnitudes(system), magnitudes(signals));
        Matrix rounding = Matrix.of(terms.rows(), 1, (i, j) -> Math.ulp(1.0) * Math.sin(i + 1) * terms.get(i, 0));
        Matrix errors = lu.solve(algebra.multiply(system, signals).minus(input).beside(rounding));
        Matrix bySignal = Matrix.ofColumnMajor(sizes.length, signals.rows() / sizes.length, signals.vec());
        Matrix errorsBySignal = Matrix.ofColumnMajor(sizes.length, 2 * bySignal.columns(), errors.vec());
        for (int i = 0; i < sizes.length; i++) {
            if (rowSize(bySignal, i) > MIN_SIGNAL_TO_ROUNDING * rowSize(errorsBySignal, i)) {
                sizes[i] = Math.max(sizes[i], rowSize(bySignal, i));
            }
        }
    }

    /**
     * Gives a signal that is zero, because the input misses it or its terms cancel, the largest size at which it swamps
     * no equation. Tells whether there was one.
     */
    private boolean sizeZeroSignals(Matrix coefficients, double[] sizes) {
        Matrix terms = algebra.multiply(coefficients, Matrix.column(sizes));
        boolean progress = false;
        for (int j = 0; j < sizes.length; j++) {
            double largest = Double.POSITIVE_INFINITY;
            for (int i = 0; sizes[j] == 0 && i < sizes.length; i++) {
                double size = terms.get(i, 0) / coefficients.get(i, j);
                largest = size > 0 ? Math.min(largest, size) : largest;
            }
            if (Double.isFinite(largest)) {
                sizes[j] = largest;
                progress = true;
            }
        }
        return progress;
    }

    private static Matrix magnitudes(Matrix matrix) {
        return Matrix.of(matrix.rows(), matrix.columns(), (i, j) -> Math.abs(matrix.get(i, j)));
    }

    static double rowSize(Matrix matrix, int row) {
        return matrix.block(row, 0, 1, matrix.columns()).norm();
    }
}
