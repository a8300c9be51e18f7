package org.tanfit.analysis;

import org.tanfit.input.InputException;
import org.tanfit.lft.StateSpace;
import org.tanfit.linalg.LinearAlgebra;
import org.tanfit.linalg.Matrix;
import org.tanfit.rtim.Rtim;

/**
 * All systems with at least m_xi states that share an RTIM, up to a change of states (Lemma 1 of Zhou and Li):
 *
 * <pre>
 * x' = [Xi - G Pi, Z; -S Pi, F] x + [G; S] u
 * y  = [Gamma - K Pi, H] x + K u
 * </pre>
 *
 * The free matrices may be any for which the state matrix shares no eigenvalue with Xi. Immutable.
 */
public final class MatchingSystems {
    private final Matrix xi;
    private final Matrix pi;
    private final Matrix gamma;
    private final LinearAlgebra algebra;

    private MatchingSystems(Rtim rtim, Matrix gamma, LinearAlgebra algebra) {
        xi = rtim.xi().toDense();
        pi = rtim.pi();
        this.gamma = gamma;
        this.algebra = algebra;
    }

    /**
     * The systems that give {@code gamma} (m_y by m_xi) in this experiment.
     *
     * @throws InputException if its size does not fit
     */
    public static MatchingSystems of(Rtim rtim, Matrix gamma, LinearAlgebra algebra) {
        var unused = rtim.measured(gamma);
        return new MatchingSystems(rtim, gamma, algebra);
    }

    /**
     * The member with m_xi states, for G (m_xi by m_u) and K (m_y by m_u).
     *
     * @throws IllegalArgumentException if a size does not fit
     */
    public StateSpace member(Matrix g, Matrix k) {
        return new StateSpace(
                xi.minus(algebra.multiply(g, pi)),
                g,
                gamma.minus(algebra.multiply(k, pi)),
                k,
                Matrix.identity(xi.rows()));
    }

    /**
     * The member with n more states, for F (n by n), Z (m_xi by n), S (n by m_u) and H (m_y by n) besides.
     *
     * @throws IllegalArgumentException if a size does not fit
     */
    public StateSpace member(Matrix g, Matrix k, Matrix f, Matrix z, Matrix s, Matrix h) {
        if (f.rows() != f.columns() || h.columns() != f.rows()) {
            throw new IllegalArgumentException("F must be square, and H as wide as F");
        }
        StateSpace least = member(g, k);
        Matrix a = least.a().beside(z).above(algebra.multiply(s, pi).times(-1).beside(f));
        return new StateSpace(a, g.above(s), least.c().beside(h), k, Matrix.identity(a.rows()));
    }
}
