package org.tanfit.solver.convex;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import org.tanfit.input.InputException;
import org.tanfit.linalg.SparseMatrix;

/**
 * The Schur complement {@code S22 - S21 S11^-1 S12} of a sparse matrix in high precision, by Gaussian elimination with
 * threshold pivoting (Duff, Erisman and Reid, Direct Methods for Sparse Matrices).
 */
final class BigSchurComplement {
    /** The most multiplications for one matrix: about two seconds. */
    static final long MAX_WORK = 2_000_000;

    /** A pivot may be this many bits smaller than the largest candidate, if that keeps the matrix sparse. */
    private static final int PIVOT_BITS = 3;

    private final int inner;
    private final List<Map<Integer, BigComplex>> rows = new ArrayList<>();
    private final List<Set<Integer>> columns = new ArrayList<>();
    private long work;

    /** A zero matrix whose block S11 has {@code inner} rows and columns. */
    BigSchurComplement(int inner, int outerRows, int outerColumns) {
        this.inner = inner;
        for (int i = 0; i < inner + outerRows; i++) {
            rows.add(new TreeMap<>());
        }
        for (int j = 0; j < inner + outerColumns; j++) {
            columns.add(new TreeSet<>());
        }
    }

    /** Adds {@code factor * block} with its first entry at {@code (row, column)}. */
    void add(int row, int column, BigComplex factor, SparseMatrix block) {
        for (int k = 0; k < block.count(); k++) {
            add(
                    row + block.row(k),
                    column + block.column(k),
                    factor.times(BigComplex.of(block.value(k), factor.bits())));
        }
    }

    void add(int row, int column, BigComplex value) {
        if (!value.isZero()) {
            rows.get(row).merge(column, value, BigComplex::plus);
            columns.get(column).add(row);
        }
    }

    /** The multiplications that {@link #complement} took. */
    long work() {
        return work;
    }

    /** Eliminates the sparsest column in turn. An {@link ArithmeticException} tells that S11 is singular. */
    BigComplex[][] complement(Checkpoint checkpoint) {
        int[] counts = new int[inner];
        NavigableSet<Integer> waiting =
                new TreeSet<>(Comparator.<Integer>comparingInt(j -> counts[j]).thenComparingInt(j -> j));
        for (int j = 0; j < inner; j++) {
            counts[j] = columns.get(j).size();
            waiting.add(j);
        }
        for (Integer column = waiting.pollFirst(); column != null; column = waiting.pollFirst()) {
            checkpoint.pass();
            for (int j : eliminate(pivot(column), column)) {
                if (j < inner && waiting.remove(j)) {
                    counts[j] = columns.get(j).size();
                    waiting.add(j);
                }
            }
        }
        BigComplex[][] rest = new BigComplex[rows.size() - inner][columns.size() - inner];
        for (int i = 0; i < rest.length; i++) {
            for (int j = 0; j < rest[i].length; j++) {
                rest[i][j] = get(inner + i, inner + j);
            }
        }
        return rest;
    }

    private BigComplex get(int row, int column) {
        return rows.get(row).getOrDefault(column, BigComplex.ZERO);
    }

    private int pivot(int column) {
        List<Integer> candidates =
                columns.get(column).stream().filter(i -> i < inner).toList();
        int largest = candidates.stream()
                .mapToInt(i -> get(i, column).magnitude())
                .max()
                .orElseThrow(() -> new ArithmeticException("singular"));
        return Collections.min(
                candidates,
                Comparator.comparingInt(i -> get(i, column).magnitude() < largest - PIVOT_BITS
                        ? Integer.MAX_VALUE
                        : rows.get(i).size()));
    }

    /** Gives the columns that changed. */
    private Set<Integer> eliminate(int pivot, int column) {
        BigComplex reciprocal = BigComplex.ZERO.minus(get(pivot, column).inverse());
        Map<Integer, BigComplex> source = rows.get(pivot);
        source.keySet().forEach(j -> columns.get(j).remove(pivot));
        source.remove(column);
        work += (source.size() + 1L) * (columns.get(column).size() + 1);
        if (work > MAX_WORK) {
            throw new InputException("the model's " + inner + " equations are too many and too densely coupled for the"
                    + " solver 'convex'; reduce the model's order, or use the solver 'search'");
        }
        for (int i : columns.get(column)) {
            BigComplex factor = get(i, column).times(reciprocal);
            rows.get(i).remove(column);
            source.forEach((j, value) -> add(i, j, factor.times(value)));
        }
        rows.set(pivot, Map.of());
        return source.keySet();
    }
}
