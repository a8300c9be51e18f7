package org.tanfit.solver.gradient.cccp;

import java.util.Arrays;
import org.tanfit.linalg.Matrix;

/**
 * A dense block whose rows and columns lie at given indices of a larger matrix. It drops those that are zero, and
 * multiplies without allocating.
 */
final class ScatteredBlock {
    /** Rows are taken this many at a time: the blocks are small, so entering a loop costs more than its arithmetic. */
    private static final int PANEL = 8;

    private final int[] inputs;
    private final int[][] outputs;

    /** By panel, column and row. The last panel is filled up with zeros. */
    private final double[][][] panels;

    /** Entry (i, j) of the block lies at {@code (rowAt[i], columnAt[j])}. */
    ScatteredBlock(Matrix block, int[] rowAt, int[] columnAt) {
        int[] rows = nonZeroRows(block);
        int[] columns = nonZeroRows(block.transpose());
        inputs = Arrays.stream(columns).map(j -> columnAt[j]).toArray();
        outputs = new int[(rows.length + PANEL - 1) / PANEL][PANEL];
        panels = new double[outputs.length][columns.length][PANEL];
        for (int i = 0; i < outputs.length * PANEL; i++) {
            outputs[i / PANEL][i % PANEL] = rowAt[rows[i % rows.length]];
            for (int j = 0; i < rows.length && j < columns.length; j++) {
                panels[i / PANEL][j][i % PANEL] = block.get(rows[i], columns[j]);
            }
        }
    }

    private static int[] nonZeroRows(Matrix a) {
        int[] rows = new int[a.rows()];
        int count = 0;
        for (int i = 0; i < rows.length; i++) {
            int j = 0;
            while (j < a.columns() && a.get(i, j) == 0) {
                j++;
            }
            if (j < a.columns()) {
                rows[count++] = i;
            }
        }
        return Arrays.copyOf(rows, count);
    }

    /** The entries that a product multiplies, with those that fill up the last panel. */
    long storedEntries() {
        return (long) panels.length * inputs.length * PANEL;
    }

    /** {@code y += A x}, where A is the sum of the blocks. */
    static void addProduct(ScatteredBlock[] blocks, double[] x, double[] y) {
        var unused = addProduct(blocks, x, y, y);
    }

    /** The same, which also returns {@code z' A x} if z is not y. */
    static double addProduct(ScatteredBlock[] blocks, double[] x, double[] y, double[] z) {
        double form = 0;
        for (ScatteredBlock block : blocks) {
            for (int k = 0; k < block.panels.length; k++) {
                form += addPanel(block.panels[k], block.inputs, block.outputs[k], x, y, z);
            }
        }
        return form;
    }

    /** {@code y = A x}, where A is the sum of the blocks. */
    static void multiply(ScatteredBlock[] blocks, double[] x, double[] y) {
        Arrays.fill(y, 0);
        addProduct(blocks, x, y);
    }

    private static double addPanel(double[][] panel, int[] inputs, int[] outputs, double[] x, double[] y, double[] z) {
        double sum0 = 0;
        double sum1 = 0;
        double sum2 = 0;
        double sum3 = 0;
        double sum4 = 0;
        double sum5 = 0;
        double sum6 = 0;
        double sum7 = 0;
        for (int j = 0; j < panel.length; j++) {
            double[] column = panel[j];
            double factor = x[inputs[j]];
            sum0 += column[0] * factor;
            sum1 += column[1] * factor;
            sum2 += column[2] * factor;
            sum3 += column[3] * factor;
            sum4 += column[4] * factor;
            sum5 += column[5] * factor;
            sum6 += column[6] * factor;
            sum7 += column[7] * factor;
        }
        y[outputs[0]] += sum0;
        y[outputs[1]] += sum1;
        y[outputs[2]] += sum2;
        y[outputs[3]] += sum3;
        y[outputs[4]] += sum4;
        y[outputs[5]] += sum5;
        y[outputs[6]] += sum6;
        y[outputs[7]] += sum7;
        return (z[outputs[0]] * sum0 + z[outputs[1]] * sum1)
                + (z[outputs[2]] * sum2 + z[outputs[3]] * sum3)
                + (z[outputs[4]] * sum4 + z[outputs[5]] * sum5)
                + (z[outputs[6]] * sum6 + z[outputs[7]] * sum7);
    }
}
