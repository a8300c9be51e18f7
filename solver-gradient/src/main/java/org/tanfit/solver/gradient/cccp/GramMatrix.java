package org.tanfit.solver.gradient.cccp;

import java.util.Arrays;
import java.util.List;
import org.tanfit.linalg.Matrix;

/** A symmetric matrix that is a sum of blocks, each of whose rows and columns lie at given indices. */
interface GramMatrix {
    /** Entry (i, j) of the symmetric {@code matrix} lies at {@code (at[i], at[j])}. */
    @SuppressWarnings("ArrayRecordComponent") // It is never compared.
    record Block(Matrix matrix, int[] at) {}

    /** {@code y += A x}. It returns {@code x' A x}, and allocates nothing. */
    double addProduct(double[] x, double[] y);

    /** In the form that multiplies faster. */
    static GramMatrix of(int size, List<Block> blocks) {
        var panels = new ScatteredBlock[blocks.size()];
        long dense = 0;
        long nonZero = 0;
        for (int k = 0; k < panels.length; k++) {
            Block block = blocks.get(k);
            panels[k] = new ScatteredBlock(block.matrix, block.at, block.at);
            dense += panels[k].storedEntries();
            for (double entry : block.matrix.toRowMajor()) {
                nonZero += entry == 0 ? 0 : 1;
            }
        }
        return Triplets.RELATIVE_COST * nonZero < dense
                ? new Triplets(size, blocks, (int) nonZero)
                : (x, y) -> ScatteredBlock.addProduct(panels, x, y, x);
    }

    /** The diagonal, and the entries above it that are not zero. Those are few if each parameter touches few signals. */
    final class Triplets implements GramMatrix {
        /** An entry takes about this many times as long here as in a panel, as its place must be looked up. */
        private static final int RELATIVE_COST = 2;

        private final double[] diagonal;
        private final int[] rows;
        private final int[] columns;
        private final double[] values;

        private Triplets(int size, List<Block> blocks, int most) {
            diagonal = new double[size];
            rows = new int[most];
            columns = new int[most];
            double[] found = new double[most];
            int count = 0;
            for (Block block : blocks) {
                for (int j = 0; j < block.at.length; j++) {
                    diagonal[block.at[j]] += block.matrix.get(j, j);
                    for (int i = 0; i < j; i++) {
                        if (block.matrix.get(i, j) != 0) {
                            rows[count] = block.at[i];
                            columns[count] = block.at[j];
                            found[count++] = block.matrix.get(i, j);
                        }
                    }
                }
            }
            values = Arrays.copyOf(found, count);
        }

        @Override
        public double addProduct(double[] x, double[] y) {
            double onDiagonal = 0;
            for (int i = 0; i < diagonal.length; i++) {
                double term = diagonal[i] * x[i];
                onDiagonal += x[i] * term;
                y[i] += term;
            }
            double above = 0;
            for (int k = 0; k < values.length; k++) {
                int i = rows[k];
                int j = columns[k];
                double value = values[k];
                double left = x[i];
                double term = value * x[j];
                y[j] += value * left;
                y[i] += term;
                above += left * term;
            }
            return onDiagonal + 2 * above;
        }
    }
}
