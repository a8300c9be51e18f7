package org.tanfit.cli.output;

import java.time.Duration;
import java.util.concurrent.TimeUnit;
import org.tanfit.recovery.Run;

/**
 * A line of progress that appears only on a terminal, and only once the work has taken a while. A library for it would
 * bring three more modules, each of which slows every start of the command.
 */
public final class Progress implements Run.Listener, AutoCloseable {
    private static final Duration QUIET = Duration.ofSeconds(1);
    private static final Duration REFRESH = Duration.ofMillis(100);
    private static final int BAR = 20;

    private final Terminal terminal;
    private final String task;
    private final long begin = System.nanoTime();
    private long due;
    private boolean wanted;

    public Progress(Terminal terminal, String task) {
        this(terminal, task, QUIET);
    }

    public Progress(Terminal terminal, String task, Duration quiet) {
        this.terminal = terminal;
        this.task = task;
        due = quiet.toNanos();
        wanted = terminal.isInteractive();
    }

    /** A total of 0 or less is unknown. */
    @Override
    public synchronized void progress(long done, long total, String status) {
        long elapsed = System.nanoTime() - begin;
        if (wanted && elapsed >= due) {
            due = elapsed + REFRESH.toNanos();
            terminal.status(
                    task + " " + count(done, total) + ", " + TimeUnit.NANOSECONDS.toSeconds(elapsed) + " s  " + status);
        }
    }

    private static String count(long done, long total) {
        if (total <= 0) {
            return Long.toString(done);
        }
        int filled = (int) (BAR * Math.min(1, Math.max(0, (double) done / (double) total)));
        return "[" + "#".repeat(filled) + "-".repeat(BAR - filled) + "] " + done + "/" + Math.max(done, total);
    }

    @Override
    public synchronized void close() {
        wanted = false;
        terminal.status("");
    }
}
