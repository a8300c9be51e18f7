package org.tanfit.solver.convex;

import static org.tanfit.solver.convex.RationalResidual.D_IM;
import static org.tanfit.solver.convex.RationalResidual.D_RE;
import static org.tanfit.solver.convex.RationalResidual.D_SIZE;
import static org.tanfit.solver.convex.RationalResidual.F_IM;
import static org.tanfit.solver.convex.RationalResidual.F_RE;
import static org.tanfit.solver.convex.RationalResidual.F_SIZE;

import java.util.Arrays;
import org.tanfit.linalg.shared.Columns;

/**
 * The Bernstein control points j of every row's F_k and D_k on a box, and the check that alone may discard it.
 *
 * <p>At any point of the box there are weights {@code w_j >= 0}, the same for all rows, with {@code F_k = sum w_j F_kj}
 * and {@code |D_k| <= sum w_j |D_kj|}. If the residuals there have {@code sum |F_k / D_k|^2 <= radius^2}, then for any
 * complex c, by Cauchy-Schwarz and the triangle inequality, some j has
 *
 * <pre>
 * sum_k Re(conj(c_k) F_kj) &lt;= radius sqrt(sum_k |c_k|^2 |D_kj|^2)
 * </pre>
 *
 * So a c for which no j does is a certificate that the box holds no such point. A vector over the rows has the real
 * parts first and then the imaginary ones. An instance is the workspace of one thread.
 *
 * <p>The weights are the Bernstein polynomials: see Garloff, Convergent bounds for the range of multivariate
 * polynomials, 1986.
 */
final class ControlNet {
    /** Added to a length to cover terms whose squares underflow, as they do a little below this. */
    private static final double TINY = 1e-150;

    final int rows;
    final int points;

    /** F_kj, indexed by j first. Like the next two, it is scaled by a power of two for each j and each k. */
    final double[][] f;

    /** An upper bound on |D_kj|. */
    final double[][] d;

    /** A bound on the rounding of F_kj and of a sum over it. */
    private final double[][] error;

    private final ResidualPolynomials polynomials;
    private final double[][] bernstein;
    private final double rounding;

    /** The factor by which control point j was scaled. */
    final double[] scales;

    ControlNet(ResidualPolynomials polynomials) {
        this.polynomials = polynomials;
        rows = polynomials.rows();
        points = polynomials.grid().size();
        f = new double[points][2 * rows];
        d = new double[points][rows];
        error = new double[points][rows];
        scales = new double[points];
        bernstein = new double[points][RationalResidual.PARTS * rows];
        // One rounding for each term of a sum over the rows, four for each step of the change of basis, and some spare.
        rounding = (2 * rows + 4 * polynomials.grid().totalCount() + 16) * RationalResidual.EPSILON;
    }

    TensorGrid grid() {
        return polynomials.grid();
    }

    /** Moves to a box. */
    void cover(Box box) {
        polynomials.toBernstein(box, bernstein);
        double[] rowScales = new double[rows];
        for (int j = 0; j < points; j++) {
            double[] b = bernstein[j];
            double largest = 0;
            for (int k = 0; k < rows; k++) {
                largest += b[D_SIZE * rows + k];
            }
            scales[j] = reciprocalPower(largest);
            for (int k = 0; k < rows; k++) {
                rowScales[k] += scales[j] * b[D_SIZE * rows + k];
            }
        }
        Arrays.setAll(rowScales, k -> reciprocalPower(rowScales[k]));
        for (int j = 0; j < points; j++) {
            double[] b = bernstein[j];
            for (int k = 0; k < rows; k++) {
                double scale = scales[j] * rowScales[k];
                double re = scale * b[D_RE * rows + k];
                double im = scale * b[D_IM * rows + k];
                f[j][k] = scale * b[F_RE * rows + k];
                f[j][rows + k] = scale * b[F_IM * rows + k];
                d[j][k] = Math.sqrt(re * re + im * im) + rounding * scale * b[D_SIZE * rows + k] + TINY;
                error[j][k] = rounding * scale * b[F_SIZE * rows + k];
            }
        }
    }

    private static double reciprocalPower(double value) {
        return Math.scalb(1.0, -Math.getExponent(value));
    }

    /** Whether c is a certificate, with rounding counted against it. A number that is not finite makes it none. */
    boolean excludes(double[] c, double radius) {
        double[] sizes = sizes(c);
        for (int j = 0; j < points; j++) {
            double gain = Columns.dot(c, f[j], c.length) - Columns.dot(sizes, error[j], sizes.length);
            if (!(gain > radius * weightedDenominatorNorm(sizes, j) * (1 + rounding) && Double.isFinite(gain))) {
                return false;
            }
        }
        return true;
    }

    /** Each |c_k|, rounded up where its square underflows. */
    double[] sizes(double[] c) {
        double[] sizes = new double[rows];
        Arrays.setAll(sizes, k -> Math.sqrt(c[k] * c[k] + c[rows + k] * c[rows + k]) + TINY);
        return sizes;
    }

    /** {@code sqrt(sum_k sizes_k^2 |D_kj|^2)}. */
    double weightedDenominatorNorm(double[] sizes, int j) {
        double[] column = d[j];
        double sum = 0;
        for (int k = 0; k < rows; k++) {
            double term = sizes[k] * column[k];
            sum += term * term;
        }
        return Math.sqrt(sum) + TINY;
    }
}
