package org.tanfit.linalg.shared;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.TreeSet;
import org.tanfit.linalg.SparseMatrix;

/**
 * A rank factorisation {@code M = left right} by sparse elimination. An entry counts as zero only where it cancels to
 * rounding, so the rank does not depend on the scale of any row or column.
 *
 * @param left rows by rank
 * @param right rank by columns
 */
public record RankFactors(SparseMatrix left, SparseMatrix right) {
    /** A sum below this share of its terms' magnitudes is zero: some hundred ulps, for the errors of earlier steps. */
    private static final double ZERO_SUM_SHARE = 1e-13;

    /** Factorises a matrix. */
    public static RankFactors of(SparseMatrix matrix) {
        return of(matrix, Integer.MAX_VALUE).orElseThrow();
    }

    /** Factorises a matrix, unless its rank is above the limit. */
    public static Optional<RankFactors> of(SparseMatrix matrix, int limit) {
        List<Map<Integer, Double>> basis = new ArrayList<>();
        List<Integer> pivots = new ArrayList<>();
        Map<Integer, Integer> owners = new HashMap<>();
        var right = SparseMatrix.builder(Math.min(matrix.rows(), matrix.columns()), matrix.columns());
        int k = 0;
        while (k < matrix.count() && basis.size() <= limit) {
            int column = matrix.column(k);
            Remainder rest = new Remainder(owners);
            while (k < matrix.count() && matrix.column(k) == column) {
                rest.add(matrix.row(k), matrix.value(k));
                k++;
            }
            for (Integer b = rest.pending.pollFirst(); b != null; b = rest.pending.higher(b)) {
                right.add(b, column, rest.eliminate(pivots.get(b), basis.get(b)));
            }
            if (!rest.values.isEmpty()) {
                var pivot = Collections.max(
                        rest.values.entrySet(), Comparator.comparingDouble(e -> Math.abs(e.getValue())));
                double scale = pivot.getValue();
                right.add(basis.size(), column, scale);
                owners.put(pivot.getKey(), basis.size());
                pivots.add(pivot.getKey());
                rest.values.replaceAll((row, value) -> value / scale);
                basis.add(rest.values);
            }
        }
        if (basis.size() > limit) {
            return Optional.empty();
        }
        var left = SparseMatrix.builder(matrix.rows(), basis.size());
        for (int b = 0; b < basis.size(); b++) {
            for (var entry : basis.get(b).entrySet()) {
                left.add(entry.getKey(), b, entry.getValue());
            }
        }
        return Optional.of(new RankFactors(left.build(), right.build().block(0, 0, basis.size(), matrix.columns())));
    }

    /** The rank. */
    public int rank() {
        return right.rows();
    }

    /** What is left of a column, and the basis vectors whose pivots it touches. */
    private static final class Remainder {
        final Map<Integer, Double> values = new TreeMap<>();
        final TreeSet<Integer> pending = new TreeSet<>();
        private final Map<Integer, Double> magnitudes = new HashMap<>();
        private final Map<Integer, Integer> owners;

        Remainder(Map<Integer, Integer> owners) {
            this.owners = owners;
        }

        void add(int row, double value) {
            double sum = values.merge(row, value, Double::sum);
            Integer owner = owners.get(row);
            if (Math.abs(sum) <= ZERO_SUM_SHARE * magnitudes.merge(row, Math.abs(value), Double::sum)) {
                values.remove(row);
            } else if (owner != null) {
                pending.add(owner);
            }
        }

        double eliminate(int pivot, Map<Integer, Double> vector) {
            double weight = values.getOrDefault(pivot, 0.0);
            if (weight != 0) {
                vector.forEach((row, value) -> add(row, -weight * value));
            }
            return weight;
        }
    }
}
