package org.tanfit.lft.system;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * A system whose Sxx is {@code a(s, theta) A + b(s, theta) B} for two constant matrices, as with one modulus, one
 * density and Rayleigh or hysteretic damping. Immutable.
 */
final class Pencil {
    final SparsityPattern pattern;

    /** A and B by slot, each with a trace that is not negative. */
    final double[] first;

    final double[] second;

    /** How much of A and of B each term holds. */
    final double[] firstShares;

    final double[] secondShares;

    /** Whether both are symmetric with no negative diagonal entry, as stiffness and mass are. */
    final boolean symmetric;

    private Pencil(
            SparsityPattern pattern,
            List<double[]> pair,
            double[] firstShares,
            double[] secondShares,
            boolean symmetric) {
        this.pattern = pattern;
        first = pair.get(0);
        second = pair.get(1);
        this.firstShares = firstShares;
        this.secondShares = secondShares;
        this.symmetric = symmetric
                && IntStream.range(0, pattern.xx)
                        .allMatch(e -> pattern.rows[e] != pattern.columns[e] || (first[e] >= 0 && second[e] >= 0));
    }

    /** Empty unless the terms span exactly two matrices. */
    static Optional<Pencil> of(TermGroups groups, boolean symmetric) {
        SparsityPattern pattern = groups.pattern;
        int terms = groups.groups.size();
        List<double[]> pair = new ArrayList<>();
        double[][] shares = new double[2][terms];
        for (int t = 0; t < terms; t++) {
            double[] matrix = groups.groups.get(t).bySlot(pattern.xx);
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
        return pair.size() == 2
                ? Optional.of(
                        new Pencil(pattern, pair, byTerm(groups, shares[0]), byTerm(groups, shares[1]), symmetric))
                : Optional.empty();
    }

    private static double[] byTerm(TermGroups groups, double[] byGroup) {
        return IntStream.range(0, groups.groupOf.length)
                .mapToDouble(t -> groups.groupOf[t] < 0 ? 0 : groups.shares[t] * byGroup[groups.groupOf[t]])
                .toArray();
    }

    private static double largest(double[] values) {
        return Arrays.stream(values).map(Math::abs).max().orElse(0);
    }

    /** The two factors that make a matrix of the known ones. */
    private static Optional<double[]> combination(double[] matrix, List<double[]> known) {
        if (known.size() < 2) {
            return Optional.empty();
        }
        // Elimination with complete pivoting picks the two entries that tell the matrices apart best.
        double[] a = known.get(0);
        double[] b = known.get(1);
        int e = peak(a);
        double[] rest = IntStream.range(0, a.length)
                .mapToDouble(k -> b[k] - b[e] / a[e] * a[k])
                .toArray();
        int f = peak(rest);
        double ofSecond = (matrix[f] - matrix[e] / a[e] * a[f]) / rest[f];
        double ofFirst = (matrix[e] - ofSecond * b[e]) / a[e];
        boolean holds = IntStream.range(0, matrix.length)
                .allMatch(k -> Math.abs(matrix[k] - ofFirst * a[k] - ofSecond * b[k])
                        <= TermGroups.ROUNDING * (Math.abs(ofFirst * a[k]) + Math.abs(ofSecond * b[k])));
        return holds && Double.isFinite(ofFirst) ? Optional.of(new double[] {ofFirst, ofSecond}) : Optional.empty();
    }

    private static int peak(double[] values) {
        return IntStream.range(0, values.length).reduce(0, (i, j) -> Math.abs(values[j]) > Math.abs(values[i]) ? j : i);
    }
}
