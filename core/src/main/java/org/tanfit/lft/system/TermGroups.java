package org.tanfit.lft.system;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** The distinct matrices in Sxx. Terms share one where, say, a region's stiffness also gives its damping. Immutable. */
final class TermGroups {
    /** Two numbers are equal if they differ by this share: a few roundings. */
    static final double ROUNDING = 4e-15;

    /** One matrix, by the slots of its entries. */
    @SuppressWarnings("ArrayRecordComponent") // Built and read within this package.
    record Group(int[] slots, double[] weights) {
        double[] bySlot(int count) {
            double[] matrix = new double[count];
            IntStream.range(0, slots.length).forEach(e -> matrix[slots[e]] = weights[e]);
            return matrix;
        }

        private boolean isMultipleOf(Group other) {
            double ratio = weights[0] / other.weights[0];
            return Arrays.equals(slots, other.slots)
                    && IntStream.range(0, slots.length)
                            .allMatch(e ->
                                    Math.abs(weights[e] - ratio * other.weights[e]) <= ROUNDING * Math.abs(weights[e]));
        }
    }

    final SparsityPattern pattern;
    final List<Group> groups = new ArrayList<>();

    /** The group of each term, or -1 if it has no entry in Sxx; and the multiple of that matrix which it is. */
    final int[] groupOf;

    final double[] shares;

    TermGroups(SparsityPattern pattern) {
        this.pattern = pattern;
        groupOf = new int[pattern.slots.length];
        shares = new double[groupOf.length];
        Arrays.fill(groupOf, -1);
        for (int t = 0; t < groupOf.length; t++) {
            int[] slots = pattern.slots[t];
            double[] weights = pattern.weights[t];
            int[] inner = IntStream.range(0, slots.length)
                    .filter(e -> slots[e] < pattern.xx)
                    .toArray();
            if (inner.length > 0) {
                place(
                        t,
                        new Group(
                                Arrays.stream(inner).map(e -> slots[e]).toArray(),
                                Arrays.stream(inner)
                                        .mapToDouble(e -> weights[e])
                                        .toArray()));
            }
        }
    }

    private void place(int term, Group own) {
        groupOf[term] = IntStream.range(0, groups.size())
                .filter(g -> own.isMultipleOf(groups.get(g)))
                .findFirst()
                .orElse(groups.size());
        if (groupOf[term] == groups.size()) {
            groups.add(own);
        }
        shares[term] = own.weights[0] / groups.get(groupOf[term]).weights[0];
    }

    /** Whether each matrix is symmetric, but for the order in which its entries were summed. */
    boolean areSymmetric() {
        int[] mirrors = pattern.tree().mirrors;
        return groups.stream().allMatch(group -> {
            double[] matrix = group.bySlot(pattern.xx);
            double[] sizes = new double[pattern.unknowns];
            for (int e : group.slots) {
                sizes[pattern.rows[e]] = Math.max(sizes[pattern.rows[e]], Math.abs(matrix[e]));
            }
            return Arrays.stream(group.slots)
                    .allMatch(e -> Math.abs(matrix[e] - (mirrors[e] < 0 ? 0 : matrix[mirrors[e]]))
                            <= ROUNDING * Math.min(sizes[pattern.rows[e]], sizes[pattern.columns[e]]));
        });
    }

    /** The product of one matrix, or of its transpose, with x. */
    double[] multiply(int number, boolean transposed, double[] x) {
        Group group = groups.get(number);
        int[] rows = transposed ? pattern.columns : pattern.rows;
        int[] columns = transposed ? pattern.rows : pattern.columns;
        double[] y = new double[x.length];
        for (int e = 0; e < group.slots.length; e++) {
            y[rows[group.slots[e]]] += group.weights[e] * x[columns[group.slots[e]]];
        }
        return y;
    }
}
