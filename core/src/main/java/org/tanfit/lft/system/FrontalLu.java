package org.tanfit.lft.system;

import java.util.Arrays;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.tanfit.lft.system.AssemblyTree.Front;
import org.tanfit.linalg.shared.Columns;

/**
 * A complex multifrontal LU for meshes, which neither backend has. Its pivots are fixed beforehand, and each solution
 * is refined until its backward error is that of rounding (Li and Demmel, 1998). Where that fails, an LU that chooses
 * its pivots takes over.
 */
final class FrontalLu implements ComplexLu {
    /** Each equation must hold to this share of its terms: a few hundred roundings, as a long row makes. */
    private static final double BACKWARD_ERROR = 1e-13;

    /** Factors that need more solves than this have lost most of their digits. */
    private static final int MOST_SOLVES = 4;

    /** Entries across the diagonal that differ by this share are equal but for the order in which they were summed. */
    private static final double SYMMETRY = 1e-14;

    /** Terms below this have lost digits to underflow, as far along a damped line. */
    private static final double UNDERFLOW = Double.MIN_NORMAL / BACKWARD_ERROR;

    private final SparsityPattern pattern;
    private final AssemblyTree tree;
    private final Supplier<ComplexLu> pivoting;
    private final FrontalFactor upper;
    private final double[] inverses;
    private final double[] given;
    private final double[] residual;
    private final double[] permuted;
    private final double[] terms;
    private @Nullable FrontalFactor ownLower;
    private FrontalFactor lower;
    private @Nullable ComplexLu fallback;
    private double[] entries = {};
    private boolean fellBack;
    private boolean regular;

    FrontalLu(SparsityPattern pattern, Supplier<ComplexLu> pivoting) {
        this.pattern = pattern;
        this.pivoting = pivoting;
        tree = pattern.tree();
        upper = new FrontalFactor(tree);
        lower = upper;
        inverses = new double[2 * pattern.unknowns];
        given = new double[inverses.length];
        residual = new double[inverses.length];
        permuted = new double[inverses.length];
        terms = new double[pattern.unknowns];
    }

    @Override
    public boolean factor(double[] values) {
        entries = values;
        fellBack = false;
        regular = true;
        if (isSymmetric()) {
            lower = upper;
        } else {
            ownLower = ownLower == null ? new FrontalFactor(tree) : ownLower;
            lower = ownLower;
        }
        upper.restart();
        lower.restart();
        for (int f = 0; f < tree.fronts.size() && !fellBack; f++) {
            if (!factor(tree.fronts.get(f))) {
                fallBack();
            }
        }
        return regular;
    }

    private boolean isSymmetric() {
        for (int e = 0; e < pattern.xx; e++) {
            int m = tree.mirrors[e];
            if (m < 0
                    || Math.abs(entries[2 * e] - entries[2 * m]) + Math.abs(entries[2 * e + 1] - entries[2 * m + 1])
                            > SYMMETRY * Columns.complexSize(entries, e)) {
                return false;
            }
        }
        return true;
    }

    @SuppressWarnings("ReferenceEquality") // A symmetric matrix has one triangle for both.
    private boolean factor(Front front) {
        boolean both = lower != upper;
        upper.assemble(front, pattern.rows, entries);
        if (both) {
            lower.assemble(front, pattern.columns, entries);
        }
        for (int i = 0; i < front.unknowns.length; i++) {
            upper.eliminate(front, i, lower, inverses);
            if (both) {
                lower.eliminate(front, i, upper, inverses);
            }
            if (i < front.pivots && !upper.invert(front, i, inverses)) {
                return false;
            }
        }
        upper.store(front);
        if (both) {
            lower.store(front);
        }
        return true;
    }

    private ComplexLu fallBack() {
        ComplexLu lu = fallback == null ? pivoting.get() : fallback;
        fallback = lu;
        regular = fellBack ? regular : lu.factor(entries);
        fellBack = true;
        return lu;
    }

    @Override
    public void solve(double[] x) {
        if (fellBack || !refine(x, lower, upper, pattern.rows, pattern.columns)) {
            fallBack().solve(x);
            spoilIfSingular(x);
        }
    }

    @Override
    public void solveTransposed(double[] x) {
        if (fellBack || !refine(x, upper, lower, pattern.columns, pattern.rows)) {
            fallBack().solveTransposed(x);
            spoilIfSingular(x);
        }
    }

    private void spoilIfSingular(double[] x) {
        if (!regular) {
            Arrays.fill(x, 0, given.length, Double.NaN);
        }
    }

    /** Replaces x by the solution; or leaves it, and gives false. */
    private boolean refine(double[] x, FrontalFactor first, FrontalFactor second, int[] rows, int[] columns) {
        System.arraycopy(x, 0, given, 0, given.length);
        System.arraycopy(x, 0, residual, 0, given.length);
        Arrays.fill(x, 0, given.length, 0);
        int[] order = tree.order;
        for (int solves = 0; solves < MOST_SOLVES; solves++) {
            for (int k = 0; k < order.length; k++) {
                permuted[2 * k] = residual[2 * order[k]];
                permuted[2 * k + 1] = residual[2 * order[k] + 1];
            }
            first.forward(permuted, inverses);
            second.backward(permuted, inverses);
            for (int k = 0; k < order.length; k++) {
                x[2 * order[k]] += permuted[2 * k];
                x[2 * order[k] + 1] += permuted[2 * k + 1];
            }
            if (satisfies(x, rows, columns)) {
                return true;
            }
        }
        System.arraycopy(given, 0, x, 0, given.length);
        return false;
    }

    /** Sets the residual, and tests the componentwise backward error of Oettli and Prager. */
    private boolean satisfies(double[] x, int[] rows, int[] columns) {
        System.arraycopy(given, 0, residual, 0, given.length);
        Arrays.fill(terms, 0);
        for (int e = 0; e < pattern.xx; e++) {
            int i = rows[e];
            int j = columns[e];
            residual[2 * i] -= entries[2 * e] * x[2 * j] - entries[2 * e + 1] * x[2 * j + 1];
            residual[2 * i + 1] -= entries[2 * e] * x[2 * j + 1] + entries[2 * e + 1] * x[2 * j];
            terms[i] += Columns.complexSize(entries, e) * (Columns.complexSize(x, j) + UNDERFLOW);
        }
        for (int i = 0; i < terms.length; i++) {
            if (!(Columns.complexSize(residual, i)
                    <= BACKWARD_ERROR * (terms[i] + Columns.complexSize(given, i)) + UNDERFLOW)) {
                return false;
            }
        }
        return true;
    }
}
