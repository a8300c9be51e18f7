package org.tanfit.benchmarks;

import java.nio.file.Path;
import java.util.List;
import org.tanfit.Recovery;
import org.tanfit.analysis.Result;
import org.tanfit.analysis.Verdict;
import org.tanfit.benchmarks.ExternalPrograms.Output;
import org.tanfit.benchmarks.ReleaseTimer.Times;
import org.tanfit.inject.Configuration;
import org.tanfit.recovery.LocalFit;
import org.tanfit.recovery.Run;

/** {@code search} on finite-element membranes, beside the release and beside sweeps by sparse SciPy. */
final class MeshTable {
    /** What each build gets for the small mesh. The JIT needs some five seconds, and gets half of this. */
    private static final double SECONDS = 10;

    /** A whole search is set beside this many sweeps, which a handful of local fits would take. */
    private static final int SWEEPS = 200;

    /** A membrane's files, and what SciPy printed as it made them. */
    private record Mesh(BenchmarkCase files, Output peer) {}

    private final Effort effort;
    private final Path scratch;
    private final ExternalPrograms programs;
    private final MarkdownTable table = new MarkdownTable(
            "Meshes",
            "search, on a membrane of                ",
            "tanfit",
            "peer                ",
            "its time",
            "ratio",
            "target     ");

    MeshTable(Effort effort, Path scratch, ExternalPrograms programs) {
        this.effort = effort;
        this.scratch = scratch;
        this.programs = programs;
    }

    void print() {
        boolean once = effort == Effort.ONCE;
        Mesh small = once ? mesh(4, 3, 1) : mesh(13, 10, 1);
        Times times = new ReleaseTimer(effort, programs).fit(small.files, SECONDS);
        row(small, times.tree(), "the release", times.release(), 5);
        for (int regions = 1; regions <= (once ? 1 : 2); regions++) {
            Mesh large = once ? mesh(13, 10, regions) : mesh(100, 100, regions);
            row(large, recover(large), SWEEPS + " sweeps by SciPy", SWEEPS * large.peer.workSeconds(), 1);
        }
    }

    private Mesh mesh(int length, int width, int regions) {
        Path folder = scratch.resolve("membrane-" + length * width + "-" + regions);
        int points = effort == Effort.ONCE ? 40 : 100;
        Output peer = programs.python("membrane.py", folder, length, width, regions, points);
        String name = length * width + " nodes, " + (regions == 1 ? "one modulus" : "two moduli");
        return new Mesh(
                new BenchmarkCase(
                        name,
                        folder.resolve("model.yaml"),
                        List.of(folder.resolve("data.csv")),
                        BenchmarkCase.DEFAULT_NOISE),
                peer);
    }

    /** The CPU seconds of one recovery on one thread, from the files to the warnings, with no warm-up. */
    private static double recover(Mesh mesh) {
        double start = cpuSeconds();
        Configuration installed = Configuration.installed();
        Result result = Recovery.with(installed.solver(), installed.backend())
                .run(Run.defaults().withThreads(1))
                .recover(mesh.files.model(), mesh.files.data());
        List<String> warnings = result.warnings();
        double seconds = cpuSeconds() - start;
        double best = result.best().cost();
        double truth =
                new LocalFit(result.problem()).at(mesh.peer.numbers("theta")).cost();
        if (result.verdict() != Verdict.UNIQUE
                || truth < best
                || truth > best + result.problem().margin(best)) {
            throw new IllegalStateException(mesh.files.name() + ": the cost is " + best + ", and " + truth
                    + " at the true parameters. " + result.conclusion() + " " + warnings);
        }
        return seconds;
    }

    /** Of the whole process, so that compiling and collecting count. */
    private static double cpuSeconds() {
        return (double) ProcessHandle.current()
                        .info()
                        .totalCpuDuration()
                        .orElseThrow()
                        .toMillis()
                * 1e-3;
    }

    private void row(Mesh mesh, double own, String peer, double peers, double target) {
        table.row(
                mesh.files.name(),
                MarkdownTable.time(own),
                peer,
                MarkdownTable.time(peers),
                MarkdownTable.digits(peers / own, 3),
                MarkdownTable.digits(target, 2) + MarkdownTable.met(effort, peers / own >= target));
    }
}
