package org.tanfit.analysis.identifiability;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.hipparchus.exception.MathRuntimeException;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.SchurTransformer;
import org.tanfit.linalg.Complex;
import org.tanfit.linalg.LinearAlgebra;
import org.tanfit.linalg.Matrix;
import org.tanfit.linalg.SparseMatrix;
import org.tanfit.linalg.shared.Balancing;

/**
 * Solves the generalised Sylvester equation {@code A X + F = E X Xi} for a sparse pencil and one dense block Xi, by
 * the real Schur form {@code Xi = v t w}, with {@code w = v^-1}, and one shifted solve for each real eigenvalue or
 * conjugate pair. This is the method of Bartels and Stewart (1972), with only Xi reduced.
 */
final class SylvesterSolver {
    /**
     * Eigenvalues within this share of their size stay in one block: rounding splits a Jordan block of size k by about
     * 1e-16^(1/k), which is this much at k = 8.
     */
    private static final double CLUSTER = 1e-2;

    /** An eigenvalue near zero has no size of its own, and takes this share of the norm of Xi. */
    private static final double LEAST_SIZE = CLUSTER * CLUSTER;

    /** A subdiagonal entry below this, a few roundings of a matrix of norm 1, does not join two eigenvalues. */
    private static final double NEGLIGIBLE = Math.ulp(8.0);

    private final LinearAlgebra algebra;
    private final Matrix v;
    private final Matrix t;
    private final Matrix w;

    /** Where each diagonal block of t starts, and last the order of t. */
    private final int[] starts;

    SylvesterSolver(Matrix xi, LinearAlgebra algebra) {
        this.algebra = algebra;
        int n = xi.rows();
        Balancing balancing = Balancing.of(xi);
        double[][] balanced = balancing.matrix().toArray();
        // Scaled to a norm near 1, exactly, so that no threshold depends on the unit of time.
        double unit = Math.scalb(
                1.0,
                Math.getExponent(Math.max(Double.MIN_NORMAL, Matrix.of(balanced).norm())));
        SchurTransformer schur;
        try {
            schur = new SchurTransformer(MatrixUtils.createRealMatrix(balanced).scalarMultiply(1 / unit));
        } catch (MathRuntimeException e) {
            throw new ArithmeticException("the Schur form of 'xi' was not found: " + e.getMessage());
        }
        Matrix form = Matrix.of(schur.getT().getData());
        Matrix basis = Matrix.of(schur.getP().getData());
        t = Matrix.of(
                n,
                n,
                (i, j) -> i > j + 1 || (i > j && Math.abs(form.get(i, j)) < NEGLIGIBLE) ? 0 : unit * form.get(i, j));
        v = Matrix.of(n, n, (i, j) -> balancing.scale(i) * basis.get(i, j));
        w = Matrix.of(n, n, (i, j) -> basis.get(j, i) / balancing.scale(j));
        starts = IntStream.rangeClosed(0, n)
                .filter(k -> k == 0 || k == n || t.get(k, k - 1) == 0)
                .toArray();
    }

    /** X; empty if Xi shares an eigenvalue with the pencil. */
    Optional<Matrix> solve(SparsePencil pencil, Matrix f) {
        return substitute(pencil, algebra.multiply(f, v), 0, starts.length - 1).map(y -> algebra.multiply(y, w));
    }

    /** Solves {@code A Y + g = E Y T}, where T is the part of t from one of its diagonal blocks up to another. */
    private Optional<Matrix> substitute(SparsePencil pencil, Matrix g, int first, int end) {
        Matrix y = Matrix.zeros(pencil.size(), 0);
        for (int b = first; b < end; b++) {
            Optional<UnaryOperator<Matrix>> solver = pencil.shifted(diagonal(b, b + 1));
            if (solver.isEmpty()) {
                return Optional.empty();
            }
            int width = starts[b + 1] - starts[b];
            Matrix earlier = algebra.multiply(y, t.block(starts[first], starts[b], y.columns(), width));
            y = y.beside(solver.get().apply(pencil.timesE(earlier).minus(g.block(0, y.columns(), g.rows(), width))));
        }
        return Optional.of(y);
    }

    private Matrix diagonal(int first, int end) {
        int size = starts[end] - starts[first];
        return t.block(starts[first], starts[first], size, size);
    }

    /** Bases of the invariant subspaces that split Xi into the smallest blocks: the paper's {@code T_xi,i}. */
    List<Matrix> subspaces() {
        int blocks = starts.length - 1;
        List<List<Complex>> values = IntStream.range(0, blocks)
                .mapToObj(b -> algebra.eigenvalues(diagonal(b, b + 1)))
                .toList();
        List<Matrix> bases = new ArrayList<>();
        for (int first = 0, end = 1; first < blocks; first = end, end++) {
            for (int member = first; member < end; member++) {
                for (int later = end; later < blocks; later++) {
                    end = near(values.get(member), values.get(later)) ? later + 1 : end;
                }
            }
            bases.add(subspace(first, end));
        }
        return bases;
    }

    private boolean near(List<Complex> some, List<Complex> others) {
        return some.stream()
                .anyMatch(x -> others.stream()
                        .anyMatch(y -> x.minus(y).abs() <= CLUSTER * Math.max(x.abs(), LEAST_SIZE * t.norm())));
    }

    /** {@code v [Y; I; 0]}, where {@code t11 Y + t12 = Y t22}. */
    private Matrix subspace(int first, int end) {
        int above = starts[first];
        int size = starts[end] - above;
        Matrix y = above == 0
                ? Matrix.zeros(0, size)
                : substitute(
                                new SparsePencil(
                                        SparseMatrix.of(diagonal(0, first)), SparseMatrix.identity(above), algebra),
                                t.block(0, above, above, size),
                                first,
                                end)
                        .orElseThrow(() -> new ArithmeticException("'xi' cannot be split into blocks"));
        return algebra.multiply(v.block(0, 0, v.rows(), above + size), y.above(Matrix.identity(size)));
    }
}
