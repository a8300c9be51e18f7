package org.tanfit.lft.system;

import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;

/**
 * An order of a graph's nodes that keeps the factors of a mesh sparse: a middle level of a breadth-first search cuts
 * the graph in two and is numbered last, and so on in each part (George and Liu, 1978).
 */
final class NestedDissection {
    /** A node with this many times the mean number of neighbours would join all levels, so it is set aside first. */
    private static final int HUB_FACTOR = 10;

    /** The nodes {@code order[from]} up to {@code order[to - 1]}, which are still to be arranged. */
    private record Part(int from, int to) {}

    private final int[][] neighbours;
    private final int[] order;

    /** Where the part of each node starts; -1 once the node has its place. */
    private final int[] partOf;

    private final int[] level;
    private final int[] queue;
    private final Deque<Part> parts = new ArrayDeque<>();

    private NestedDissection(int[][] neighbours) {
        this.neighbours = neighbours;
        order = new int[neighbours.length];
        partOf = new int[order.length];
        level = new int[order.length];
        queue = new int[order.length];
    }

    /** The nodes in the order of their elimination. */
    static int[] of(int[][] neighbours) {
        NestedDissection dissection = new NestedDissection(neighbours);
        dissection.setHubsAside();
        while (!dissection.parts.isEmpty()) {
            dissection.splitIntoComponents(dissection.parts.pop());
        }
        return dissection.order;
    }

    private void setHubsAside() {
        double most = HUB_FACTOR
                * Arrays.stream(neighbours)
                        .mapToInt(list -> list.length)
                        .average()
                        .orElse(0);
        int head = 0;
        int tail = order.length;
        for (int node = 0; node < order.length; node++) {
            boolean hub = neighbours[node].length > most;
            order[hub ? --tail : head++] = node;
            partOf[node] = hub ? -1 : 0;
        }
        parts.push(new Part(0, head));
    }

    private void splitIntoComponents(Part part) {
        int[] nodes = Arrays.copyOfRange(order, part.from, part.to);
        int unsorted = -2;
        for (int node : nodes) {
            partOf[node] = unsorted;
            level[node] = -1;
        }
        int from = part.from;
        for (int node : nodes) {
            if (partOf[node] == unsorted) {
                int count = breadthFirst(node);
                for (int k = 0; k < count; k++) {
                    partOf[queue[k]] = from;
                }
                cut(from, count);
                from += count;
            }
        }
    }

    /** Arranges the connected nodes that stand in the queue. */
    private void cut(int from, int count) {
        // Each search starts where the one before ended, so the last starts at a pseudo-peripheral node.
        for (int pass = 0; pass < 2; pass++) {
            for (int k = 0; k < count; k++) {
                level[queue[k]] = -1;
            }
            breadthFirst(queue[count - 1]);
        }
        int depth = level[queue[count - 1]];
        int middle = narrowestLevel(count, depth);
        int head = from;
        int tail = from + count;
        for (int k = 0; k < count; k++) {
            int node = queue[k];
            boolean placed = depth < 2 || (level[node] == middle && touchesLevel(node, middle + 1));
            order[placed ? --tail : head++] = node;
            partOf[node] = placed ? -1 : from;
        }
        if (head > from) {
            parts.push(new Part(from, head));
        }
    }

    /** The inner level with the fewest nodes for the product of the sizes of the two sides. */
    private int narrowestLevel(int count, int depth) {
        int[] sizes = new int[depth + 1];
        for (int k = 0; k < count; k++) {
            sizes[level[queue[k]]]++;
        }
        int best = 1;
        double least = Double.POSITIVE_INFINITY;
        for (int l = 1, before = sizes[0]; l < depth; before += sizes[l++]) {
            double ratio = sizes[l] / ((double) before * (count - before - sizes[l]));
            if (ratio < least) {
                least = ratio;
                best = l;
            }
        }
        return best;
    }

    private boolean touchesLevel(int node, int wanted) {
        for (int next : neighbours[node]) {
            if (partOf[next] == partOf[node] && level[next] == wanted) {
                return true;
            }
        }
        return false;
    }

    /** Queues the nodes of the root's part that it reaches and that have no level yet, and gives their number. */
    private int breadthFirst(int root) {
        int end = 0;
        queue[end++] = root;
        level[root] = 0;
        for (int k = 0; k < end; k++) {
            for (int next : neighbours[queue[k]]) {
                if (partOf[next] == partOf[root] && level[next] < 0) {
                    level[next] = level[queue[k]] + 1;
                    queue[end++] = next;
                }
            }
        }
        return end;
    }
}
