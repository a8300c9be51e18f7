package org.tanfit.lft.system;

import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.tanfit.linalg.SparseMatrix;

/**
 * Where the entries of a system lie once its unknowns are ordered. Each place that any term fills has one slot. The
 * slots of Sxx come first, then those of Sxu, Syx and Syu. Immutable.
 */
final class SparsityPattern {
    final int unknowns;
    final int outputs;
    final int inputs;
    final BandOrdering ordering;
    final int[] rows;
    final int[] columns;

    /** The ends of the slots of Sxx, Sxu and Syx. */
    final int xx;

    final int xu;
    final int yx;

    /** The slots and the values of each term's entries. */
    final int[][] slots;

    final double[][] weights;
    final int[] tableSlots;

    /** Made on first use. Threads that race make equal values. */
    private volatile @Nullable AssemblyTree tree;

    SparsityPattern(SystemMatrix system, TabulatedTerm table) {
        int n = system.unknowns();
        unknowns = n;
        outputs = system.outputs();
        inputs = system.inputs();
        var union = SparseMatrix.builder(n + outputs, n + inputs);
        for (SparseMatrix matrix : Stream.concat(system.matrices().stream(), Stream.of(table.pattern()))
                .toList()) {
            for (int k = 0; k < matrix.count(); k++) {
                union.add(matrix.row(k), matrix.column(k), 1);
            }
        }
        SparseMatrix pattern = union.build();
        ordering = BandOrdering.of(pattern.block(0, 0, n, n));
        rows = new int[pattern.count()];
        columns = new int[pattern.count()];
        var numbering = SparseMatrix.builder(pattern.rows(), pattern.columns());
        int[] ends = new int[4];
        int slot = 0;
        for (int block = 0; block < ends.length; block++) {
            for (int k = 0; k < pattern.count(); k++) {
                int i = pattern.row(k);
                int j = pattern.column(k);
                if ((i < n ? 0 : 2) + (j < n ? 0 : 1) == block) {
                    rows[slot] = i < n ? ordering.position[i] : i;
                    columns[slot] = j < n ? ordering.position[j] : j;
                    numbering.add(i, j, slot++);
                }
            }
            ends[block] = slot;
        }
        xx = ends[0];
        xu = ends[1];
        yx = ends[2];
        SparseMatrix numbers = numbering.build();
        Function<SparseMatrix, int[]> slotsOf = m -> IntStream.range(0, m.count())
                .map(k -> (int) numbers.get(m.row(k), m.column(k)))
                .toArray();
        slots = system.matrices().stream().map(slotsOf).toArray(int[][]::new);
        weights = system.matrices().stream()
                .map(m -> IntStream.range(0, m.count()).mapToDouble(m::value).toArray())
                .toArray(double[][]::new);
        tableSlots = slotsOf.apply(table.pattern());
    }

    /** The plan of a multifrontal LU of Sxx. */
    AssemblyTree tree() {
        AssemblyTree known = tree;
        if (known == null) {
            known = new AssemblyTree(unknowns, rows, columns, xx);
            tree = known;
        }
        return known;
    }
}
