package org.tanfit.cli.output;

import java.time.Duration;
import java.util.concurrent.TimeUnit;
import org.tanfit.recovery.Run;

/**
 * A line of progress that appears only on a terminal, and only once the work has taken a while. A library for it would
 * bring three more modules, each of which slows every start of the command.
 */
public final class Progress implements Run.Listener, AutoCloseable {
    /** Work that ends sooner needs no sign of life. */
    private static final Duration INITIAL_DELAY = Duration.ofSeconds(1);

    /** As often as the eye can follow. */
    private static final Duration REFRESH_INTERVAL = Duration.ofMillis(100);

    /** Characters of the bar, which leaves most of the line for the status. */
    private static final int BAR_WIDTH = 20;

    private final Terminal terminal;
    private final String task;
    private final long begin = System.nanoTime();
    private long nextUpdate;
    private boolean enabled;

    public Progress(Terminal terminal, String task) {
        this(terminal, task, INITIAL_DELAY);
    }

    public Progress(Terminal terminal, String task, Duration initialDelay) {
        this.terminal = terminal;
        this.task = task;
        nextUpdate = initialDelay.toNanos();
        enabled = terminal.isInteractive();
    }

    /** A total of 0 or less is unknown. */
    @Override
    public synchronized void progress(long done, long total, String status) {
        long elapsed = System.nanoTime() - begin;
        if (enabled && elapsed >= nextUpdate) {
            nextUpdate = elapsed + REFRESH_INTERVAL.toNanos();
            terminal.status(
                    task + " " + count(done, total) + ", " + TimeUnit.NANOSECONDS.toSeconds(elapsed) + " s  " + status);
        }
    }

    private static String count(long done, long total) {
        if (total <= 0) {
            return Long.toString(done);
        }
        int filled = (int) (BAR_WIDTH * Math.min(1, Math.max(0, (double) done / (double) total)));
        return "[" + "#".repeat(filled) + "-".repeat(BAR_WIDTH - filled) + "] " + done + "/" + Math.max(done, total);
    }

    @Override
    public synchronized void close() {
        enabled = false;
        terminal.status("");
    }
}
