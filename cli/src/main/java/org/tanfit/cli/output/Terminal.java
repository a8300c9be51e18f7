package org.tanfit.cli.output;

import java.io.BufferedWriter;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.PrintWriter;
import java.io.Writer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.IntPredicate;

/** The standard streams. Whatever is written to them has its control characters escaped. Safe between threads. */
public final class Terminal {
    /** One less than the usual 80 columns, so that the line never wraps and can be overwritten. */
    private static final int STATUS_WIDTH = 79;

    /** The POSIX file descriptor of standard output. */
    private static final int STDOUT = 1;

    /** The POSIX file descriptor of standard error. */
    private static final int STDERR = 2;

    private final InputStream in;
    private final Writer out;
    private final PrintWriter err;
    private final PrintWriter rawErr;
    private final IntPredicate interactive;
    private final Interruption interruption = new Interruption();
    private boolean statusShown;

    /** {@code interactive} tells whether the stream with a file descriptor is a terminal. */
    public Terminal(InputStream in, OutputStream out, OutputStream err, IntPredicate interactive) {
        this.in = in;
        this.out = new Printable(new BufferedWriter(new OutputStreamWriter(out, StandardCharsets.UTF_8)));
        rawErr = new PrintWriter(err, false, StandardCharsets.UTF_8);
        this.err = new PrintWriter(new Printable(rawErr));
        this.interactive = interactive;
    }

    /** Not {@code System.out}, which would hide a full disk or a closed pipe. */
    public static Terminal ofProcess() {
        return new Terminal(System.in, new FileOutputStream(FileDescriptor.out), System.err, Terminal::isTerminal);
    }

    /** The console exists only if input and output are terminals too, so it is the last resort. */
    @SuppressWarnings("SystemConsoleNull")
    private static boolean isTerminal(int descriptor) {
        try {
            return Files.readSymbolicLink(Path.of("/proc/self/fd/" + descriptor))
                    .toString()
                    .matches("/dev/(pts/|tty).*");
        } catch (IOException | UnsupportedOperationException e) {
            return System.console() != null;
        }
    }

    public InputStream in() {
        return in;
    }

    public Writer out() {
        return out;
    }

    public PrintWriter err() {
        return err;
    }

    /** Whether standard error is a terminal. */
    boolean isInteractive() {
        return interactive.test(STDERR);
    }

    /** Whether standard output is a terminal. */
    public boolean isOutputTerminal() {
        return interactive.test(STDOUT);
    }

    public Interruption interruption() {
        return interruption;
    }

    public void note(String message) {
        say("note: ", message);
    }

    public void warn(String message) {
        say("warning: ", message);
    }

    public void error(String message) {
        say("tanfit: ", message);
    }

    private synchronized void say(String prefix, String message) {
        status("");
        err.write(prefix + Printable.line(message) + "\n");
        err.flush();
    }

    /** Shows a line that the next one overwrites. An empty one clears it. */
    public synchronized void status(String line) {
        if (statusShown || !line.isEmpty()) {
            String padded = Printable.line(line) + " ".repeat(STATUS_WIDTH);
            rawErr.write("\r" + padded.substring(0, STATUS_WIDTH) + "\r");
            rawErr.flush();
        }
        statusShown = !line.isEmpty();
    }
}
