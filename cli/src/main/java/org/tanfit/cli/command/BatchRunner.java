package org.tanfit.cli.command;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashSet;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.tanfit.analysis.Verdict;
import org.tanfit.cli.option.DataOptions;
import org.tanfit.cli.option.FileNames;
import org.tanfit.cli.output.Destination;
import org.tanfit.cli.output.Failure;
import org.tanfit.cli.output.Progress;
import org.tanfit.cli.output.Terminal;
import org.tanfit.formats.DataFile;
import org.tanfit.formats.fitting.Fitter;
import org.tanfit.formats.fitting.LabelTracker;
import org.tanfit.formats.results.BatchFormat;
import org.tanfit.formats.results.BatchFormat.Subject;
import org.tanfit.formats.results.ReportedResult;
import org.tanfit.recovery.Run;

/**
 * Fits files, or their sweeps, one by one on all threads, and writes their rows in the order of the input. Only a few files are under way
 * at a time, so memory does not grow with their number.
 */
final class BatchRunner {
    /** Enough queued files that a slow one at the head does not leave the other threads idle. */
    private static final int PENDING_PER_THREAD = 4;

    /** A remark is shown for the first file that has it. With so many kinds, more would bury the rows. */
    private static final int MOST_REMARKS = 10;

    private final Set<String> remarks = new HashSet<>();
    private final boolean bySweep;
    private final DataOptions options;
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

    /** A row's result, or else its error; neither if it was never begun. */
    private record FileResult(Subject subject, Optional<ReportedResult> reported, Optional<String> error) {}

    BatchRunner(
            DataOptions options,
            Fitter fitter,
            BatchFormat format,
            LabelTracker tracker,
            boolean bySweep,
            Terminal terminal) {
        this.bySweep = bySweep;
        this.options = options;
        this.fitter = fitter;
        this.format = format;
        this.tracker = tracker;
        this.terminal = terminal;
    }

    void run(FileNames names, Destination destination, Run run, Writer out) throws IOException {
        ExecutorService pool = Executors.newFixedThreadPool(run.threads());
        Run single = run.withThreads(1).withCancellation(() -> cancelled || run.shouldStop());
        Deque<CompletableFuture<FileResult>> pending = new ArrayDeque<>();
        long total = bySweep ? 0 : names.count();
        sharesTerminal = destination.file().isEmpty() && terminal.isOutputTerminal();
        try (Progress progress = new Progress(terminal, unit())) {
            Runnable writeNext = () -> {
                write(pending.remove().join(), out);
                progress.progress(written, total, failed == 0 ? "" : failed + " failed");
            };
            Predicate<Supplier<FileResult>> submit = job -> {
                pending.add(CompletableFuture.supplyAsync(job, pool));
                while (pending.size() > PENDING_PER_THREAD * run.threads()
                        || (!pending.isEmpty() && pending.element().isDone())) {
                    writeNext.run();
                }
                return !interrupted;
            };
            names.forEach(name -> {
                destination.requireNot(name);
                return jobs(name, single).allMatch(submit);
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

    /** The fits of a file. Its sweeps are known only once it is read, which then happens here and only once. */
    private Stream<Supplier<FileResult>> jobs(String name, Run run) {
        var whole = new Subject(name, OptionalInt.empty());
        if (!bySweep) {
            return Stream.of(() -> fit(whole, () -> options.open(name, terminal), run));
        }
        try {
            DataFile file = options.open(name, terminal);
            return IntStream.rangeClosed(1, file.sweeps())
                    .mapToObj(k -> () -> fit(new Subject(name, OptionalInt.of(k)), () -> file.sweep(k), run));
        } catch (RuntimeException | VirtualMachineError e) {
            return Stream.of(() -> failure(whole, e));
        }
    }

    private FileResult fit(Subject subject, Supplier<DataFile> source, Run run) {
        if (run.shouldStop()) {
            return new FileResult(subject, Optional.empty(), Optional.empty());
        }
        try {
            DataFile file = source.get();
            showRemarks(file);
            return new FileResult(subject, Optional.of(fitter.fit(file, run)), Optional.empty());
        } catch (RuntimeException | VirtualMachineError e) {
            return failure(subject, e);
        }
    }

    private static FileResult failure(Subject subject, Throwable cause) {
        return new FileResult(
                subject, Optional.empty(), Optional.of(Failure.of(cause).message()));
    }

    private synchronized void showRemarks(DataFile file) {
        for (String remark : file.remarks()) {
            if (remarks.size() < MOST_REMARKS && remarks.add(remark)) {
                terminal.note(file.name() + ", and any file like it: " + remark);
            }
        }
    }

    private String unit() {
        return bySweep ? "sweeps" : "files";
    }

    private void write(FileResult result, Writer out) {
        Optional<ReportedResult> labelled = result.reported().map(tracker::relabel);
        Optional<String> row = labelled.map(reported -> format.row(result.subject(), reported))
                .or(() -> result.error().map(message -> format.error(result.subject(), message)));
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
            String file = result.subject().file();
            OptionalInt sweep = result.subject().sweep();
            terminal.error((message.startsWith(file) ? message : file + ": " + message)
                    + (sweep.isPresent() ? " (sweep " + sweep.getAsInt() + ")" : ""));
        });
    }

    /** Prints the summary of warnings and interruptions, and gives the exit status. */
    int finish(boolean strict) {
        if (warned > 0) {
            terminal.warn("there are warnings for " + warned + " of " + written + " " + unit()
                    + "; see 'warnings' in their rows");
        }
        if (interrupted) {
            terminal.error("interrupted after " + written + " " + unit() + "; any others have no row");
        }
        return failed > 0 || interrupted ? Failure.NO_RESULT : strict && undecided > 0 ? Failure.NOT_UNIQUE : 0;
    }
}
