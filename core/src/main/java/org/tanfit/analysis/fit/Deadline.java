package org.tanfit.analysis.fit;

import java.util.function.BooleanSupplier;
import org.tanfit.recovery.Run;

/** When an assessment must stop: shortly after its run has been told to. Safe to share between threads. */
final class Deadline implements BooleanSupplier {
    /** Enough for a small problem's profiles, and short enough to end within a second of the time limit. */
    private static final long GRACE_NANOS = 500_000_000;

    private final Run run;
    private final long graceNanos;
    private final long begin = System.nanoTime();
    private volatile boolean reached;

    Deadline(Run run) {
        this(run, GRACE_NANOS);
    }

    Deadline(Run run, long graceNanos) {
        this.run = run;
        this.graceNanos = graceNanos;
    }

    @Override
    public boolean getAsBoolean() {
        if (!reached && System.nanoTime() - begin > graceNanos && run.shouldStop()) {
            reached = true;
        }
        return reached;
    }

    /** True if some work has been cut short. */
    boolean wasReached() {
        return reached;
    }
}
