package org.tanfit.benchmarks;

import java.nio.file.Path;
import org.tanfit.benchmarks.ReleaseTimer.Launchers;
import org.tanfit.benchmarks.ReleaseTimer.Times;

/** The working tree beside the newest commit of {@code .ci/releases}. */
final class ReleaseTable {
    /** What each build gets for a row. The JIT needs some five seconds, and gets half of this. */
    private static final double SECONDS = 10;

    /** The turns of a whole process, which varies more than a warm fit does. */
    private static final int PROCESS_TURNS = 11;

    private final Effort effort;
    private final BenchmarkCases cases;
    private final SearchCases hard;
    private final ReleaseTimer timer;
    private final MarkdownTable table = new MarkdownTable(
            "Beside the release",
            "work                                         ",
            "release",
            "now",
            "ratio",
            "target     ");

    ReleaseTable(Effort effort, BenchmarkCases cases, ExternalPrograms programs) {
        this.effort = effort;
        this.cases = cases;
        hard = new SearchCases(cases);
        timer = new ReleaseTimer(effort, programs);
    }

    void print() {
        Launchers checkouts = timer.checkouts();
        each(checkouts, hard.twoArcs(), 0.003, 3);
        each(checkouts, cases.chain(BenchmarkCases.CHAINS.get(1)), 0.01, 2);
        row("search, four RC pairs on the battery", timer.fit(hard.fourPairs(), SECONDS), 5);
        int modes = effort == Effort.ONCE ? 2 : 6; // The release is slow on six.
        row("search, " + modes + " modes on 500 points", timer.fit(hard.modes(modes), SECONDS), 10);
        BenchmarkCase cell = cases.cell();
        String work = "the whole process, " + cell.name();
        row(work + ", checkout", timer.process(checkouts, cell, PROCESS_TURNS), 1.5);
        row(work + ", zip", timer.process(timer.zips(), cell, PROCESS_TURNS), 1.5);
    }

    private void each(Launchers launchers, BenchmarkCase problem, double noise, double target) {
        Path list = effort == Effort.ONCE
                ? hard.noisyCopies(problem, noise, 2, 1)
                : hard.noisyCopies(problem, noise, 100, 200);
        row("search, a file of --each, " + problem.name(), timer.each(launchers, problem, list, SECONDS), target);
    }

    private void row(String work, Times times, double target) {
        table.row(
                work,
                MarkdownTable.time(times.release()),
                MarkdownTable.time(times.tree()),
                MarkdownTable.digits(times.ratio(), 3),
                MarkdownTable.digits(target, 2) + MarkdownTable.met(effort, times.ratio() >= target));
    }
}
