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
 * So a c for which no j does is a certificate that the box holds no such point. Control points at which all F_k and D_k vanish add
 * nothing to either side, and are left out. A vector over the rows has the real
 * parts first and then the imaginary ones. An instance is the workspace of one thread.
 *
 * <p>The weights are the Bernstein polynomials: see Garloff, Convergent bounds for the range of multivariate
 * polynomials, 1986.
 */
final class ControlNet {
    /** Added to a length to cover terms whose squares underflow, as they do a little below this. */
    private static final double TINY = 1e-150;

    /**
     * The bound on |D| is raised so that no residual of a control point exceeds the data by more than this factor. At a pole,
     * as on a bound of zero, a cut would otherwise have no slack to spare for rounding.
     */
    private static final double LARGEST_RESIDUAL = 1e4;

    final int rows;
    final int points;

    /** F_kj, indexed by k first. Like the next, it is scaled by a power of two for each j and each k. */
    final double[][] f;

    /** The square of an upper bound on |D_kj|. */
    final double[][] dSquared;

    /** The same numbers for each j: the real and the imaginary parts of F, and the bounds on |D|. */
    private final double[][] byPoint;

    private final ResidualPolynomials polynomials;
    private final double[][] bernstein;
    private final double[] rowScales;
    private final double rounding;

    /** The share of |F| that is added to |D|. */
    private final double leastShare;

    /** The factor by which control point j was scaled. */
    final double[] scales;

    /** Whether control point j is left out. */
    final boolean[] vanishing;

    ControlNet(ResidualPolynomials polynomials) {
        this.polynomials = polynomials;
        rows = polynomials.rows();
        leastShare = polynomials.dataLength() > 0 ? 1 / (LARGEST_RESIDUAL * polynomials.dataLength()) : 0;
        points = polynomials.grid().size();
        f = new double[2 * rows][points];
        dSquared = new double[rows][points];
        byPoint = new double[points][3 * rows];
        rowScales = new double[rows];
        scales = new double[points];
        vanishing = new boolean[points];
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
        replaceVanishing(box);
        Arrays.fill(rowScales, 0);
        for (int j = 0; j < points; j++) {
            measure(j);
        }
        Arrays.setAll(rowScales, k -> reciprocalPower(rowScales[k]));
        for (int j = 0; j < points; j++) {
            store(j);
        }
    }

    /** Sets the scale of a control point, and adds its sizes to those of the rows. */
    private void measure(int j) {
        double[] b = bernstein[j];
        double total = 0;
        for (int k = 0; k < rows; k++) {
            total += b[D_SIZE * rows + k] + leastShare * b[F_SIZE * rows + k];
        }
        double scale = reciprocalPower(total);
        scales[j] = scale;
        for (int k = 0; k < rows; k++) {
            rowScales[k] += scale * (b[D_SIZE * rows + k] + leastShare * b[F_SIZE * rows + k]);
        }
    }

    private void store(int j) {
        double[] b = bernstein[j];
        double[] point = byPoint[j];
        for (int k = 0; k < rows; k++) {
            double scale = scales[j] * rowScales[k];
            double re = scale * b[D_RE * rows + k];
            double im = scale * b[D_IM * rows + k];
            point[k] = scale * b[F_RE * rows + k];
            point[rows + k] = scale * b[F_IM * rows + k];
            double d = Math.sqrt(re * re + im * im)
                    + rounding * (scale * b[D_SIZE * rows + k])
                    + leastShare * (Math.abs(point[k]) + Math.abs(point[rows + k]))
                    + TINY;
            point[2 * rows + k] = d;
            f[k][j] = point[k];
            f[rows + k][j] = point[rows + k];
            dSquared[k][j] = d * d;
        }
    }

    /** Adds a multiple of control point j to the sums of F's real parts, its imaginary parts, and |D|. */
    void add(int j, double weight, double[] sums) {
        Columns.subtract(sums, -weight, byPoint[j]);
    }

    /** Leaves a control point out by making it a copy of one that stays. */
    private void replaceVanishing(Box box) {
        int kept = -1;
        for (int j = 0; j < points; j++) {
            vanishing[j] = polynomials.vanishes(box, j);
            kept = vanishing[j] ? kept : j;
        }
        for (int j = 0; j < points && kept >= 0; j++) {
            if (vanishing[j]) {
                System.arraycopy(bernstein[kept], 0, bernstein[j], 0, bernstein[j].length);
            }
        }
    }

    private static double reciprocalPower(double value) {
        return Math.scalb(1.0, -Math.getExponent(value));
    }

    /** Whether c is a certificate, with rounding counted against it. A number that is not finite makes it none. */
    boolean excludes(double[] c, double radius) {
        return allPositive(roughSlacks(c, radius)) && allPositive(slacks(c, radius));
    }

    private static boolean allPositive(double[] slacks) {
        for (double slack : slacks) {
            if (!(slack > 0 && slack < Double.POSITIVE_INFINITY)) {
                return false;
            }
        }
        return true;
    }

    /** For each control point, a lower bound on the left side of the inequality less the right. */
    double[] slacks(double[] c, double radius) {
        double[] slacks = roughSlacks(c, radius);
        double[] sizes = sizes(c);
        for (int j = 0; j < points; j++) {
            double[] b = bernstein[j];
            double error = 0;
            for (int k = 0; k < rows; k++) {
                error += sizes[k] * (scales[j] * rowScales[k] * b[F_SIZE * rows + k]);
            }
            slacks[j] -= rounding * error;
        }
        return slacks;
    }

    /** The same without the rounding of F, which takes most of the time and seldom matters. */
    double[] roughSlacks(double[] c, double radius) {
        double[] slacks = new double[points];
        Combinations.sum(c, f, slacks);
        Columns.subtract(slacks, radius * (1 + rounding), denominatorNorms(sizes(c)));
        return slacks;
    }

    /** Each |c_k|, rounded up where its square underflows. */
    double[] sizes(double[] c) {
        double[] sizes = new double[rows];
        Arrays.setAll(sizes, k -> Math.sqrt(c[k] * c[k] + c[rows + k] * c[rows + k]) + TINY);
        return sizes;
    }

    /** {@code sqrt(sum_k sizes_k^2 |D_kj|^2)} for each j. */
    double[] denominatorNorms(double[] sizes) {
        double[] squares = new double[rows];
        Arrays.setAll(squares, k -> sizes[k] * sizes[k]);
        double[] norms = new double[points];
        Combinations.sum(squares, dSquared, norms);
        for (int j = 0; j < points; j++) {
            norms[j] = Math.sqrt(norms[j]) + TINY;
        }
        return norms;
    }
}
