package org.tanfit.solver.gradient.cccp;

import java.util.ArrayList;
import java.util.List;
import org.tanfit.lft.Lft;
import org.tanfit.lft.Lft.Block;
import org.tanfit.linalg.Matrix;
import org.tanfit.linalg.SparseMatrix;

/**
 * An {@link Lft} in dense blocks, with its m_x + m_y state and output equations stacked.
 *
 * @param e {@code [E; 0]}
 * @param x {@code [Axx; Cyx]}
 * @param u {@code [Bxu; Dyu]}
 * @param v {@code [Bxv; Dyv]}
 * @param zx {@code Czx}
 * @param zu {@code Dzu}
 * @param zv {@code Dzv}
 * @param p {@code P0}, then {@code P_i} for each parameter
 */
public record DenseLft(Matrix e, Matrix x, Matrix u, Matrix v, Matrix zx, Matrix zu, Matrix zv, List<Matrix> p) {
    /** The same realisation. */
    public static DenseLft of(Lft lft) {
        Matrix cyx = lft.dense(Block.CYX);
        var p = new ArrayList<>(List.of(lft.dense(Block.P0)));
        lft.directions().stream().map(SparseMatrix::toDense).forEach(p::add);
        return new DenseLft(
                lft.dense(Block.E).above(Matrix.zeros(cyx.rows(), cyx.columns())),
                lft.dense(Block.AXX).above(cyx),
                lft.dense(Block.BXU).above(lft.dense(Block.DYU)),
                lft.dense(Block.BXV).above(lft.dense(Block.DYV)),
                lft.dense(Block.CZX),
                lft.dense(Block.DZU),
                lft.dense(Block.DZV),
                List.copyOf(p));
    }

    /** The length m_x of x. */
    int states() {
        return x.columns();
    }

    /** {@code terms[0] + sum(theta_i terms[i + 1])}. */
    static Matrix affine(List<Matrix> terms, double[] theta) {
        Matrix sum = terms.get(0);
        for (int i = 0; i < theta.length; i++) {
            sum = sum.plus(terms.get(i + 1).times(theta[i]));
        }
        return sum;
    }
}
