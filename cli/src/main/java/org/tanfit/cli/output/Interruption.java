package org.tanfit.cli.output;

import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import java.util.function.IntSupplier;

/** Ctrl-C. It ends the process at once, unless a computation has asked for the signal so as to give what it has. */
public final class Interruption {
    private static final int GRACE_SECONDS = 30;

    private final CountDownLatch finished = new CountDownLatch(1);
    private volatile boolean awaited;
    private volatile boolean requested;
    private volatile int status = Failure.NO_RESULT;

    /** The signal to poll. From now on, Ctrl-C waits for the command to finish. */
    public BooleanSupplier signal() {
        awaited = true;
        return () -> requested;
    }

    /** Raises the signal. */
    public void request() {
        requested = true;
    }

    /** Runs the command, and ends the process with its status. */
    public void guard(IntSupplier command) {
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
        if (awaited && finished.getCount() > 0) {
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
