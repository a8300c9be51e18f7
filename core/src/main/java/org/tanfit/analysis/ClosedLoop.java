package org.tanfit.analysis;

import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.stream.IntStream;
import org.tanfit.lft.Lft;
import org.tanfit.lft.Lft.Block;
import org.tanfit.linalg.LinearAlgebra;
import org.tanfit.linalg.Matrix;
import org.tanfit.linalg.SparseMatrix;
import org.tanfit.rtim.Rtim;

/**
 * An LFT at one parameter vector, with x and v both as unknowns, so that it stays sparse and nothing is inverted:
 *
 * <pre>
 * [Axx Bxv; P Czx, P Dzv - I] [X; V] + [Bxu; P Dzu] Pi = [E 0; 0 0] [X; V] Xi
 * </pre>
 */
final class ClosedLoop {
    /** The coefficients are shaken by this share to see which entries of a solution are only rounding. */
    private static final double SHAKE = 1e-13;

    private static final double UNSTEADY = 0.1;

    /**
     * The signals of one diagonal block of Xi.
     *
     * @param x the paper's X, or T_1
     * @param z {@code (I - Dzv P)^-1 (Czx X + Dzu Pi)}
     * @param gamma {@code C X + D Pi}
     * @param parts {@code X T_xi,i} for each of the smallest blocks that Xi's splits into
     */
    record Signals(Matrix x, Matrix z, Matrix gamma, List<Matrix> parts) {}

    final Pencil pencil;

    /** {@code P(theta)}. */
    final SparseMatrix p;

    /** {@code P Dzv}. */
    final SparseMatrix loop;

    private final LinearAlgebra algebra;
    private final int states;
    private final Pencil shaken;
    private final SparseMatrix drive;
    private final SparseMatrix toZ;
    private final SparseMatrix toY;

    ClosedLoop(Lft lft, double[] theta, LinearAlgebra algebra) {
        this.algebra = algebra;
        states = lft.states();
        SparseMatrix p0 = lft.sparse(Block.P0);
        var sum = SparseMatrix.builder(p0.rows(), p0.columns()).add(0, 0, 1, p0);
        IntStream.range(0, theta.length)
                .forEach(i -> sum.add(0, 0, theta[i], lft.directions().get(i)));
        p = sum.build();
        toZ = row(lft, Block.CZX, Block.DZV, Block.DZU);
        toY = row(lft, Block.CYX, Block.DYV, Block.DYU);
        SparseMatrix toV = product(p, toZ);
        loop = toV.block(0, states, p.rows(), p.rows());
        int n = states + p.rows();
        SparseMatrix all = SparseMatrix.builder(n, toZ.columns())
                .add(0, 0, 1, row(lft, Block.AXX, Block.BXV, Block.BXU))
                .add(states, 0, 1, toV)
                .add(states, states, -1, SparseMatrix.identity(p.rows()))
                .build();
        SparseMatrix a = all.block(0, 0, n, n);
        SparseMatrix e =
                SparseMatrix.builder(n, n).add(0, 0, 1, lft.sparse(Block.E)).build();
        drive = all.block(0, n, n, all.columns() - n);
        pencil = new Pencil(a, e, algebra);
        shaken = new Pencil(shake(a), e, algebra);
    }

    private static SparseMatrix row(Lft lft, Block x, Block v, Block u) {
        int states = lft.states();
        int inner = states + lft.sparse(v).columns();
        return SparseMatrix.builder(lft.sparse(x).rows(), inner + lft.sparse(u).columns())
                .add(0, 0, 1, lft.sparse(x))
                .add(0, states, 1, lft.sparse(v))
                .add(0, inner, 1, lft.sparse(u))
                .build();
    }

    private static SparseMatrix product(SparseMatrix a, SparseMatrix b) {
        var product = SparseMatrix.builder(a.rows(), b.columns());
        for (int k = 0; k < b.count(); k++) {
            product.add(0, b.column(k), b.value(k), a.block(0, b.row(k), a.rows(), 1));
        }
        return product.build();
    }

    private static SparseMatrix shake(SparseMatrix a) {
        Random random = new Random(0);
        var shaken = SparseMatrix.builder(a.rows(), a.columns());
        for (int k = 0; k < a.count(); k++) {
            shaken.add(a.row(k), a.column(k), a.value(k) * (1 + SHAKE * random.nextGaussian()));
        }
        return shaken.build();
    }

    /** The signals of one block; empty if it shares an eigenvalue with the model. */
    Optional<Signals> signals(Rtim block) {
        Sylvester sylvester = new Sylvester(block.xi().toDense(), algebra);
        Matrix f = Ranks.product(drive, block.pi());
        return sylvester
                .solve(pencil, f)
                .flatMap(exact -> sylvester.solve(shaken, f).map(other -> {
                    Matrix all = steady(exact, other).above(block.pi());
                    Matrix x = all.block(0, 0, states, all.columns());
                    List<Matrix> parts = sylvester.subspaces().stream()
                            .map(basis -> Ranks.cleanProduct(SparseMatrix.of(x), basis))
                            .toList();
                    return new Signals(x, Ranks.cleanProduct(toZ, all), Ranks.cleanProduct(toY, all), parts);
                }));
    }

    private static Matrix steady(Matrix exact, Matrix other) {
        return Matrix.of(
                exact.rows(),
                exact.columns(),
                (i, j) -> Math.abs(exact.get(i, j) - other.get(i, j)) > UNSTEADY * Math.abs(exact.get(i, j))
                        ? 0
                        : exact.get(i, j));
    }
}
