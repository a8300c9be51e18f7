package org.tanfit.lft.system;

import java.util.Arrays;
import org.tanfit.lft.system.AssemblyTree.Front;

/**
 * One triangle of a multifrontal {@code L D U}: the rows of {@code D U}, or those of {@code (L D)'}. A symmetric matrix
 * needs only one. Real and imaginary parts stand apart, so that the JIT vectorises the elimination.
 */
final class FrontalFactor {
    private final AssemblyTree tree;

    /** The upper triangle of the present front. */
    private final double[][] re;

    private final double[][] im;

    /** The finished rows, one after another, each from its diagonal on. */
    private final double[] rowsRe;

    private final double[] rowsIm;

    /** The rests that wait for their parents. */
    private final double[] stackRe;

    private final double[] stackIm;
    private int stored;
    private int top;

    FrontalFactor(AssemblyTree tree) {
        this.tree = tree;
        re = new double[tree.widest][tree.widest];
        im = new double[tree.widest][tree.widest];
        rowsRe = new double[Math.toIntExact(tree.factorSize)];
        rowsIm = new double[rowsRe.length];
        stackRe = new double[Math.toIntExact(tree.stackSize)];
        stackIm = new double[stackRe.length];
    }

    void restart() {
        stored = 0;
        top = 0;
    }

    /** Sums the children's rests and the matrix's entries. {@code lines} gives the row of each slot, or its column. */
    void assemble(Front front, int[] lines, double[] entries) {
        int size = front.unknowns.length;
        for (int i = 0; i < size; i++) {
            Arrays.fill(re[i], i, size, 0);
            Arrays.fill(im[i], i, size, 0);
        }
        for (int i = 0; i < front.pivots; i++) {
            int pivot = front.unknowns[i];
            for (int k = tree.firstSlot[pivot]; k < tree.firstSlot[pivot + 1]; k++) {
                int slot = tree.slots[k];
                if (lines[slot] == tree.order[pivot]) {
                    re[i][tree.places[k]] = entries[2 * slot];
                    im[i][tree.places[k]] = entries[2 * slot + 1];
                }
            }
        }
        for (int c = 0; c < front.children.size(); c++) {
            addRest(front.children.get(c).inParent);
        }
    }

    private void addRest(int[] places) {
        top -= (int) AssemblyTree.triangle(places.length);
        for (int i = 0, from = top; i < places.length; i++) {
            double[] x = re[places[i]];
            double[] y = im[places[i]];
            for (int j = i; j < places.length; j++, from++) {
                x[places[j]] += stackRe[from];
                y[places[j]] += stackIm[from];
            }
        }
    }

    /** Takes the pivots above it out of row i, two at a time. {@code inverses} holds the reciprocals of all pivots. */
    void eliminate(Front front, int i, FrontalFactor other, double[] inverses) {
        int count = Math.min(i, front.pivots);
        int size = front.unknowns.length;
        for (int k = 0, d = 2 * front.unknowns[0]; k < count; k += 2, d += 4) {
            double a = other.re[k][i] * inverses[d] - other.im[k][i] * inverses[d + 1];
            double b = other.re[k][i] * inverses[d + 1] + other.im[k][i] * inverses[d];
            if (k + 1 < count) {
                double c = other.re[k + 1][i] * inverses[d + 2] - other.im[k + 1][i] * inverses[d + 3];
                double e = other.re[k + 1][i] * inverses[d + 3] + other.im[k + 1][i] * inverses[d + 2];
                Updates.subtract(re[i], i, size, a, re[k], -b, im[k], c, re[k + 1], -e, im[k + 1]);
                Updates.subtract(im[i], i, size, a, im[k], b, re[k], c, im[k + 1], e, re[k + 1]);
            } else {
                Updates.subtract(re[i], i, size, a, re[k], -b, im[k]);
                Updates.subtract(im[i], i, size, a, im[k], b, re[k]);
            }
        }
    }

    /** Notes the reciprocal of the front's pivot i; false if it has none. */
    boolean invert(Front front, int i, double[] inverses) {
        double square = re[i][i] * re[i][i] + im[i][i] * im[i][i];
        inverses[2 * front.unknowns[i]] = re[i][i] / square;
        inverses[2 * front.unknowns[i] + 1] = -im[i][i] / square;
        return square > 0 && square < Double.POSITIVE_INFINITY;
    }

    /** Keeps the pivots' rows, and leaves the rest for the parent. */
    void store(Front front) {
        for (int i = 0; i < front.unknowns.length; i++) {
            int length = front.unknowns.length - i;
            boolean finished = i < front.pivots;
            System.arraycopy(re[i], i, finished ? rowsRe : stackRe, finished ? stored : top, length);
            System.arraycopy(im[i], i, finished ? rowsIm : stackIm, finished ? stored : top, length);
            stored += finished ? length : 0;
            top += finished ? 0 : length;
        }
    }

    /** Solves with the transposed rows, scaled to a unit diagonal. */
    void forward(double[] x, double[] inverses) {
        int at = 0;
        for (int f = 0; f < tree.fronts.size(); f++) {
            Front front = tree.fronts.get(f);
            int[] unknowns = front.unknowns;
            for (int i = 0; i < front.pivots; at += unknowns.length - i++) {
                int d = 2 * unknowns[i];
                double a = x[d] * inverses[d] - x[d + 1] * inverses[d + 1];
                double b = x[d] * inverses[d + 1] + x[d + 1] * inverses[d];
                for (int j = i + 1, e = at + 1; (a != 0 || b != 0) && j < unknowns.length; j++, e++) {
                    x[2 * unknowns[j]] -= a * rowsRe[e] - b * rowsIm[e];
                    x[2 * unknowns[j] + 1] -= a * rowsIm[e] + b * rowsRe[e];
                }
            }
        }
    }

    /** Solves with the rows. */
    void backward(double[] x, double[] inverses) {
        int at = rowsRe.length;
        for (int f = tree.fronts.size() - 1; f >= 0; f--) {
            Front front = tree.fronts.get(f);
            int[] unknowns = front.unknowns;
            for (int i = front.pivots - 1; i >= 0; i--) {
                at -= unknowns.length - i;
                int d = 2 * unknowns[i];
                double a = x[d];
                double b = x[d + 1];
                for (int j = i + 1, e = at + 1; j < unknowns.length; j++, e++) {
                    a -= rowsRe[e] * x[2 * unknowns[j]] - rowsIm[e] * x[2 * unknowns[j] + 1];
                    b -= rowsRe[e] * x[2 * unknowns[j] + 1] + rowsIm[e] * x[2 * unknowns[j]];
                }
                x[d] = a * inverses[d] - b * inverses[d + 1];
                x[d + 1] = a * inverses[d + 1] + b * inverses[d];
            }
        }
    }
}
