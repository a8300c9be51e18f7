package org.tanfit.cli.output;

import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import java.util.function.IntSupplier;

/** Handles Ctrl-C. It ends the process at once, unless a computation polls {@link #signal} to give a partial result. */
public final class Interruption {
    /** Time to assess and write the best result so far. After it, a computation that does not stop is killed. */
    private static final int GRACE_SECONDS = 30;

    private final CountDownLatch finished = new CountDownLatch(1);
    private volatile boolean polled;
    private volatile boolean requested;
    private volatile int status = Failure.NO_RESULT;

    /** The signal to poll. From now on, Ctrl-C waits for the command to finish. */
    public BooleanSupplier signal() {
        polled = true;
        return () -> requested;
    }

    /** Raises the signal. */
    public void request() {
        requested = true;
    }

    /** Runs the command, and ends the process with its status. */
    public void runAndExit(IntSupplier command) {
        Runtime.getRuntime().addShutdownHook(new Thread(this::onShutdown));
        try {
            status = command.getAsInt();
        } finally {
            finished.countDown();
        }
        System.exit(status);
    }

    /** The JVM would end with the signal's status when this returns; halting gives it the command's. */
    private void onShutdown() {
        if (polled && finished.getCount() > 0) {
            request();
            try {
                if (finished.await(GRACE_SECONDS, TimeUnit.SECONDS)) {
                    Runtime.getRuntime().halt(status);
                }
            } catch (InterruptedException e) {
                Thread.currentThread().interrupt();
            }
        }
    }
}
