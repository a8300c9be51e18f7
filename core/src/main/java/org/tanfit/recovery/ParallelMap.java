package org.tanfit.recovery;

import java.util.List;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.Executor;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** Numbered tasks that any number of threads take in turn. */
final class ParallelMap<T> {
    private final IntFunction<T> task;
    private final AtomicReferenceArray<T> results;
    private final AtomicInteger next = new AtomicInteger();
    private final Semaphore finished = new Semaphore(0);
    private final ConcurrentLinkedQueue<Throwable> failures = new ConcurrentLinkedQueue<>();

    ParallelMap(int count, IntFunction<T> task) {
        this.task = task;
        results = new AtomicReferenceArray<>(count);
    }

    void share(Executor executor, int helpers) {
        for (int k = 0; k < helpers; k++) {
            try {
                executor.execute(this::work);
            } catch (RejectedExecutionException full) {
                return;
            }
        }
    }

    List<T> finish() {
        work();
        finished.acquireUninterruptibly(results.length());
        if (failures.peek() instanceof RuntimeException e) {
            throw e;
        }
        if (failures.peek() instanceof Error e) {
            throw e;
        }
        return IntStream.range(0, results.length()).mapToObj(results::get).toList();
    }

    private void work() {
        for (int i = next.getAndIncrement(); i < results.length(); i = next.getAndIncrement()) {
            try {
                if (failures.isEmpty()) {
                    results.set(i, task.apply(i));
                }
            } catch (RuntimeException | Error e) {
                failures.add(e);
            } finally {
                finished.release();
            }
        }
    }
}
