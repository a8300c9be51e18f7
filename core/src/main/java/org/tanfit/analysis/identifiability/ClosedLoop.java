package org.tanfit.analysis.identifiability;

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
    /**
     * A second solve has its coefficients perturbed by this share, some hundred roundings. Entries of the solution
     * that then change much are rounding noise, as in the CESTAC method (Vignes, 1993).
     */
    private static final double PERTURBATION = 1e-13;

    /** An entry that the perturbation changes by more than this share has no correct digit, and is set to zero. */
    private static final double NOISE_CHANGE = 0.1;

    /**
     * The signals of one diagonal block of Xi.
     *
     * @param x the paper's X, or T_1
     * @param z {@code (I - Dzv P)^-1 (Czx X + Dzu Pi)}
     * @param gamma {@code C X + D Pi}
     * @param parts {@code X T_xi,i} for each of the smallest blocks that Xi's splits into
     */
    record Signals(Matrix x, Matrix z, Matrix gamma, List<Matrix> parts) {}

    final SparsePencil pencil;

    /** {@code P(theta)}. */
    final SparseMatrix p;

    /** {@code P Dzv}. */
    final SparseMatrix loop;

    private final LinearAlgebra algebra;
    private final int states;
    private final SparsePencil perturbed;

    /** {@code [Bxu; P Dzu]}. */
    private final SparseMatrix inputMatrix;

    /** {@code [Czx Dzv Dzu]}. */
    private final SparseMatrix toZ;

    /** {@code [Cyx Dyv Dyu]}. */
    private final SparseMatrix toY;

    ClosedLoop(Lft lft, double[] theta, LinearAlgebra algebra) {
        this.algebra = algebra;
        states = lft.states();
        SparseMatrix p0 = lft.sparse(Block.P0);
        var sum = SparseMatrix.builder(p0.rows(), p0.columns()).add(0, 0, 1, p0);
        IntStream.range(0, theta.length)
                .forEach(i -> sum.add(0, 0, theta[i], lft.directions().get(i)));
        p = sum.build();
        toZ = blockRow(lft, Block.CZX, Block.DZV, Block.DZU);
        toY = blockRow(lft, Block.CYX, Block.DYV, Block.DYU);
        SparseMatrix toV = SparseProducts.product(p, toZ);
        loop = toV.block(0, states, p.rows(), p.rows());
        int n = states + p.rows();
        SparseMatrix all = SparseMatrix.builder(n, toZ.columns())
                .add(0, 0, 1, blockRow(lft, Block.AXX, Block.BXV, Block.BXU))
                .add(states, 0, 1, toV)
                .add(states, states, -1, SparseMatrix.identity(p.rows()))
                .build();
        SparseMatrix a = all.block(0, 0, n, n);
        SparseMatrix e =
                SparseMatrix.builder(n, n).add(0, 0, 1, lft.sparse(Block.E)).build();
        inputMatrix = all.block(0, n, n, all.columns() - n);
        pencil = new SparsePencil(a, e, algebra);
        perturbed = new SparsePencil(perturb(a), e, algebra);
    }

    /** Three blocks side by side, which act on {@code [x; v; u]}. */
    private static SparseMatrix blockRow(Lft lft, Block x, Block v, Block u) {
        int states = lft.states();
        int inner = states + lft.sparse(v).columns();
        return SparseMatrix.builder(lft.sparse(x).rows(), inner + lft.sparse(u).columns())
                .add(0, 0, 1, lft.sparse(x))
                .add(0, states, 1, lft.sparse(v))
                .add(0, inner, 1, lft.sparse(u))
                .build();
    }

    private static SparseMatrix perturb(SparseMatrix a) {
        Random random = new Random(0);
        var perturbed = SparseMatrix.builder(a.rows(), a.columns());
        for (int k = 0; k < a.count(); k++) {
            perturbed.add(a.row(k), a.column(k), a.value(k) * (1 + PERTURBATION * random.nextGaussian()));
        }
        return perturbed.build();
    }

    /** The signals of one block; empty if it shares an eigenvalue with the model. */
    Optional<Signals> signals(Rtim block) {
        SylvesterSolver sylvester = new SylvesterSolver(block.xi().toDense(), algebra);
        Matrix f = SparseProducts.product(inputMatrix, block.pi());
        return sylvester
                .solve(pencil, f)
                .flatMap(exact -> sylvester.solve(perturbed, f).map(other -> {
                    Matrix all = withoutRoundingNoise(exact, other).above(block.pi());
                    Matrix x = all.block(0, 0, states, all.columns());
                    List<Matrix> parts = sylvester.subspaces().stream()
                            .map(basis -> SparseProducts.cleanProduct(SparseMatrix.of(x), basis))
                            .toList();
                    return new Signals(
                            x, SparseProducts.cleanProduct(toZ, all), SparseProducts.cleanProduct(toY, all), parts);
                }));
    }

    private static Matrix withoutRoundingNoise(Matrix exact, Matrix other) {
        return Matrix.of(
                exact.rows(),
                exact.columns(),
                (i, j) -> Math.abs(exact.get(i, j) - other.get(i, j)) > NOISE_CHANGE * Math.abs(exact.get(i, j))
                        ? 0
                        : exact.get(i, j));
    }
}
