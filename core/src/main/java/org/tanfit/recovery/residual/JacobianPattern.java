package org.tanfit.recovery.residual;

import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * The rows in which each column of a Jacobian can differ from zero: all of them, or those of one data set. If the columns
 * of single sets are eliminated first, the triangular factor fills in nowhere: this is the block angular form (Björck,
 * Numerical Methods for Least Squares Problems, 1996, section 6.3). Immutable.
 */
public final class JacobianPattern {
    private final int rows;
    private final int[] from;
    private final int[] to;

    JacobianPattern(int rows, int[] from, int[] to) {
        this.rows = rows;
        this.from = from;
        this.to = to;
    }

    /** With no zeros. */
    public static JacobianPattern dense(int rows, int columns) {
        int[] to = new int[columns];
        Arrays.fill(to, rows);
        return new JacobianPattern(rows, new int[columns], to);
    }

    /** A column's first row. */
    public int from(int column) {
        return from[column];
    }

    /** The row after its last. */
    public int to(int column) {
        return to[column];
    }

    /** Whether each column has all the rows. */
    public boolean isDense() {
        boolean dense = true;
        for (int i = 0; i < from.length; i++) {
            dense &= isFull(i);
        }
        return dense;
    }

    private boolean isFull(int column) {
        return to[column] - from[column] == rows;
    }

    /** The columns in the order of elimination. */
    public int[] order() {
        return IntStream.concat(
                        IntStream.range(0, from.length).filter(i -> !isFull(i)),
                        IntStream.range(0, from.length).filter(this::isFull))
                .toArray();
    }

    /** For each column, where its row of the triangular factor has entries: at itself, and at later columns that it meets. */
    public int[][] factorRows() {
        int[] order = order();
        int[][] entries = new int[order.length][];
        for (int k = 0; k < order.length; k++) {
            int i = order[k];
            entries[i] = isFull(i)
                    ? Arrays.copyOfRange(order, k, order.length)
                    : Arrays.stream(order, k, order.length)
                            .filter(j -> isFull(j) || from[j] == from[i])
                            .toArray();
        }
        return entries;
    }
}
