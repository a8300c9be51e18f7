package org.tanfit.lft.system;

import java.util.Arrays;
import java.util.Optional;
import org.tanfit.linalg.LinearAlgebra;
import org.tanfit.linalg.Matrix;
import org.tanfit.linalg.SparseMatrix;
import org.tanfit.linalg.shared.Columns;

/** A complex LU through the backend's sparse one, with each entry written as a real 2 x 2 block. */
final class BackendLu implements ComplexLu {
    private final SparsityPattern pattern;
    private final LinearAlgebra algebra;
    private double[] entries = new double[0];
    private Optional<LinearAlgebra.Lu> factors = Optional.empty();
    private Optional<LinearAlgebra.Lu> transposed = Optional.empty();

    BackendLu(SparsityPattern pattern, LinearAlgebra algebra) {
        this.pattern = pattern;
        this.algebra = algebra;
    }

    @Override
    public boolean factor(double[] values) {
        entries = values;
        factors = Columns.allFinite(values) ? factor(pattern.rows, pattern.columns) : Optional.empty();
        transposed = Optional.empty();
        return factors.isPresent();
    }

    private Optional<LinearAlgebra.Lu> factor(int[] rows, int[] columns) {
        var real = SparseMatrix.builder(2 * pattern.unknowns, 2 * pattern.unknowns);
        // Rows are scaled, or the long row of an unknown that is coupled to many would be taken as a pivot and fill the
        // factors.
        double[] sizes = new double[pattern.unknowns];
        for (int k = 0; k < pattern.xx; k++) {
            sizes[rows[k]] += Math.abs(entries[2 * k]) + Math.abs(entries[2 * k + 1]);
        }
        if (Arrays.stream(sizes).anyMatch(size -> size == 0)) {
            return Optional.empty();
        }
        for (int k = 0; k < pattern.xx; k++) {
            int i = 2 * rows[k];
            int j = 2 * columns[k];
            double re = entries[2 * k] / sizes[rows[k]];
            double im = entries[2 * k + 1] / sizes[rows[k]];
            real.add(i, j, re).add(i, j + 1, -im).add(i + 1, j, im).add(i + 1, j + 1, re);
        }
        return algebra.lu(real.build())
                .map(lu -> b -> lu.solve(Matrix.of(b.rows(), 1, (i, j) -> b.get(i, 0) / sizes[i / 2])));
    }

    @Override
    public void solve(double[] x) {
        solve(factors, x);
    }

    @Override
    public void solveTransposed(double[] x) {
        transposed = transposed.or(() -> factor(pattern.columns, pattern.rows));
        solve(transposed, x);
    }

    private void solve(Optional<LinearAlgebra.Lu> lu, double[] x) {
        int length = 2 * pattern.unknowns;
        if (lu.isPresent() && Columns.allFinite(x)) {
            System.arraycopy(
                    lu.get().solve(Matrix.column(Arrays.copyOf(x, length))).toRowMajor(), 0, x, 0, length);
        } else {
            Arrays.fill(x, 0, length, Double.NaN);
        }
    }
}
