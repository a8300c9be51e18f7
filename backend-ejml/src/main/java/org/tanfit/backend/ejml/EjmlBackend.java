package org.tanfit.backend.ejml;

import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.data.DMatrixSparseCSC;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.SingularOps_DDRM;
import org.ejml.dense.row.decomposition.eig.WatchedDoubleStepQRDecomposition_DDRM;
import org.ejml.dense.row.decomposition.hessenberg.HessenbergSimilarDecomposition_DDRM;
import org.ejml.dense.row.decomposition.lu.LUDecompositionAlt_DDRM;
import org.ejml.dense.row.decomposition.qr.QRDecompositionHouseholderColumn_DDRM;
import org.ejml.dense.row.decomposition.svd.SvdImplicitQrDecompose_DDRM;
import org.ejml.dense.row.linsol.lu.LinearSolverLu_DDRM;
import org.ejml.interfaces.linsol.LinearSolver;
import org.ejml.sparse.FillReducing;
import org.ejml.sparse.csc.factory.LinearSolverFactory_DSCC;
import org.tanfit.linalg.Complex;
import org.tanfit.linalg.LinearAlgebra;
import org.tanfit.linalg.Matrix;
import org.tanfit.linalg.SparseMatrix;
import org.tanfit.linalg.shared.CheckedRoutines;

/** Linear algebra on EJML. It has no state. */
public final class EjmlBackend implements LinearAlgebra {
    /** Makes the backend. */
    public EjmlBackend() {}

    @Override
    public String id() {
        return "ejml";
    }

    @Override
    public Matrix multiply(Matrix a, Matrix b) {
        return CheckedRoutines.multiply(a, b, (x, y) -> matrix(CommonOps_DDRM.mult(dense(x), dense(y), null)));
    }

    @Override
    public Matrix kronecker(Matrix a, Matrix b) {
        return CheckedRoutines.kronecker(a, b, (x, y) -> matrix(CommonOps_DDRM.kron(dense(x), dense(y), null)));
    }

    @Override
    public Optional<Lu> lu(Matrix a) {
        return CheckedRoutines.lu(a, square -> {
            var factors = new LUDecompositionAlt_DDRM();
            var solver = new LinearSolverLu_DDRM(factors);
            boolean regular = solver.setA(dense(square))
                    && IntStream.range(0, square.rows())
                            .allMatch(i -> factors.getLU().get(i, i) != 0);
            return regular ? Optional.of(b -> solve(solver, b)) : Optional.empty();
        });
    }

    @Override
    public Optional<Lu> lu(SparseMatrix a) {
        return CheckedRoutines.lu(a, square -> {
            var solver = LinearSolverFactory_DSCC.lu(FillReducing.NONE);
            return solver.setA(compressed(square)) ? Optional.of(b -> solve(solver, b)) : Optional.empty();
        });
    }

    @Override
    public Qr qr(Matrix a) {
        return CheckedRoutines.qr(a, scaled -> {
            var qr = new QRDecompositionHouseholderColumn_DDRM();
            // "Failure" here only reports a column that needed no reflection; the factors are right.
            qr.decompose(dense(scaled));
            return new Qr(matrix(qr.getQ(null, true)), matrix(qr.getR(null, true)));
        });
    }

    @Override
    public Svd svd(Matrix a) {
        return CheckedRoutines.svd(a, tall -> {
            var svd = new SvdImplicitQrDecompose_DDRM(true, true, true, false);
            requireConverged(svd.decompose(dense(tall)), "singular value");
            DMatrixRMaj u = svd.getU(null, false);
            DMatrixRMaj v = svd.getV(null, false);
            double[] values = svd.getSingularValues();
            SingularOps_DDRM.descendingOrder(u, false, values, tall.columns(), v, false);
            return new Svd(matrix(u), Matrix.of(tall.columns(), 1, (i, j) -> values[i]), matrix(v));
        });
    }

    @Override
    public Hessenberg hessenberg(Matrix a) {
        return CheckedRoutines.hessenberg(a, scaled -> {
            var form = new HessenbergSimilarDecomposition_DDRM(scaled.rows());
            requireConverged(form.decompose(dense(scaled)), "Hessenberg");
            return new Hessenberg(matrix(form.getQ(null)), matrix(form.getH(null)));
        });
    }

    @Override
    public List<Complex> eigenvalues(Matrix a) {
        return CheckedRoutines.eigenvalues(a, balanced -> {
            var eigen = new WatchedDoubleStepQRDecomposition_DDRM(false);
            requireConverged(eigen.decompose(dense(balanced)), "eigenvalue");
            return IntStream.range(0, balanced.rows())
                    .mapToObj(eigen::getEigenvalue)
                    .map(z -> new Complex(z.real, z.imaginary))
                    .toList();
        });
    }

    private static Matrix solve(LinearSolver<?, DMatrixRMaj> solver, Matrix b) {
        var x = new DMatrixRMaj(b.rows(), b.columns());
        solver.solve(dense(b), x);
        return matrix(x);
    }

    private static void requireConverged(boolean converged, String kind) {
        if (!converged) {
            throw new ArithmeticException("EJML's " + kind + " decomposition did not converge");
        }
    }

    private static DMatrixRMaj dense(Matrix a) {
        return DMatrixRMaj.wrap(a.rows(), a.columns(), a.toRowMajor());
    }

    private static Matrix matrix(DMatrixRMaj a) {
        return a.data.length == a.getNumElements()
                ? Matrix.ofRowMajor(a.numRows, a.numCols, a.data)
                : Matrix.of(a.numRows, a.numCols, a::unsafe_get);
    }

    private static DMatrixSparseCSC compressed(SparseMatrix a) {
        var csc = new DMatrixSparseCSC(a.rows(), a.columns(), a.count());
        for (int k = 0; k < a.count(); k++) {
            csc.nz_rows[k] = a.row(k);
            csc.nz_values[k] = a.value(k);
            csc.col_idx[a.column(k) + 1]++;
        }
        for (int j = 0; j < a.columns(); j++) {
            csc.col_idx[j + 1] += csc.col_idx[j];
        }
        csc.nz_length = a.count();
        csc.indicesSorted = true;
        return csc;
    }
}
