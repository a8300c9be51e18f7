package org.tanfit.solver.gradient.cccp;

import java.util.ArrayList;
import java.util.List;
import org.tanfit.linalg.LinearAlgebra;
import org.tanfit.linalg.LinearAlgebra.Svd;
import org.tanfit.linalg.Matrix;

/**
 * The rank-constrained equation of Zhou and Li's Theorem 3, for a descriptor system. Parameters explain an RTIM if some
 * signals X (m_x by m_xi), V and Z satisfy
 *
 * <pre>
 * [Bxv; Dyv] V = [E X Xi - Axx X - Bxu Pi; Gamma - Cyx X - Dyu Pi]     (1)
 *            Z = Czx X + Dzu Pi + Dzv V
 *            e = vec(P(theta) Z - V) = 0
 * </pre>
 *
 * Equation (1) is free of theta. Its solutions are affine in a vector alpha, so e is linear in the rank-one matrix
 * {@code R = [1; alpha] [1, theta']}: {@code e = sum(W_i R[:, i])} for i from 0 to m_theta. Immutable.
 */
public final class LiftedEquation {
    /** What is this small beside the numbers that it was computed from is rounding error, and counts as zero. */
    private static final double RELATIVE_ZERO = 1e-12;

    private final List<Matrix> w;
    private final double unexplained;

    /** The least-squares solution of least norm, and an orthonormal basis of the null space. */
    record GeneralSolution(Matrix inverse, Matrix kernel) {}

    /**
     * What the equations of one LFT share.
     *
     * @param outside orthonormal rows that span what lies outside the range of {@code [Bxv; Dyv]}
     * @param solution the general solution of (1) for V
     */
    record Loop(Matrix outside, GeneralSolution solution) {
        static Loop of(DenseLft lft, LinearAlgebra algebra) {
            return new Loop(
                    algebra.nullSpace(lft.v().transpose(), RELATIVE_ZERO).transpose(),
                    generalSolution(lft.v(), 0, algebra));
        }
    }

    /** Assembles the equation for one RTIM. The work is cubic in m_x m_xi. */
    public LiftedEquation(DenseLft lft, Matrix xi, Matrix pi, Matrix gamma, LinearAlgebra algebra) {
        this(lft, Loop.of(lft, algebra), xi, pi, gamma, algebra);
    }

    LiftedEquation(DenseLft lft, Loop shared, Matrix xi, Matrix pi, Matrix gamma, LinearAlgebra algebra) {
        int columns = xi.rows();
        Matrix identity = Matrix.identity(columns);
        // The right-hand side of (1), vectorised, is pencil vec(X) + given.
        Matrix pencil = algebra.kronecker(xi.transpose(), lft.e()).minus(algebra.kronecker(identity, lft.x()));
        Matrix given = Matrix.column(Matrix.zeros(lft.states(), columns)
                .above(gamma)
                .minus(algebra.multiply(lft.u(), pi))
                .vec());

        // X must keep that side within the range of [Bxv; Dyv]. The paper calls this condition's matrix Upsilon_s.
        Matrix outside = algebra.kronecker(identity, shared.outside());
        GeneralSolution states = generalSolution(algebra.multiply(outside, pencil), pencil.maxAbs(), algebra);
        Matrix particular = algebra.multiply(states.inverse(), algebra.multiply(outside, given));
        Matrix x = particular.times(-1).beside(states.kernel());
        Matrix right = algebra.multiply(pencil, x).plus(padded(given, x.columns()));
        double lost =
                algebra.multiply(outside, right.block(0, 0, right.rows(), 1)).norm();
        unexplained = lost == 0 ? 0 : lost / given.norm();

        // Each signal is a matrix that multiplies [1; alpha_t; alpha_s].
        GeneralSolution loop = shared.solution();
        Matrix v = algebra.multiply(algebra.kronecker(identity, loop.inverse()), right)
                .beside(algebra.kronecker(identity, loop.kernel()));
        Matrix z = padded(algebra.multiply(algebra.kronecker(identity, lft.zx()), x), v.columns())
                .plus(padded(Matrix.column(algebra.multiply(lft.zu(), pi).vec()), v.columns()))
                .plus(algebra.multiply(algebra.kronecker(identity, lft.zv()), v));

        // An alpha that reaches neither V nor Z, such as a hidden state, shows in them as rounding errors.
        double vScale = loop.inverse().maxAbs() * pencil.maxAbs();
        double zRounding = RELATIVE_ZERO * (lft.zx().maxAbs() + lft.zv().maxAbs() * vScale);
        var terms = new ArrayList<Matrix>();
        for (Matrix p : lft.p()) {
            Matrix term = algebra.multiply(algebra.kronecker(identity, p), z);
            terms.add(
                    terms.isEmpty()
                            ? withoutRoundingErrors(term.minus(v), zRounding * p.maxAbs() + RELATIVE_ZERO * vScale)
                            : withoutRoundingErrors(term, zRounding * p.maxAbs()));
        }
        w = List.copyOf(terms);
    }

    private static Matrix withoutRoundingErrors(Matrix term, double rounding) {
        return ofAlpha(term).maxAbs() > rounding ? term : padded(term.block(0, 0, term.rows(), 1), term.columns());
    }

    private static GeneralSolution generalSolution(Matrix a, double scale, LinearAlgebra algebra) {
        int n = a.columns();
        Svd svd = algebra.svd(a.above(Matrix.zeros(Math.max(0, n - a.rows()), n)));
        int rank = n == 0 || svd.value(0) == 0 ? 0 : svd.rank(RELATIVE_ZERO * Math.max(1, scale / svd.value(0)));
        Matrix inverse = algebra.multiply(
                Matrix.of(n, rank, (i, j) -> svd.v().get(i, j) / svd.value(j)),
                svd.u().block(0, 0, a.rows(), rank).transpose());
        return new GeneralSolution(inverse, svd.v().block(0, rank, n, n - rank));
    }

    private static Matrix padded(Matrix a, int columns) {
        return a.beside(Matrix.zeros(a.rows(), columns - a.columns()));
    }

    private static Matrix ofAlpha(Matrix term) {
        return term.block(0, 1, term.rows(), term.columns() - 1);
    }

    /** The length m_v m_xi of e. */
    int equations() {
        return w.get(0).rows();
    }

    /** The length of alpha. */
    int alphas() {
        return w.get(0).columns() - 1;
    }

    /** The length of theta. */
    int parameters() {
        return w.size() - 1;
    }

    /** The matrix that takes the entries of R, row after row, to e. */
    public Matrix matrix() {
        int width = w.size();
        return Matrix.of(
                equations(), (1 + alphas()) * width, (i, j) -> w.get(j % width).get(i, j / width));
    }

    /** The matrix that takes {@code [1; alpha]} to e, when R has rank one and holds this theta. */
    Matrix at(double[] theta) {
        return DenseLft.affine(w, theta);
    }

    /** The column {@code [1; alpha]} that makes e smallest at this theta. */
    Matrix bestAlpha(double[] theta, LinearAlgebra algebra) {
        Matrix a = at(theta);
        Matrix alpha = algebra.multiply(algebra.pseudoInverse(ofAlpha(a), RELATIVE_ZERO), a.block(0, 0, a.rows(), 1));
        return Matrix.identity(1).above(alpha.times(-1));
    }

    /** Whether no product of theta and alpha enters e, so that the rank constraint has no effect. */
    boolean isLinear() {
        return w.stream().skip(1).allMatch(term -> ofAlpha(term).maxAbs() == 0);
    }

    /**
     * The residual of equation (1) relative to its given terms. The theorem leaves out the condition that this be zero:
     * where it is not, no parameters explain the data, even if e vanishes.
     */
    double unexplained() {
        return unexplained;
    }
}
