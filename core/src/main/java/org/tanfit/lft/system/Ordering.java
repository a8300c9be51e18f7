package org.tanfit.lft.system;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.tanfit.linalg.SparseMatrix;

/** An order of the unknowns that keeps a matrix near its diagonal: the given one, or reverse Cuthill-McKee. */
final class Ordering {
    /** The new number of each unknown. */
    final int[] position;

    final int lower;
    final int upper;

    /** The multiplications of an LU that follows the envelope instead of the band. */
    final double envelopeCost;

    private Ordering(SparseMatrix pattern, int[] position) {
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
        lower = below;
        upper = above;
        double envelope = Arrays.stream(widths).asDoubleStream().sum() + position.length;
        envelopeCost = envelope * envelope / Math.max(1, position.length);
    }

    static Ordering of(SparseMatrix pattern) {
        Ordering given =
                new Ordering(pattern, IntStream.range(0, pattern.rows()).toArray());
        if (given.lower <= 1) {
            return given;
        }
        Ordering reordered = new Ordering(pattern, reverseCuthillMcKee(pattern));
        return reordered.bandCost() < given.bandCost() ? reordered : given;
    }

    /** The multiplications of a banded LU with pivoting. */
    double bandCost() {
        return position.length * (lower + 1.0) * (lower + upper + 1.0);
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
                // Each sweep starts where the one before ended, so the last starts on the rim.
                int end = sweep(neighbours, seed, 1, visits, queue, placed);
                sweep(neighbours, queue[end - 1], 2, visits, queue, placed);
                placed = sweep(neighbours, queue[end - 1], 3, visits, queue, placed);
            }
        }
        for (int k = 0; k < n; k++) {
            position[queue[k]] = n - 1 - k;
        }
        return position;
    }

    private static int sweep(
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
