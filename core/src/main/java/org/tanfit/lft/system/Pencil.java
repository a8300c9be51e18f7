package org.tanfit.lft.system;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.tanfit.linalg.shared.Columns;

/**
 * A system whose Sxx is {@code a(s, theta) A + b(s, theta) B} for two constant matrices, as with one modulus, one
 * density and Rayleigh or hysteretic damping. Immutable.
 */
final class Pencil {
    /** An entry is a combination of two others if it is so to this share of them: a few roundings. */
    private static final double ROUNDING = 4e-15;

    final SparsityPattern pattern;

    /** A and B by slot, each with a trace that is not negative. */
    final double[] first;

    final double[] second;

    /** How much of A and of B each term holds. */
    final double[] firstShares;

    final double[] secondShares;

    /** Whether both are symmetric with no negative diagonal entry, as stiffness and mass are. */
    final boolean symmetric;

    private Pencil(SparsityPattern pattern, List<double[]> pair, double[] firstShares, double[] secondShares) {
        this.pattern = pattern;
        first = pair.get(0);
        second = pair.get(1);
        this.firstShares = firstShares;
        this.secondShares = secondShares;
        symmetric = pair.stream().allMatch(matrix -> isSymmetric(pattern, matrix));
    }

    /** Empty unless the terms span exactly two matrices. */
    static Optional<Pencil> of(SparsityPattern pattern) {
        int terms = pattern.slots.length;
        List<double[]> pair = new ArrayList<>();
        double[][] shares = new double[2][terms];
        for (int t = 0; t < terms; t++) {
            double[] matrix = inner(pattern, t);
            Optional<double[]> known = combination(matrix, pair);
            if (known.isPresent()) {
                shares[0][t] = known.get()[0];
                shares[1][t] = known.get()[1];
            } else if (pair.size() == 2) {
                return Optional.empty();
            } else {
                double trace = IntStream.range(0, pattern.xx)
                        .filter(e -> pattern.rows[e] == pattern.columns[e])
                        .mapToDouble(e -> matrix[e])
                        .sum();
                // A power of two, so that scaling rounds nothing.
                double scale = Math.copySign(Math.scalb(1.0, Math.getExponent(largest(matrix))), trace);
                shares[pair.size()][t] = scale;
                pair.add(Arrays.stream(matrix).map(x -> x / scale).toArray());
            }
        }
        return pair.size() == 2 ? Optional.of(new Pencil(pattern, pair, shares[0], shares[1])) : Optional.empty();
    }

    private static double largest(double[] values) {
        return Arrays.stream(values).map(Math::abs).max().orElse(0);
    }

    private static double[] inner(SparsityPattern pattern, int term) {
        double[] matrix = new double[pattern.xx];
        for (int e = 0; e < pattern.slots[term].length; e++) {
            if (pattern.slots[term][e] < pattern.xx) {
                matrix[pattern.slots[term][e]] = pattern.weights[term][e];
            }
        }
        return matrix;
    }

    /** The two factors that make a matrix of the known ones; a multiple of one alone is found as that. */
    private static Optional<double[]> combination(double[] matrix, List<double[]> known) {
        if (largest(matrix) == 0) {
            return Optional.of(new double[2]);
        }
        List<double[]> trials = new ArrayList<>();
        for (int k = 0; k < known.size(); k++) {
            int e = peak(known.get(k));
            trials.add(new double[2]);
            trials.get(k)[k] = matrix[e] / known.get(k)[e];
        }
        if (known.size() == 2) {
            // Elimination with complete pivoting picks the two entries that tell the matrices apart best.
            double[] a = known.get(0);
            double[] b = known.get(1);
            int e = peak(a);
            double[] rest = IntStream.range(0, a.length)
                    .mapToDouble(k -> b[k] - b[e] / a[e] * a[k])
                    .toArray();
            int f = peak(rest);
            double ofSecond = (matrix[f] - matrix[e] / a[e] * a[f]) / rest[f];
            trials.add(new double[] {(matrix[e] - ofSecond * b[e]) / a[e], ofSecond});
        }
        return trials.stream()
                .filter(Columns::allFinite)
                .filter(shares -> IntStream.range(0, matrix.length).allMatch(e -> {
                    double x = shares[0] * known.get(0)[e];
                    double y = shares[1] * known.get(known.size() - 1)[e];
                    return Math.abs(matrix[e] - x - y) <= ROUNDING * (Math.abs(x) + Math.abs(y));
                }))
                .findFirst();
    }

    private static int peak(double[] values) {
        return IntStream.range(0, values.length).reduce(0, (i, j) -> Math.abs(values[j]) > Math.abs(values[i]) ? j : i);
    }

    private static boolean isSymmetric(SparsityPattern pattern, double[] matrix) {
        int[] mirrors = pattern.tree().mirrors;
        double[] diagonal = new double[pattern.unknowns];
        IntStream.range(0, pattern.xx).filter(e -> mirrors[e] == e).forEach(e -> diagonal[pattern.rows[e]] = matrix[e]);
        // The root of a negative diagonal entry fails the test.
        return IntStream.range(0, pattern.xx)
                .allMatch(e -> Math.abs(matrix[e] - (mirrors[e] < 0 ? 0 : matrix[mirrors[e]]))
                        <= ROUNDING * Math.sqrt(diagonal[pattern.rows[e]]) * Math.sqrt(diagonal[pattern.columns[e]]));
    }
}
