package org.tanfit.benchmarks;

import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.function.DoubleFunction;
import java.util.stream.IntStream;
import org.tanfit.analysis.Perturbation;
import org.tanfit.analysis.Result;
import org.tanfit.analysis.Study;
import org.tanfit.benchmarks.ExternalPrograms.Output;
import org.tanfit.benchmarks.JmhTimer.Cost;
import org.tanfit.linalg.LinearAlgebra;
import org.tanfit.recovery.Run;
import org.tanfit.rtim.NoiseModel;
import org.tanfit.solver.gradient.SearchSolver;

/** tanfit beside itself: on ten times the states or frequencies, in a heap of 1 GB, and on twice the threads. */
final class ScalingTable {
    /** What a second thread should gain: an efficiency of 85 %. */
    private static final double MIN_SPEED_UP = 1.7;

    private final Effort effort;
    private final BenchmarkCases cases;
    private final ExternalPrograms programs;
    private final JmhTimer timer;
    private final MarkdownTable table = new MarkdownTable(
            "Scaling",
            "change                                          ",
            "before",
            "after",
            "ratio",
            "target              ");

    ScalingTable(Effort effort, BenchmarkCases cases, ExternalPrograms programs) {
        this.effort = effort;
        this.cases = cases;
        this.programs = programs;
        timer = new JmhTimer(effort, 7.5);
    }

    void print() {
        Cost small = cost(cases.longChain("states-1000", 500));
        Cost large = cost(cases.longChain("states-10000", 5000));
        growth("1,000 to 10,000 states: time", small.seconds(), large.seconds(), MarkdownTable::time, 15);
        Cost few = cost(cases.cell("points-1000", 1000));
        Cost many = cost(cases.cell("points-10000", 10_000));
        growth("1,000 to 10,000 frequencies: time", few.seconds(), many.seconds(), MarkdownTable::time, 12);
        growth("1,000 to 10,000 frequencies: heap", few.bytes(), many.bytes(), MarkdownTable::memory, 12);
        BenchmarkCase cell = cases.cell("points-48", 48);
        study(cell);
        each(cell);
    }

    private Cost cost(BenchmarkCase problem) {
        String backend = Backends.byDefault().id();
        Result result = RecoveryBenchmark.recovery("local", backend).recover(problem.model(), problem.data());
        if (result.poorFit()) {
            throw new IllegalStateException("the fit of " + problem.name() + " failed: " + result.warnings());
        }
        return timer.time(RecoveryBenchmark.class, "recoverAndWarn", problem.parameters("local", backend));
    }

    /** One thread and two take turns, so that a machine whose speed drifts favours neither. The best turns count. */
    private void study(BenchmarkCase cell) {
        int trials = 10 + effort.count(90);
        Study study = Study.of(
                        cell.model(),
                        BenchmarkCases.array(BenchmarkCases.CELL),
                        Perturbation.of(NoiseModel.RELATIVE, 0.01),
                        trials)
                .withExperiment(cell.name(), cell.data().get(0).experiment());
        LinearAlgebra algebra = Backends.byDefault();
        double[] best = {Double.POSITIVE_INFINITY, Double.POSITIVE_INFINITY};
        for (int turn = 0; turn < 2 * effort.count(50); turn++) {
            long start = System.nanoTime();
            study.run(new SearchSolver(), algebra, Run.defaults().withThreads(1 + turn % 2));
            best[turn % 2] = Math.min(best[turn % 2], (double) (System.nanoTime() - start) * 1e-9 / trials);
        }
        gain("1 to 2 threads: a trial of study", best[0], best[1], true);
    }

    private void each(BenchmarkCase cell) {
        int files = 20 + effort.count(8000);
        Path list = cases.write(
                "files.txt",
                String.join(
                        "\n",
                        Collections.nCopies(
                                files, cell.dataFile().toAbsolutePath().toString())));
        programs.tanfit("--version"); // Builds.
        List<Output> runs = List.of(1, 2).stream()
                .map(threads -> programs.tanfit(
                        "recover",
                        "--each",
                        cell.modelFile(),
                        "@" + list,
                        "--noise",
                        cell.noise(),
                        "--threads",
                        threads))
                .toList();
        if (runs.get(0).lines().size() != files + 1 || runs.get(1).lines().size() != files + 1) {
            throw new IllegalStateException("--each did not write one row for each of " + files + " files");
        }
        gain("1 to 2 threads: a file of --each", perRow(runs.get(0)), perRow(runs.get(1)), true);
        gain(
                "the same, start-up and warm-up included",
                runs.get(0).seconds() / files,
                runs.get(1).seconds() / files,
                false);
    }

    /** The time between rows in the fastest twentieth of the output, when the JIT has done its work. */
    private static double perRow(Output output) {
        List<Double> times = output.arrivals();
        int rows = Math.max(10, times.size() / 20);
        return IntStream.range(rows, times.size())
                .mapToDouble(k -> (times.get(k) - times.get(k - rows)) / rows)
                .min()
                .orElseThrow();
    }

    private void growth(String change, double before, double after, DoubleFunction<String> unit, int most) {
        table.row(
                change,
                unit.apply(before),
                unit.apply(after),
                MarkdownTable.digits(after / before, 3),
                "at most " + most + MarkdownTable.met(effort, after <= most * before));
    }

    private void gain(String change, double one, double two, boolean targeted) {
        table.row(
                change,
                MarkdownTable.time(one),
                MarkdownTable.time(two),
                MarkdownTable.digits(one / two, 3),
                targeted ? "at least " + MIN_SPEED_UP + MarkdownTable.met(effort, one >= MIN_SPEED_UP * two) : "");
    }
}
