package org.tanfit.lft.system;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The symbolic part of a multifrontal LU: the order of the unknowns, and the dense fronts in which they are eliminated
 * (Liu, The multifrontal method for sparse matrix solution, 1992). The pattern is taken as symmetric. Immutable.
 */
final class AssemblyTree {
    /** A dense matrix, of which the first unknowns are eliminated and the rest is added to a later front. */
    static final class Front {
        /** Its unknowns, by their new numbers, rising. */
        final int[] unknowns;

        int pivots = 1;

        /** The fronts whose rests it takes, the latest first. */
        final List<Front> children = new ArrayList<>();

        /** Where each unknown of its rest stands in the front that takes it. */
        int[] inParent = {};

        private Front(int[] unknowns) {
            this.unknowns = unknowns;
        }

        int rest() {
            return unknowns.length - pivots;
        }
    }

    /** The old number of each unknown, in the order of elimination. */
    final int[] order;

    /** Each comes after its children. */
    final List<Front> fronts = new ArrayList<>();

    /** The slots in the row or column of pivot k are {@code slots[firstSlot[k]]} up to the next pivot's first. */
    final int[] firstSlot;

    final int[] slots;

    /** For each of those, where its other unknown stands in the pivot's front. */
    final int[] places;

    /** The slot across the diagonal from each slot; -1 if there is none. */
    final int[] mirrors;

    /** The numbers in one triangle of the factors, of the rests that wait at one time, and in the largest front's row. */
    final long factorSize;

    final long stackSize;
    final int widest;

    /** The multiplications of an LU. */
    final double cost;

    /** For the matrix of order n whose entries stand in the first {@code count} slots. */
    AssemblyTree(int n, int[] rows, int[] columns, int count) {
        int[][] neighbours = neighbours(n, rows, columns, count);
        boolean[] hasDiagonal = new boolean[n];
        IntStream.range(0, count).forEach(e -> hasDiagonal[rows[e]] |= rows[e] == columns[e]);
        order = postorder(neighbours, withZeroPivotsDelayed(NestedDissection.of(neighbours), neighbours, hasDiagonal));
        int[] position = inverse(order);
        Front[] frontOf = findFronts(neighbours, position);

        firstSlot = new int[n + 1];
        IntStream.range(0, count).forEach(e -> firstSlot[Math.min(position[rows[e]], position[columns[e]]) + 1]++);
        IntStream.range(0, n).forEach(k -> firstSlot[k + 1] += firstSlot[k]);
        int[] next = firstSlot.clone();
        slots = new int[count];
        places = new int[count];
        for (int e = 0; e < count; e++) {
            int pivot = Math.min(position[rows[e]], position[columns[e]]);
            slots[next[pivot]] = e;
            places[next[pivot]++] =
                    Arrays.binarySearch(frontOf[pivot].unknowns, Math.max(position[rows[e]], position[columns[e]]));
        }
        widest = fronts.stream().mapToInt(front -> front.unknowns.length).max().orElse(0);
        mirrors = mirrors(rows, columns);

        long size = 0;
        long waiting = 0;
        long most = 0;
        double products = 0;
        for (Front front : fronts) {
            size += triangle(front.unknowns.length) - triangle(front.rest());
            products += (Math.pow(front.unknowns.length, 3) - Math.pow(front.rest(), 3)) / 3;
            waiting += triangle(front.rest())
                    - front.children.stream()
                            .mapToLong(child -> triangle(child.rest()))
                            .sum();
            most = Math.max(most, waiting);
        }
        factorSize = size;
        stackSize = most;
        cost = products;
    }

    static long triangle(int side) {
        return side * (side + 1L) / 2;
    }

    private static int[][] neighbours(int n, int[] rows, int[] columns, int count) {
        int[] degrees = new int[n];
        for (int e = 0; e < count; e++) {
            degrees[rows[e]]++;
            degrees[columns[e]]++;
        }
        int[][] lists = Arrays.stream(degrees).mapToObj(int[]::new).toArray(int[][]::new);
        for (int e = 0; e < count; e++) {
            lists[rows[e]][--degrees[rows[e]]] = columns[e];
            lists[columns[e]][--degrees[columns[e]]] = rows[e];
        }
        int[] seenBy = new int[n];
        for (int i = 0; i < n; i++) {
            int kept = 0;
            seenBy[i] = i + 1;
            for (int j : lists[i]) {
                if (seenBy[j] != i + 1) {
                    seenBy[j] = i + 1;
                    lists[i][kept++] = j;
                }
            }
            lists[i] = Arrays.copyOf(lists[i], kept);
        }
        return lists;
    }

    private static int[] inverse(int[] permutation) {
        int[] inverse = new int[permutation.length];
        for (int k = 0; k < permutation.length; k++) {
            inverse[permutation[k]] = k;
        }
        return inverse;
    }

    /** An unknown with no diagonal entry, as the current of a voltage source, gets one once its neighbours are eliminated. */
    private static int[] withZeroPivotsDelayed(int[] order, int[][] neighbours, boolean[] hasDiagonal) {
        int[] position = inverse(order);
        int[] keys = IntStream.range(0, order.length)
                .map(i -> hasDiagonal[i]
                        ? 2 * position[i]
                        : Arrays.stream(neighbours[i])
                                .map(j -> 2 * position[j] + 1)
                                .reduce(2 * position[i], Math::max))
                .toArray();
        return Arrays.stream(order)
                .boxed()
                .sorted(Comparator.comparingInt(i -> keys[i]))
                .mapToInt(Integer::intValue)
                .toArray();
    }

    /** The order with the same factors in which each subtree of the elimination tree stands together. */
    private static int[] postorder(int[][] neighbours, int[] order) {
        int n = order.length;
        int[] position = inverse(order);
        int[] parent = new int[n];
        int[] ancestor = new int[n];
        Arrays.fill(parent, n);
        Arrays.fill(ancestor, n);
        for (int k = 0; k < n; k++) {
            for (int neighbour : neighbours[order[k]]) {
                for (int i = position[neighbour]; i < k; ) {
                    int above = ancestor[i];
                    ancestor[i] = k;
                    parent[i] = above == n ? k : parent[i];
                    i = above;
                }
            }
        }
        int[] sizes = new int[n + 1];
        for (int k = 0; k < n; k++) {
            sizes[parent[k]] += ++sizes[k];
        }
        int[] free = new int[n + 1];
        free[n] = n;
        int[] sorted = new int[n];
        for (int k = n - 1; k >= 0; k--) {
            free[k] = free[parent[k]] - 1;
            sorted[free[k]] = order[k];
            free[parent[k]] -= sizes[k];
        }
        return sorted;
    }

    /** A pivot joins the front before it if that is its only child and has all its unknowns. */
    private Front[] findFronts(int[][] neighbours, int[] position) {
        Front[] frontOf = new Front[order.length];
        Deque<Front> waiting = new ArrayDeque<>();
        int[] seenBy = new int[order.length];
        int[] union = new int[order.length];
        for (int k = 0; k < order.length; k++) {
            List<Front> children = new ArrayList<>();
            int size = 0;
            union[size++] = k;
            seenBy[k] = k + 1;
            while (!waiting.isEmpty() && waiting.getFirst().unknowns[waiting.getFirst().pivots] == k) {
                Front child = waiting.pop();
                children.add(child);
                for (int i = child.pivots; i < child.unknowns.length; i++) {
                    size = include(child.unknowns[i], k, seenBy, union, size);
                }
            }
            for (int neighbour : neighbours[order[k]]) {
                size = include(position[neighbour], k, seenBy, union, size);
            }
            if (children.size() == 1 && children.get(0).rest() == size) {
                frontOf[k] = children.get(0);
                frontOf[k].pivots++;
            } else {
                Arrays.sort(union, 0, size);
                frontOf[k] = open(Arrays.copyOf(union, size), children);
            }
            if (frontOf[k].rest() > 0) {
                waiting.push(frontOf[k]);
            }
        }
        return frontOf;
    }

    private static int include(int unknown, int pivot, int[] seenBy, int[] union, int size) {
        if (unknown < pivot || seenBy[unknown] == pivot + 1) {
            return size;
        }
        seenBy[unknown] = pivot + 1;
        union[size] = unknown;
        return size + 1;
    }

    private Front open(int[] unknowns, List<Front> children) {
        Front front = new Front(unknowns);
        front.children.addAll(children);
        for (Front child : children) {
            child.inParent = Arrays.stream(child.unknowns, child.pivots, child.unknowns.length)
                    .map(unknown -> Arrays.binarySearch(unknowns, unknown))
                    .toArray();
        }
        fronts.add(front);
        return front;
    }

    private int[] mirrors(int[] rows, int[] columns) {
        int[] across = new int[slots.length];
        int[] latest = new int[widest];
        Arrays.fill(latest, -1);
        for (int pivot = 0; pivot < order.length; pivot++) {
            for (int k = firstSlot[pivot]; k < firstSlot[pivot + 1]; k++) {
                int slot = slots[k];
                across[slot] = rows[slot] == columns[slot] ? slot : -1;
                if (latest[places[k]] >= firstSlot[pivot]) {
                    across[slot] = slots[latest[places[k]]];
                    across[across[slot]] = slot;
                }
                latest[places[k]] = k;
            }
        }
        return across;
    }
}
