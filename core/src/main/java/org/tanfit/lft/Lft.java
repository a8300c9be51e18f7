package org.tanfit.lft;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.tanfit.input.InputException;
import org.tanfit.linalg.LinearAlgebra;
import org.tanfit.linalg.Matrix;
import org.tanfit.linalg.SparseMatrix;

/**
 * A descriptor system whose matrices are a linear fractional transformation of the parameters:
 *
 * <pre>
 * E x' = Axx x + Bxu u + Bxv v
 *    y = Cyx x + Dyu u + Dyv v        v = P(theta) z
 *    z = Czx x + Dzu u + Dzv v        P(theta) = P0 + sum(theta_i P_i)
 * </pre>
 *
 * A block's name gives its shape: {@code Bxv} is m_x by m_v, and each P is m_v by m_z. E is constant, and singular
 * where x has algebraic variables. Immutable.
 */
public final class Lft {
    /** The constant blocks. */
    public enum Block {
        /** m_x by m_x. */
        E,
        /** m_x by m_x. */
        AXX,
        /** m_x by m_u. */
        BXU,
        /** m_x by m_v. */
        BXV,
        /** m_y by m_x. */
        CYX,
        /** m_y by m_u. */
        DYU,
        /** m_y by m_v. */
        DYV,
        /** m_z by m_x. */
        CZX,
        /** m_z by m_u. */
        DZU,
        /** m_z by m_v. */
        DZV,
        /** m_v by m_z. */
        P0
    }

    private final Map<Block, SparseMatrix> blocks;
    private final List<SparseMatrix> directions;

    Lft(Map<Block, SparseMatrix> blocks, List<SparseMatrix> directions) {
        this.blocks = Map.copyOf(blocks);
        this.directions = List.copyOf(directions);
    }

    /** One block. */
    public SparseMatrix sparse(Block block) {
        return Objects.requireNonNull(blocks.get(block));
    }

    /** One block, dense. */
    public Matrix dense(Block block) {
        return sparse(block).toDense();
    }

    /** {@code P_i} for each parameter. Its rank is the number of times that the parameter is repeated. */
    public List<SparseMatrix> directions() {
        return directions;
    }

    /** The length m_x of x. */
    public int states() {
        return sparse(Block.AXX).rows();
    }

    /** {@code P(theta)}. */
    public Matrix p(double[] theta) {
        SparseMatrix p0 = sparse(Block.P0);
        var sum = SparseMatrix.builder(p0.rows(), p0.columns()).add(0, 0, 1, p0);
        for (int i = 0; i < directions.size(); i++) {
            sum.add(0, 0, theta[i], directions.get(i));
        }
        return sum.build().toDense();
    }

    /**
     * Closes the loop: {@code [A B; C D] = [Axx Bxu; Cyx Dyu] + [Bxv; Dyv] (I - P Dzv)^-1 P [Czx Dzu]}.
     *
     * @throws InputException if {@code I - P Dzv} is singular
     */
    public StateSpace at(double[] theta, LinearAlgebra algebra) {
        Matrix p = p(theta);
        Matrix gain = algebra.lu(Matrix.identity(p.rows()).minus(algebra.multiply(p, dense(Block.DZV))))
                .orElseThrow(() -> new InputException("the LFT is ill-posed at " + Arrays.toString(theta)
                        + ", as I - P Dzv is singular; change Dzv or the parameters"))
                .solve(algebra.multiply(p, dense(Block.CZX).beside(dense(Block.DZU))));
        Matrix all = dense(Block.AXX)
                .beside(dense(Block.BXU))
                .above(dense(Block.CYX).beside(dense(Block.DYU)))
                .plus(algebra.multiply(dense(Block.BXV).above(dense(Block.DYV)), gain));
        int n = states();
        int outputs = all.rows() - n;
        int inputs = all.columns() - n;
        return new StateSpace(
                all.block(0, 0, n, n),
                all.block(0, n, n, inputs),
                all.block(n, 0, outputs, n),
                all.block(n, n, outputs, inputs),
                dense(Block.E));
    }
}
