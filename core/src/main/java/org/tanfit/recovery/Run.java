package org.tanfit.recovery;

import java.time.Duration;
import java.util.List;
import java.util.concurrent.Executor;
import java.util.concurrent.ForkJoinPool;
import java.util.function.BooleanSupplier;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;
import org.tanfit.input.InputException;

/** How a computation is carried out: its seed, its threads, when it must stop, and who hears of it. Immutable. */
public final class Run {
    /** Hears of a computation's progress, on any thread. */
    @FunctionalInterface
    public interface Listener {
        /** {@code done} of about {@code total} steps are finished; {@code status} is a few words for a person. */
        void progress(long done, long total, String status);
    }

    private final long seed;
    private final int threads;
    private final Executor executor;
    private final @Nullable Duration timeLimit;
    private final BooleanSupplier cancelled;
    private final Listener listener;

    private Run(
            long seed,
            int threads,
            Executor executor,
            @Nullable Duration timeLimit,
            BooleanSupplier cancelled,
            Listener listener) {
        this.seed = seed;
        this.threads = threads;
        this.executor = executor;
        this.timeLimit = timeLimit;
        this.cancelled = cancelled;
        this.listener = listener;
    }

    /** Seed 1, all cores through the common pool, and no time limit. */
    public static Run defaults() {
        return new Run(
                1,
                Runtime.getRuntime().availableProcessors(),
                ForkJoinPool.commonPool(),
                null,
                () -> false,
                (done, total, status) -> {});
    }

    /** With another seed. One seed gives one result, for any number of threads. */
    public Run withSeed(long value) {
        return new Run(value, threads, executor, timeLimit, cancelled, listener);
    }

    /** With at most this many threads, the caller's included. */
    public Run withThreads(int count) {
        if (count < 1) {
            throw new InputException("the number of threads is " + count + "; use 1 or more");
        }
        return new Run(seed, count, executor, timeLimit, cancelled, listener);
    }

    /** With the executor that lends the threads beyond the caller's. */
    public Run withExecutor(Executor lender) {
        return new Run(seed, threads, lender, timeLimit, cancelled, listener);
    }

    /** With a time after which the best result so far is returned. */
    public Run withTimeLimit(Duration limit) {
        return new Run(seed, threads, executor, limit, cancelled, listener);
    }

    /** With a signal, polled from any thread, that stops the computation as the time limit does. */
    public Run withCancellation(BooleanSupplier signal) {
        return new Run(seed, threads, executor, timeLimit, signal, listener);
    }

    /** With a listener. */
    public Run withListener(Listener hearer) {
        return new Run(seed, threads, executor, timeLimit, cancelled, hearer);
    }

    /** Starts the clock: the run that stops when the time limit has passed, or the calling thread is interrupted. */
    public Run start() {
        Thread caller = Thread.currentThread();
        long begin = System.nanoTime();
        Duration limit = timeLimit;
        double nanos = limit == null ? Double.POSITIVE_INFINITY : 1e9 * limit.toSeconds() + limit.toNanosPart();
        return new Run(
                seed,
                threads,
                executor,
                null,
                () -> cancelled.getAsBoolean()
                        || caller.isInterrupted()
                        || (double) (System.nanoTime() - begin) >= nanos,
                listener);
    }

    /** The seed. */
    public long seed() {
        return seed;
    }

    /** The most threads to use. */
    public int threads() {
        return threads;
    }

    /** Whether to return what has been found so far. */
    public boolean shouldStop() {
        return cancelled.getAsBoolean();
    }

    /** Tells the listener. */
    public void progress(long done, long total, String status) {
        listener.progress(done, total, status);
    }

    /**
     * Applies a task to 0, 1, ... {@code count - 1} on this run's threads, and gives the results in that order. The
     * caller works too, so a busy executor slows it but cannot block it. A task's exception is thrown here.
     */
    public <T> List<T> map(int count, IntFunction<T> task) {
        ParallelMap<T> batch = new ParallelMap<>(count, task);
        batch.share(executor, Math.min(threads, count) - 1);
        return batch.finish();
    }
}
