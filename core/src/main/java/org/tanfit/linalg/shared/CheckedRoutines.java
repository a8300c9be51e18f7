package org.tanfit.linalg.shared;

import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.BiPredicate;
import java.util.function.BinaryOperator;
import java.util.function.Function;
import org.tanfit.linalg.Complex;
import org.tanfit.linalg.LinearAlgebra.Hessenberg;
import org.tanfit.linalg.LinearAlgebra.Lu;
import org.tanfit.linalg.LinearAlgebra.Qr;
import org.tanfit.linalg.LinearAlgebra.Svd;
import org.tanfit.linalg.Matrix;
import org.tanfit.linalg.SparseMatrix;

/**
 * Wraps a library's routines in the backend contract. Each routine sees only finite, non-empty matrices of fitting
 * sizes. An orthogonal decomposition sees a non-zero one, scaled exactly so that its largest entry is near one: the
 * libraries' absolute thresholds and unguarded squares then do no harm. Its result is checked, so it is right or there is
 * an {@link ArithmeticException}.
 */
public final class CheckedRoutines {
    /** A scaling must shrink a row and its column to this share, so that the sweeps end (Parlett and Reinsch, 1969). */
    private static final double LEAST_BALANCING_GAIN = 0.95;

    private CheckedRoutines() {}

    /** The product. */
    public static Matrix multiply(Matrix a, Matrix b, BinaryOperator<Matrix> routine) {
        if (a.columns() != b.rows()) {
            throw new IllegalArgumentException("cannot multiply " + size(a) + " by " + size(b));
        }
        return Math.min(largest(a), largest(b)) == 0 ? Matrix.zeros(a.rows(), b.columns()) : routine.apply(a, b);
    }

    /** The Kronecker product. */
    public static Matrix kronecker(Matrix a, Matrix b, BinaryOperator<Matrix> routine) {
        return Math.min(largest(a), largest(b)) == 0
                ? Matrix.zeros(Math.multiplyExact(a.rows(), b.rows()), Math.multiplyExact(a.columns(), b.columns()))
                : routine.apply(a, b);
    }

    /** The dense LU factors. */
    public static Optional<Lu> lu(Matrix a, Function<Matrix, Optional<Lu>> routine) {
        requireSquare(a.rows(), a.columns());
        return solver(a.rows(), largest(a), a, routine);
    }

    /** The sparse LU factors. */
    public static Optional<Lu> lu(SparseMatrix a, Function<SparseMatrix, Optional<Lu>> routine) {
        requireSquare(a.rows(), a.columns());
        double largest = 0;
        for (int k = 0; k < a.count(); k++) {
            largest = Math.max(largest, Math.abs(a.value(k)));
        }
        return solver(a.rows(), finite(largest), a, routine);
    }

    private static <M> Optional<Lu> solver(int n, double largest, M a, Function<M, Optional<Lu>> routine) {
        Optional<Lu> factors = n == 0 ? Optional.of(b -> b) : largest == 0 ? Optional.empty() : routine.apply(a);
        return factors.map(lu -> b -> {
            if (b.rows() != n) {
                throw new IllegalArgumentException("cannot solve " + n + " equations for " + size(b));
            }
            return largest(b) == 0 ? b : lu.solve(b);
        });
    }

    /** The thin QR decomposition. */
    public static Qr qr(Matrix a, Function<Matrix, Qr> routine) {
        int k = Math.min(a.rows(), a.columns());
        double scale = scale(a);
        if (scale == 0) {
            return new Qr(identityColumns(a.rows(), k), Matrix.zeros(k, a.columns()));
        }
        Qr qr = checked(
                a.times(1 / scale), routine.andThen(raw -> new Qr(raw.q(), zeroBelow(raw.r(), 0))), FactorCheck::holds);
        return new Qr(qr.q(), qr.r().times(scale));
    }

    /** The thin SVD. The routine sees no matrix with more columns than rows. */
    public static Svd svd(Matrix a, Function<Matrix, Svd> routine) {
        if (a.rows() < a.columns()) {
            Svd transposed = svd(a.transpose(), routine);
            return new Svd(transposed.v(), transposed.values(), transposed.u());
        }
        int k = a.columns();
        double scale = scale(a);
        if (scale == 0) {
            return new Svd(identityColumns(a.rows(), k), Matrix.zeros(k, 1), identityColumns(k, k));
        }
        Svd svd = checked(a.times(1 / scale), routine, FactorCheck::holds);
        return new Svd(svd.u(), svd.values().times(scale), svd.v());
    }

    /** The Hessenberg form. */
    public static Hessenberg hessenberg(Matrix a, Function<Matrix, Hessenberg> routine) {
        int n = requireSquare(a.rows(), a.columns());
        double scale = scale(a);
        if (scale == 0 || n < 3) {
            return new Hessenberg(Matrix.identity(n), a);
        }
        Hessenberg form = checked(
                a.times(1 / scale),
                routine.andThen(raw -> new Hessenberg(raw.q(), zeroBelow(raw.h(), 1))),
                FactorCheck::holds);
        return new Hessenberg(form.q(), form.h().times(scale));
    }

    /** The eigenvalues. The routine sees a balanced matrix, so the units of the states do not cost digits. */
    public static List<Complex> eigenvalues(Matrix a, Function<Matrix, List<Complex>> routine) {
        int n = requireSquare(a.rows(), a.columns());
        if (largest(a) == 0) {
            return Collections.nCopies(n, Complex.ZERO);
        }
        Matrix balanced = balanced(a);
        double scale = scale(balanced);
        return checked(balanced.times(1 / scale), routine, FactorCheck::holds).stream()
                .map(z -> z.times(scale))
                .toList();
    }

    /**
     * A routine's result, if it passes the check. Exact structure can defeat a routine: among equal entries, what each
     * reflection leaves is again of rank one, and shrinks until it underflows. So a second try is made with noise in the
     * last bit of the largest entry, which is no more than the routine's own rounding.
     */
    private static <T> T checked(Matrix a, Function<Matrix, T> routine, BiPredicate<Matrix, T> check) {
        Optional<T> first = attempt(a, routine).filter(result -> check.test(a, result));
        return first.or(() -> attempt(dithered(a), routine).filter(result -> check.test(a, result)))
                .orElseThrow(() -> new ArithmeticException(
                        "the decomposition of a " + size(a) + " matrix did not converge; try another backend"));
    }

    private static <T> Optional<T> attempt(Matrix a, Function<Matrix, T> routine) {
        try {
            return Optional.of(routine.apply(a));
        } catch (ArithmeticException notConverged) {
            return Optional.empty();
        }
    }

    private static Matrix dithered(Matrix a) {
        var random = new SplittableRandom(0);
        return Matrix.of(a.rows(), a.columns(), (i, j) -> a.get(i, j) + Math.ulp(2.0) * random.nextDouble(-1, 1));
    }

    private static Matrix zeroBelow(Matrix a, int subdiagonals) {
        return Matrix.of(a.rows(), a.columns(), (i, j) -> i > j + subdiagonals ? 0 : a.get(i, j));
    }

    /**
     * {@code D^-1 a D} with powers of two in D, such that each row is about as large as its column. Unlike {@link
     * Balancing} it leaves the diagonal out of the factors and runs until nothing is gained.
     */
    private static Matrix balanced(Matrix matrix) {
        double[][] a = matrix.toArray();
        boolean changed = true;
        while (changed) {
            changed = false;
            for (int k = 0; k < a.length; k++) {
                changed |= balance(a, k);
            }
        }
        return Matrix.of(a);
    }

    private static boolean balance(double[][] a, int k) {
        double row = 0;
        double column = 0;
        for (int j = 0; j < a.length; j++) {
            if (j != k) {
                row += Math.abs(a[k][j]);
                column += Math.abs(a[j][k]);
            }
        }
        double factor = Math.scalb(1.0, (Math.getExponent(row) - Math.getExponent(column)) / 2);
        double diagonal = 2 * Math.abs(a[k][k]);
        if (row == 0
                || column == 0
                || !(row / factor + column * factor + diagonal < LEAST_BALANCING_GAIN * (row + column + diagonal))) {
            return false;
        }
        for (int j = 0; j < a.length; j++) {
            if (j != k) {
                a[k][j] /= factor;
                a[j][k] *= factor;
            }
        }
        return true;
    }

    /** A power of two near the largest entry, or 0 if that is 0. */
    private static double scale(Matrix a) {
        double largest = largest(a);
        return largest == 0 ? 0 : Math.scalb(1.0, Math.getExponent(largest));
    }

    private static double largest(Matrix a) {
        return finite(a.maxAbs());
    }

    private static double finite(double largest) {
        if (!Double.isFinite(largest)) {
            throw new ArithmeticException("a matrix has an entry that is not finite");
        }
        return largest;
    }

    private static int requireSquare(int rows, int columns) {
        if (rows != columns) {
            throw new IllegalArgumentException(rows + " x " + columns + " is not square");
        }
        return rows;
    }

    private static Matrix identityColumns(int rows, int columns) {
        return Matrix.of(rows, columns, (i, j) -> i == j ? 1 : 0);
    }

    private static String size(Matrix a) {
        return a.rows() + " x " + a.columns();
    }
}
