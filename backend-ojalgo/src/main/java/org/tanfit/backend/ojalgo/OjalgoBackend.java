package org.tanfit.backend.ojalgo;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.ojalgo.matrix.decomposition.EvD1D;
import org.ojalgo.matrix.decomposition.LU;
import org.ojalgo.matrix.decomposition.SingularValue;
import org.ojalgo.matrix.decomposition.SparseLU;
import org.ojalgo.matrix.store.R064Store;
import org.ojalgo.matrix.store.RawStore;
import org.ojalgo.structure.Access2D;
import org.tanfit.linalg.Complex;
import org.tanfit.linalg.LinearAlgebra;
import org.tanfit.linalg.Matrix;
import org.tanfit.linalg.SparseMatrix;
import org.tanfit.linalg.shared.CheckedRoutines;

/**
 * Linear algebra on ojAlgo. It has no state. It calls only those of ojAlgo's routines that stay on the calling thread,
 * and leaves ojAlgo's global settings as the application has them.
 */
public final class OjalgoBackend implements LinearAlgebra {
    /** Told to expect this size, the factories choose their single-threaded algorithms, which take any size. */
    private static final int SINGLE_THREAD_SIZE = 1;

    /** ojAlgo multiplies up to this many rows on the calling thread. */
    private static final int SINGLE_THREAD_ROWS = 128;

    /** Makes the backend. */
    public OjalgoBackend() {}

    @Override
    public String id() {
        return "ojalgo";
    }

    @Override
    public Matrix multiply(Matrix a, Matrix b) {
        return CheckedRoutines.multiply(a, b, (x, y) -> Matrix.of(product(x.toArray(), raw(y))));
    }

    @Override
    public Matrix kronecker(Matrix a, Matrix b) {
        // Entry ((i, j), (k, l)) of the outer product of the flattened factors is a[i, j] b[k, l].
        return CheckedRoutines.kronecker(a, b, (x, y) -> {
            double[][] outer = product(Matrix.column(x.toRowMajor()).toArray(), raw(Matrix.of(y.toRowMajor())));
            int m = y.rows();
            int n = y.columns();
            return Matrix.of(
                    x.rows() * m, x.columns() * n, (i, j) -> outer[i / m * x.columns() + j / n][i % m * n + j % n]);
        });
    }

    @Override
    public Optional<Lu> lu(Matrix a) {
        return CheckedRoutines.lu(a, square -> {
            LU<Double> lu = LU.R064.make(SINGLE_THREAD_SIZE, SINGLE_THREAD_SIZE);
            lu.decompose(raw(square));
            return solver(lu);
        });
    }

    @Override
    public Optional<Lu> lu(SparseMatrix a) {
        return CheckedRoutines.lu(a, square -> {
            var columns = R064Store.FACTORY.makeColumnsSupplier(square.rows());
            columns.addColumns(square.columns());
            for (int k = 0; k < square.count(); k++) {
                columns.getColumn(square.column(k)).putLast(square.row(k), square.value(k));
            }
            var lu = new SparseLU();
            lu.decompose(columns);
            return solver(lu);
        });
    }

    @Override
    public Qr qr(Matrix a) {
        return CheckedRoutines.qr(a, PanelQr::of);
    }

    @Override
    public Svd svd(Matrix a) {
        return CheckedRoutines.svd(a, tall -> {
            SingularValue<Double> svd = SingularValue.R064.make(SINGLE_THREAD_SIZE, SINGLE_THREAD_SIZE);
            if (!svd.decompose(raw(tall))) {
                throw new ArithmeticException("ojAlgo's singular value decomposition did not converge");
            }
            double[] values = new double[tall.columns()];
            svd.getSingularValues(values);
            return new Svd(matrix(svd.getU()), Matrix.column(values), matrix(svd.getV()));
        });
    }

    @Override
    public Hessenberg hessenberg(Matrix a) {
        // ojAlgo's Hessenberg class leaves entries below 1e-8 of their column unreduced; this routine does not.
        return CheckedRoutines.hessenberg(a, scaled -> {
            int n = scaled.rows();
            double[] h = scaled.vec();
            double[] q = Matrix.identity(n).toRowMajor();
            EvD1D.orthes(h, q, new double[n]);
            return new Hessenberg(Matrix.ofColumnMajor(n, n, q), Matrix.ofColumnMajor(n, n, h));
        });
    }

    @Override
    public List<Complex> eigenvalues(Matrix a) {
        return CheckedRoutines.eigenvalues(
                a, balanced -> FrancisQr.eigenvalues(hessenberg(balanced).h()));
    }

    private static double[][] product(double[][] left, RawStore right) {
        double[][] product = new double[left.length][];
        for (int first = 0; first < left.length; first += SINGLE_THREAD_ROWS) {
            double[][] slab = Arrays.copyOfRange(left, first, Math.min(left.length, first + SINGLE_THREAD_ROWS));
            System.arraycopy(RawStore.wrap(slab).multiply(right).data, 0, product, first, slab.length);
        }
        return product;
    }

    private static Optional<Lu> solver(LU<Double> lu) {
        if (lu.countSignificant(0) < lu.getRowDim()) {
            return Optional.empty();
        }
        return Optional.of(b -> {
            double[][] columns = b.transpose().toArray();
            for (double[] column : columns) {
                lu.ftran(column);
            }
            return Matrix.of(b.rows(), b.columns(), (i, j) -> columns[j][i]);
        });
    }

    private static RawStore raw(Matrix a) {
        return RawStore.wrap(a.toArray());
    }

    private static Matrix matrix(Access2D<Double> a) {
        return Matrix.of(a.getRowDim(), a.getColDim(), a::doubleValue);
    }
}
