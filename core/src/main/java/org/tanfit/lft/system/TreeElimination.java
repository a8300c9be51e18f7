package org.tanfit.lft.system;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.tanfit.expression.Expr;
import org.tanfit.expression.TapeWriter;
import org.tanfit.expression.TapeWriter.Series;
import org.tanfit.linalg.SparseMatrix;

/**
 * Writes Gaussian elimination as straight-line code, which cannot pivot. That is safe where the unknowns form a tree,
 * as in a chain or a ladder: going from the leaves inwards fills nothing in (Parter, 1961), and amounts to a
 * continued fraction.
 */
final class TreeElimination {
    private final TapeWriter writer;
    private final int n;
    private final List<Map<Integer, Series>> rows;

    TreeElimination(SystemMatrix system, int[] sequence, TapeWriter writer) {
        this.writer = writer;
        n = system.unknowns();
        rows = Stream.<Map<Integer, Series>>generate(TreeMap::new)
                .limit(n + (long) system.outputs())
                .toList();
        for (boolean withS : new boolean[] {false, true}) { // Sums of scalars are done once, not at each point.
            for (int t = 0; t < system.matrices().size(); t++) {
                SparseMatrix matrix = system.matrices().get(t);
                Expr coefficient = system.coefficients().get(t);
                for (int k = 0; coefficient.hasS() == withS && k < matrix.count(); k++) {
                    rows.get(matrix.row(k))
                            .merge(
                                    matrix.column(k),
                                    writer.product(writer.number(matrix.value(k)), writer.series(coefficient)),
                                    writer::sum);
                }
            }
        }
        Arrays.stream(sequence).forEach(this::eliminate);
    }

    /** The unknowns from the leaves to a driven one; empty if they do not form a tree, or several. */
    static Optional<int[]> sequence(SystemMatrix system) {
        int n = system.unknowns();
        List<BitSet> neighbours = Stream.generate(BitSet::new).limit(n).toList();
        BitSet driven = new BitSet();
        for (SparseMatrix matrix : system.matrices()) {
            for (int k = 0; k < matrix.count(); k++) {
                int i = matrix.row(k);
                int j = matrix.column(k);
                if (i < n && j >= n) {
                    driven.set(i);
                } else if (i < n && i != j) {
                    neighbours.get(i).set(j);
                    neighbours.get(j).set(i);
                }
            }
        }
        Set<Integer> sequence = new LinkedHashSet<>();
        while (sequence.size() < n) {
            Optional<Integer> leaf = IntStream.range(0, n)
                    .boxed()
                    .filter(i -> !sequence.contains(i) && neighbours.get(i).cardinality() <= 1)
                    .min(Comparator.comparing(driven::get));
            if (leaf.isEmpty()) {
                return Optional.empty();
            }
            sequence.add(leaf.get());
            neighbours.forEach(set -> set.clear(leaf.get()));
        }
        return Optional.of(sequence.stream().mapToInt(Integer::intValue).toArray());
    }

    private void eliminate(int k) {
        Map<Integer, Series> pivotRow = new TreeMap<>(rows.get(k));
        rows.get(k).clear();
        Series inverse = writer.reciprocal(Objects.requireNonNullElse(pivotRow.remove(k), writer.number(0)));
        for (Map<Integer, Series> row : rows) {
            Series entry = row.remove(k);
            if (entry != null) {
                Series factor = writer.product(writer.product(writer.number(-1), entry), inverse);
                pivotRow.forEach((j, value) -> row.merge(j, writer.product(factor, value), writer::sum));
            }
        }
    }

    /** The Taylor series of one entry of H. */
    Series response(int output, int input) {
        return rows.get(n + output).getOrDefault(n + input, writer.number(0));
    }
}
