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
    private static final int WAITING_PER_THREAD = 4;

    private final Fitter fitter;
    private final BatchFormat rows;
    private final LabelTracker labels;
    private final Terminal terminal;
    private volatile boolean abandoned;
    private boolean sharesTerminal;
    private boolean interrupted;
    private long written;
    private long failed;
    private long warned;
    private long undecided;

    /** A file's findings, or else its error; neither if it was never begun. */
    private record Item(String file, Optional<ReportedResult> findings, Optional<String> error) {}

    BatchRunner(Fitter fitter, BatchFormat rows, LabelTracker labels, Terminal terminal) {
        this.fitter = fitter;
        this.rows = rows;
        this.labels = labels;
        this.terminal = terminal;
    }

    void run(FileNames names, Destination destination, Run run, Writer out) throws IOException {
        ExecutorService pool = Executors.newFixedThreadPool(run.threads());
        Run single = run.withThreads(1).withCancellation(() -> abandoned || run.shouldStop());
        Deque<CompletableFuture<Item>> underWay = new ArrayDeque<>();
        long total = names.count();
        sharesTerminal = destination.file().isEmpty() && terminal.showsOutput();
        try (Progress progress = new Progress(terminal, "files")) {
            Runnable writeNext = () -> {
                write(underWay.remove().join(), out);
                progress.progress(written, total, failed == 0 ? "" : failed + " failed");
            };
            names.forEach(name -> {
                destination.requireNot(name);
                underWay.add(CompletableFuture.supplyAsync(() -> fit(name, single), pool));
                while (underWay.size() > WAITING_PER_THREAD * run.threads()
                        || (!underWay.isEmpty() && underWay.element().isDone())) {
                    writeNext.run();
                }
                return !interrupted;
            });
            while (!underWay.isEmpty()) {
                writeNext.run();
            }
            interrupted |= run.shouldStop();
        } finally {
            abandoned = true;
            pool.shutdown();
        }
    }

    private Item fit(String file, Run run) {
        if (run.shouldStop()) {
            return new Item(file, Optional.empty(), Optional.empty());
        }
        try {
            List<String> warnings = new ArrayList<>();
            Data data = fitter.read(file, warnings::add);
            return new Item(file, Optional.of(fitter.fit(List.of(data), run, warnings)), Optional.empty());
        } catch (RuntimeException | VirtualMachineError e) {
            return new Item(file, Optional.empty(), Optional.of(Failure.of(e).message()));
        }
    }

    private void write(Item item, Writer out) {
        Optional<ReportedResult> labelled = item.findings().map(labels::keep);
        Optional<String> row = labelled.map(findings -> rows.row(item.file(), findings))
                .or(() -> item.error().map(message -> rows.error(item.file(), message)));
        if (row.isEmpty()) {
            interrupted = true;
            return;
        }
        try {
            if (sharesTerminal) {
                terminal.status("");
            }
            out.write(written++ == 0 ? rows.header() + row.get() : row.get());
            out.flush();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        labelled.ifPresent(findings -> {
            warned += findings.warnings().isEmpty() ? 0 : 1;
            undecided += findings.result().verdict() == Verdict.UNIQUE ? 0 : 1;
        });
        item.error().ifPresent(message -> {
            failed++;
            terminal.error(message.startsWith(item.file()) ? message : item.file() + ": " + message);
        });
    }

    /** Sums up, and gives the exit status. */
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
