package org.tanfit.lft.system;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.tanfit.linalg.SparseMatrix;

/**
 * An order of the unknowns that keeps a matrix near its diagonal: the given one, or reverse Cuthill-McKee (George and
 * Liu, Computer Solution of Large Sparse Positive Definite Systems, 1981).
 */
final class BandOrdering {
    /** The new number of each unknown. */
    final int[] position;

    final int lowerBandwidth;
    final int upperBandwidth;

    /** The multiplications of an LU that follows the envelope instead of the band. */
    final double envelopeCost;

    private BandOrdering(SparseMatrix pattern, int[] position) {
        this.position = position;
        int below = 0;
        int above = 0;
        int[] widths = new int[position.length];
        for (int k = 0; k < pattern.count(); k++) {
            int i = position[pattern.row(k)];
            int j = position[pattern.column(k)];
            below = Math.max(below, i - j);
            above = Math.max(above, j - i);
            widths[Math.max(i, j)] = Math.max(widths[Math.max(i, j)], Math.abs(i - j));
        }
        lowerBandwidth = below;
        upperBandwidth = above;
        double envelope = Arrays.stream(widths).asDoubleStream().sum() + position.length;
        envelopeCost = envelope * envelope / Math.max(1, position.length);
    }

    static BandOrdering of(SparseMatrix pattern) {
        BandOrdering given =
                new BandOrdering(pattern, IntStream.range(0, pattern.rows()).toArray());
        if (given.lowerBandwidth <= 1) {
            return given;
        }
        BandOrdering reordered = new BandOrdering(pattern, reverseCuthillMcKee(pattern));
        return reordered.bandCost() < given.bandCost() ? reordered : given;
    }

    /** The multiplications of a banded LU with pivoting. */
    double bandCost() {
        return position.length * (lowerBandwidth + 1.0) * (lowerBandwidth + upperBandwidth + 1.0);
    }

    private static int[] reverseCuthillMcKee(SparseMatrix pattern) {
        int n = pattern.rows();
        List<List<Integer>> neighbours =
                Stream.<List<Integer>>generate(ArrayList::new).limit(n).toList();
        for (int k = 0; k < pattern.count(); k++) {
            neighbours.get(pattern.row(k)).add(pattern.column(k));
            neighbours.get(pattern.column(k)).add(pattern.row(k));
        }
        neighbours.forEach(
                list -> list.sort(Comparator.comparingInt(i -> neighbours.get(i).size())));
        int[] position = new int[n];
        int[] queue = new int[n];
        int[] visits = new int[n];
        int placed = 0;
        for (int seed = 0; seed < n; seed++) {
            if (visits[seed] == 0) {
                // Each search starts where the one before ended, so the last starts at a pseudo-peripheral node.
                int end = breadthFirst(neighbours, seed, 1, visits, queue, placed);
                breadthFirst(neighbours, queue[end - 1], 2, visits, queue, placed);
                placed = breadthFirst(neighbours, queue[end - 1], 3, visits, queue, placed);
            }
        }
        for (int k = 0; k < n; k++) {
            position[queue[k]] = n - 1 - k;
        }
        return position;
    }

    /**
     * Marks the nodes that the root reaches with {@code visit}, queues them from {@code start} on, and gives the end.
     */
    private static int breadthFirst(
            List<List<Integer>> neighbours, int root, int visit, int[] visits, int[] queue, int start) {
        int end = start;
        queue[end++] = root;
        visits[root] = visit;
        for (int k = start; k < end; k++) {
            for (int next : neighbours.get(queue[k])) {
                if (visits[next] != visit) {
                    visits[next] = visit;
                    queue[end++] = next;
                }
            }
        }
        return end;
    }
}
