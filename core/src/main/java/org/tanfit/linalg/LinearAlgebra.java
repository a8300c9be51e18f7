package org.tanfit.linalg;

import java.util.List;
import java.util.Optional;

/**
 * A linear-algebra backend. An implementation is safe to share between threads, works on the calling thread, takes
 * empty matrices, and uses no absolute tolerance. Sizes that do not fit raise {@link IllegalArgumentException}; an
 * entry that is not finite, or a decomposition that does not converge, raises {@link ArithmeticException}.
 */
public interface LinearAlgebra {
    /** The id of its plug-in. */
    String id();

    /** The product {@code a b}. */
    Matrix multiply(Matrix a, Matrix b);

    /** The Kronecker product of {@code a} and {@code b}. */
    Matrix kronecker(Matrix a, Matrix b);

    /** Factors a square matrix with row pivoting; empty if a pivot is exactly zero. */
    Optional<Lu> lu(Matrix a);

    /**
     * Factors a square sparse matrix with row pivoting; empty if a pivot is exactly zero. The caller has put it in an
     * order that keeps the factors sparse.
     */
    Optional<Lu> lu(SparseMatrix a);

    /** The thin QR decomposition, without pivoting. */
    Qr qr(Matrix a);

    /** The thin singular value decomposition. */
    Svd svd(Matrix a);

    /** The Hessenberg form of a square matrix. */
    Hessenberg hessenberg(Matrix a);

    /** The eigenvalues of a square matrix, in any order, with complex ones in exactly conjugate pairs. */
    List<Complex> eigenvalues(Matrix a);

    /**
     * Orthonormal columns that span the null space of {@code a}. Singular values of at most {@code tolerance} times
     * the largest count as zero.
     */
    default Matrix nullSpace(Matrix a, double tolerance) {
        int n = a.columns();
        Svd svd = svd(a.rows() < n ? a.above(Matrix.zeros(n - a.rows(), n)) : a);
        int rank = svd.rank(tolerance);
        return svd.v().block(0, rank, n, n - rank);
    }

    /** The Moore-Penrose inverse. Singular values of at most {@code tolerance} times the largest count as zero. */
    default Matrix pseudoInverse(Matrix a, double tolerance) {
        Svd svd = svd(a);
        int rank = svd.rank(tolerance);
        return multiply(
                Matrix.of(a.columns(), rank, (i, j) -> svd.v().get(i, j) / svd.value(j)),
                svd.u().block(0, 0, a.rows(), rank).transpose());
    }

    /** The LU factors of an n x n matrix {@code A}, for use by one thread. */
    @FunctionalInterface
    interface Lu {
        /** The solution {@code X} of {@code A X = b}, for b with n rows. */
        Matrix solve(Matrix b);
    }

    /**
     * {@code A = q r} for an m x n matrix, with k = min(m, n).
     *
     * @param q m x k, with orthonormal columns
     * @param r k x n, upper triangular
     */
    record Qr(Matrix q, Matrix r) {}

    /**
     * {@code A = q h q'}.
     *
     * @param q orthogonal
     * @param h exactly zero below its first subdiagonal
     */
    record Hessenberg(Matrix q, Matrix h) {}

    /**
     * {@code A = u diag(values) v'} for an m x n matrix, with k = min(m, n).
     *
     * @param u m x k, with orthonormal columns
     * @param values k x 1, from the largest down
     * @param v n x k, with orthonormal columns
     */
    record Svd(Matrix u, Matrix values, Matrix v) {
        /** Singular value {@code i}, counted from 0. */
        public double value(int i) {
            return values.get(i, 0);
        }

        /** The number of singular values above {@code tolerance} times the largest. */
        public int rank(double tolerance) {
            int rank = 0;
            while (rank < values.rows() && value(rank) > tolerance * value(0)) {
                rank++;
            }
            return rank;
        }
    }
}
