package org.tanfit.cli.command;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import org.tanfit.analysis.Verdict;
import org.tanfit.cli.option.FileNames;
import org.tanfit.cli.output.Destination;
import org.tanfit.cli.output.Failure;
import org.tanfit.cli.output.Progress;
import org.tanfit.cli.output.Terminal;
import org.tanfit.formats.results.BatchFormat;
import org.tanfit.formats.results.ReportedResult;
import org.tanfit.recovery.Run;
import org.tanfit.rtim.Data;

/**
 * Fits files one by one on all threads, and writes their rows in the order of the input. Only a few files are under way
 * at a time, so memory does not grow with their number.
 */
final class BatchRunner {
    /** Enough queued files that a slow one at the head does not leave the other threads idle. */
    private static final int PENDING_PER_THREAD = 4;

    private final Fitter fitter;
    private final BatchFormat format;
    private final LabelTracker tracker;
    private final Terminal terminal;
    private volatile boolean cancelled;
    private boolean sharesTerminal;
    private boolean interrupted;
    private long written;
    private long failed;
    private long warned;
    private long undecided;

    /** A file's result, or else its error; neither if it was never begun. */
    private record FileResult(String file, Optional<ReportedResult> reported, Optional<String> error) {}

    BatchRunner(Fitter fitter, BatchFormat format, LabelTracker tracker, Terminal terminal) {
        this.fitter = fitter;
        this.format = format;
        this.tracker = tracker;
        this.terminal = terminal;
    }

    void run(FileNames names, Destination destination, Run run, Writer out) throws IOException {
        ExecutorService pool = Executors.newFixedThreadPool(run.threads());
        Run single = run.withThreads(1).withCancellation(() -> cancelled || run.shouldStop());
        Deque<CompletableFuture<FileResult>> pending = new ArrayDeque<>();
        long total = names.count();
        sharesTerminal = destination.file().isEmpty() && terminal.isOutputTerminal();
        try (Progress progress = new Progress(terminal, "files")) {
            Runnable writeNext = () -> {
                write(pending.remove().join(), out);
                progress.progress(written, total, failed == 0 ? "" : failed + " failed");
            };
            names.forEach(name -> {
                destination.requireNot(name);
                pending.add(CompletableFuture.supplyAsync(() -> fit(name, single), pool));
                while (pending.size() > PENDING_PER_THREAD * run.threads()
                        || (!pending.isEmpty() && pending.element().isDone())) {
                    writeNext.run();
                }
                return !interrupted;
            });
            while (!pending.isEmpty()) {
                writeNext.run();
            }
            interrupted |= run.shouldStop();
        } finally {
            cancelled = true;
            pool.shutdown();
        }
    }

    private FileResult fit(String file, Run run) {
        if (run.shouldStop()) {
            return new FileResult(file, Optional.empty(), Optional.empty());
        }
        try {
            List<String> warnings = new ArrayList<>();
            Data data = fitter.read(file, warnings::add);
            return new FileResult(file, Optional.of(fitter.fit(List.of(data), run, warnings)), Optional.empty());
        } catch (RuntimeException | VirtualMachineError e) {
            return new FileResult(
                    file, Optional.empty(), Optional.of(Failure.of(e).message()));
        }
    }

    private void write(FileResult result, Writer out) {
        Optional<ReportedResult> labelled = result.reported().map(tracker::relabel);
        Optional<String> row = labelled.map(reported -> format.row(result.file(), reported))
                .or(() -> result.error().map(message -> format.error(result.file(), message)));
        if (row.isEmpty()) {
            interrupted = true;
            return;
        }
        try {
            if (sharesTerminal) {
                terminal.status("");
            }
            out.write(written++ == 0 ? format.header() + row.get() : row.get());
            out.flush();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        labelled.ifPresent(reported -> {
            warned += reported.warnings().isEmpty() ? 0 : 1;
            undecided += reported.result().verdict() == Verdict.UNIQUE ? 0 : 1;
        });
        result.error().ifPresent(message -> {
            failed++;
            terminal.error(message.startsWith(result.file()) ? message : result.file() + ": " + message);
        });
    }

    /** Prints the summary of warnings and interruptions, and gives the exit status. */
    int finish(boolean strict) {
        if (warned > 0) {
            terminal.warn(
                    "there are warnings for " + warned + " of " + written + " files; see 'warnings' in their rows");
        }
        if (interrupted) {
            terminal.error("interrupted after " + written + " files; any others have no row");
        }
        return failed > 0 || interrupted ? Failure.NO_RESULT : strict && undecided > 0 ? Failure.NOT_UNIQUE : 0;
    }
}
