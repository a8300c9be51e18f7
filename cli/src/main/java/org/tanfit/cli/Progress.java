package org.tanfit.cli;

import java.time.Duration;
import me.tongfei.progressbar.DelegatingProgressBarConsumer;
import me.tongfei.progressbar.ProgressBar;
import me.tongfei.progressbar.ProgressBarBuilder;
import me.tongfei.progressbar.ProgressBarStyle;
import org.jspecify.annotations.Nullable;
import org.tanfit.recovery.Run;

/** A progress bar that appears only on a terminal, and only once the work has taken a while. */
final class Progress implements Run.Listener, AutoCloseable {
    private static final Duration QUIET = Duration.ofSeconds(1);
    private static final int WIDTH = 79;
    private static final int REFRESH_MILLIS = 200;

    private final Terminal terminal;
    private final String task;
    private final long due;
    private boolean wanted;
    private @Nullable ProgressBar bar;

    Progress(Terminal terminal, String task) {
        this(terminal, task, QUIET);
    }

    Progress(Terminal terminal, String task, Duration quiet) {
        this.terminal = terminal;
        this.task = task;
        due = System.nanoTime() + quiet.toNanos();
        wanted = terminal.isInteractive();
    }

    /** A total of 0 or less is unknown. */
    @Override
    public synchronized void progress(long done, long total, String status) {
        if (!wanted || System.nanoTime() - due < 0) {
            return;
        }
        if (bar == null) {
            bar = new ProgressBarBuilder()
                    .setTaskName(task)
                    .setStyle(ProgressBarStyle.ASCII)
                    .hideEta()
                    .startsFrom(0, QUIET)
                    .setUpdateIntervalMillis(REFRESH_MILLIS)
                    .setConsumer(new DelegatingProgressBarConsumer(this::show, WIDTH))
                    .build();
        }
        bar.maxHint(total > 0 ? Math.max(done, total) : -1).stepTo(done).setExtraMessage(status);
    }

    private synchronized void show(String line) {
        terminal.status(wanted ? line : "");
    }

    @Override
    public void close() {
        ProgressBar shown;
        synchronized (this) {
            wanted = false;
            shown = bar;
        }
        if (shown != null) {
            shown.close();
            terminal.status("");
        }
    }
}
