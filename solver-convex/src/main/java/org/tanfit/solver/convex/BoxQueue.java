package org.tanfit.solver.convex;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.stream.Stream;

/**
 * The open boxes, taken best first, which finds good fits early. Once the queue is full, new boxes are finished depth
 * first, so that their number stays bounded.
 */
final class BoxQueue {
    private record Entry(Box box, double priority, long serial) {}

    private final int capacity;
    private final Queue<Entry> queue =
            new PriorityQueue<>(Comparator.comparingDouble(Entry::priority).thenComparingLong(Entry::serial));
    private final Deque<Box> stack = new ArrayDeque<>();
    private long serial;

    BoxQueue(int capacity) {
        this.capacity = capacity;
    }

    /** A lower priority value comes first. */
    void add(Box box, double priority) {
        if (queue.size() < capacity) {
            queue.add(new Entry(box, priority, serial++));
        } else {
            stack.push(box);
        }
    }

    int size() {
        return queue.size() + stack.size();
    }

    /** Removes up to this many boxes. */
    List<Box> take(int count) {
        List<Box> boxes = new ArrayList<>();
        while (boxes.size() < count && size() > 0) {
            boxes.add(stack.isEmpty() ? queue.remove().box() : stack.pop());
        }
        return boxes;
    }

    /** Their volume, as a share of that of the bounds. */
    double share() {
        return Stream.concat(queue.stream().map(Entry::box), stack.stream())
                .mapToDouble(Box::share)
                .sum();
    }
}
