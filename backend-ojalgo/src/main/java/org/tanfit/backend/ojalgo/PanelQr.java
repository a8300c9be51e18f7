package org.tanfit.backend.ojalgo;

import java.util.ArrayList;
import java.util.List;
import org.ojalgo.matrix.store.R064Store;
import org.ojalgo.matrix.transformation.Householder;
import org.tanfit.linalg.LinearAlgebra.Qr;
import org.tanfit.linalg.Matrix;

/**
 * QR by ojAlgo's Householder transformations, on a matrix held as panels of columns. Its ready-made decompositions do
 * not serve: one leaves entries below 1e-8 of their column unreduced, the other stops at a zero column, and both start
 * threads on a wide matrix. The method is that of Golub and Van Loan, Matrix Computations.
 */
final class PanelQr {
    /** ojAlgo transforms up to this many columns on the calling thread. */
    private static final int PANEL_WIDTH = 128;

    private final List<R064Store> panels = new ArrayList<>();

    private PanelQr(int rows, int columns, Matrix.Entries entries) {
        for (int first = 0; first < columns; first += PANEL_WIDTH) {
            R064Store panel = R064Store.FACTORY.make(rows, Math.min(PANEL_WIDTH, columns - first));
            for (int j = 0; j < panel.getColDim(); j++) {
                for (int i = 0; i < rows; i++) {
                    panel.set(i, j, entries.at(i, first + j));
                }
            }
            panels.add(panel);
        }
    }

    /** The thin decomposition; below its diagonal, {@code r} holds rounding errors. */
    static Qr of(Matrix a) {
        int m = a.rows();
        int k = Math.min(m, a.columns());
        var r = new PanelQr(m, a.columns(), a::get);
        var reflections = new Householder.Primitive64[k];
        for (int j = 0; j < k; j++) {
            reflections[j] = r.reflection(m, j);
            r.reflect(reflections[j], j);
        }
        var q = new PanelQr(m, k, (i, j) -> i == j ? 1 : 0);
        for (int j = k - 1; j >= 0; j--) {
            q.reflect(reflections[j], j);
        }
        return new Qr(Matrix.of(m, k, q::get), Matrix.of(k, a.columns(), r::get));
    }

    /** {@code I - beta v v'} that clears column {@code j} below the diagonal. */
    private Householder.Primitive64 reflection(int rows, int j) {
        var reflection = new Householder.Primitive64(rows);
        reflection.first = j;
        Matrix column = Matrix.of(rows - j, 1, (i, unused) -> get(j + i, j));
        double norm = Math.copySign(column.norm(), column.get(0, 0));
        if (Math.abs(norm) >= Double.MIN_NORMAL) {
            for (int i = j; i < rows; i++) {
                reflection.vector[i] = get(i, j) / norm;
            }
            reflection.vector[j] += 1;
            reflection.beta = 1 / reflection.vector[j];
        }
        return reflection;
    }

    private void reflect(Householder.Primitive64 reflection, int firstColumn) {
        for (int p = firstColumn / PANEL_WIDTH; p < panels.size(); p++) {
            panels.get(p).transformLeft(reflection, Math.max(0, firstColumn - p * PANEL_WIDTH));
        }
    }

    private double get(int row, int column) {
        return panels.get(column / PANEL_WIDTH).doubleValue(row, column % PANEL_WIDTH);
    }
}
