package org.tanfit.benchmarks;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.hipparchus.exception.MathRuntimeException;
import org.tanfit.analysis.Result;
import org.tanfit.analysis.Solution;
import org.tanfit.benchmarks.ExternalPrograms.Output;
import org.tanfit.recovery.LocalFit;
import org.tanfit.recovery.Outcome;
import org.tanfit.recovery.Problem;
import org.tanfit.recovery.Run;

/** tanfit beside other tools, on the same problems and from the same starts. Their answers must agree. */
final class PeerTable {
    /** The relative difference in a parameter or a cost that the tools' stopping rules may leave. */
    private static final double VALUE_TOLERANCE = 1e-6;

    /** Looser, as a peer may take its Jacobian from differences or from the step before the last. */
    private static final double STD_TOLERANCE = 1e-3;

    /** How long a Python peer repeats its work. It has no JIT to warm up, so this is short. */
    private static final double PEER_SECONDS = 2;

    /** The default of SciPy's basinhopping, which impedance.py keeps. */
    private static final int SCIPY_HOPS = 100;

    private final Effort effort;
    private final BenchmarkCases cases;
    private final ExternalPrograms programs;
    private final JmhTimer timer;

    /** The JIT takes some eight seconds over a fit that is mostly set-up. */
    private final JmhTimer longTimer;

    private final String backend = Backends.byDefault().id();
    private final MarkdownTable table = new MarkdownTable(
            "Beside other tools",
            "work                              ",
            "tanfit",
            "right",
            "peer                  ",
            "its time",
            "right",
            "ratio",
            "target     ");

    /** A time, and in how many tries the best fit was reached. */
    private record Score(double seconds, String successes) {}

    PeerTable(Effort effort, BenchmarkCases cases, ExternalPrograms programs) {
        this.effort = effort;
        this.cases = cases;
        this.programs = programs;
        timer = new JmhTimer(effort, 6);
        longTimer = new JmhTimer(effort, 13.5);
    }

    void print() {
        cccp();
        cell();
        BenchmarkCases.CHAINS.forEach(this::chain);
        SearchCases spectra = new SearchCases(cases);
        basinHopping(spectra.battery(), SearchCases.BATTERY);
        basinHopping(spectra.depressedArcs(), SearchCases.DEPRESSED_ARCS);
        longChain();
        process();
    }

    private void cccp() {
        Output numpy = programs.python("cccp.py", effort.seconds(PEER_SECONDS));
        var benchmark = new CccpBenchmark();
        benchmark.backend = backend;
        benchmark.prepare();
        Outcome outcome = benchmark.recover();
        Agreement.require("cccp's parameters", outcome.candidates().get(0), numpy.numbers("theta"), 1e-8);
        Agreement.require(
                "cccp's iterations", new double[] {(double) outcome.iterations()}, numpy.numbers("iterations"), 0);
        double own = longTimer
                .time(CccpBenchmark.class, "recover", Map.of("backend", backend))
                .seconds();
        row("cccp, the paper's example", new Score(own, ""), "NumPy", new Score(numpy.workSeconds(), ""), 100);
    }

    private void cell() {
        BenchmarkCase cell = cases.cell();
        LocalComparison local = new LocalComparison(cell, effort.count(200));
        for (String method : List.of("trf", "lm")) {
            local.compareWith(
                    "SciPy " + method,
                    programs.python("cell.py", cell.dataFile(), method, local.file, effort.seconds(PEER_SECONDS)),
                    10);
        }
        var hipparchus = new HipparchusBenchmark();
        hipparchus.data = cell.dataFile().toString();
        hipparchus.prepare();
        double[][] answer = hipparchus.recover();
        local.requireSame("Hipparchus", answer[0], answer[1]);
        double[] costs =
                local.starts.stream().mapToDouble(s -> cost(hipparchus, s)).toArray();
        Score peer = new Score(
                longTimer
                        .time(HipparchusBenchmark.class, "recover", Map.of("data", hipparchus.data))
                        .seconds(),
                successes(costs, local.best.cost()));
        row(local.work, local.own, "Hipparchus", peer, 1);
        Score warned = new Score(seconds(cell, "local", "recoverAndWarn"), local.own.successes);
        row("the same, with tanfit's warnings", warned, "Hipparchus", peer, 0);
    }

    private static double cost(HipparchusBenchmark hipparchus, double[] start) {
        try {
            return hipparchus.minimise(start).getChiSquare();
        } catch (MathRuntimeException gaveUp) {
            return Double.POSITIVE_INFINITY;
        }
    }

    private void chain(BenchmarkCases.Chain springs) {
        BenchmarkCase chain = cases.chain(springs);
        int runs = effort.count(5);
        Problem problem = Problem.of(chain.model(), chain.data(), Backends.byDefault());
        double best = new LocalFit(problem)
                .minimise(BenchmarkCases.array(springs.springs()))
                .cost();
        double[] costs = searchCosts(problem, runs);
        Output scipy =
                programs.python("chain.py", chain.dataFile(), springs.springs().size(), runs);
        row(
                "search, " + chain.name(),
                new Score(seconds(chain, "search", "recoverAndWarn"), successes(costs, best)),
                "differential evolution",
                new Score(scipy.workSeconds(), successes(scipy.numbers("costs"), best)),
                5);
    }

    /** A run is right if it ends within one noise variance of a local fit from the truth. */
    private void basinHopping(BenchmarkCase spectrum, List<Double> truth) {
        int runs = effort.count(3);
        Problem problem = Problem.of(spectrum.model(), spectrum.data(), Backends.byDefault());
        double best =
                new LocalFit(problem).minimise(BenchmarkCases.array(truth)).cost();
        double enough = best * (1 + 1.0 / (problem.data().get(0).values().length - truth.size()));
        int hops = effort == Effort.ONCE ? 1 : SCIPY_HOPS;
        Output scipy = programs.python("basinhopping.py", spectrum.name(), spectrum.dataFile(), hops, runs);
        row(
                "search, " + spectrum.name(),
                new Score(seconds(spectrum, "search", "recoverAndWarn"), successes(searchCosts(problem, runs), enough)),
                "basinhopping",
                new Score(scipy.workSeconds(), successes(scipy.numbers("costs"), enough)),
                50);
    }

    /** The best cost with each of the first seeds. */
    private double[] searchCosts(Problem problem, int seeds) {
        return IntStream.rangeClosed(1, seeds)
                .mapToDouble(seed -> RecoveryBenchmark.recovery("search", backend)
                        .run(Run.defaults().withSeed(seed))
                        .recover(problem.model(), problem.data())
                        .best()
                        .cost())
                .toArray();
    }

    private void longChain() {
        BenchmarkCase chain = cases.longChain();
        LocalComparison local = new LocalComparison(chain, effort.count(10));
        local.compareWith(
                "sparse SciPy",
                programs.python("long_chain.py", chain.dataFile(), local.file, effort.seconds(PEER_SECONDS)),
                2);
    }

    /** The two take turns, after a turn each that builds the command and fills the file cache. */
    private void process() {
        BenchmarkCase cell = cases.cell();
        double[] own = new double[1 + effort.count(11)];
        double[] peer = new double[own.length];
        for (int k = 0; k < own.length; k++) {
            own[k] = programs.tanfit("recover", cell.modelFile(), cell.dataFile(), "--noise", cell.noise())
                    .seconds();
            peer[k] = programs.python("cell.py", cell.dataFile()).seconds();
        }
        row("the whole process, " + cell.name(), medianAfterFirst(own), "SciPy script", medianAfterFirst(peer), 1);
    }

    private static Score medianAfterFirst(double[] times) {
        double[] sorted = Arrays.stream(times).skip(1).sorted().toArray();
        return new Score(sorted[sorted.length / 2], "");
    }

    private double seconds(BenchmarkCase problem, String solver, String method) {
        return (solver.equals("local") ? longTimer : timer)
                .time(RecoveryBenchmark.class, method, problem.parameters(solver, backend))
                .seconds();
    }

    private static String successes(double[] costs, double best) {
        return Arrays.stream(costs)
                        .filter(c -> c <= best * (1 + VALUE_TOLERANCE))
                        .count() + "/" + costs.length;
    }

    private void row(String work, Score own, String name, Score peer, int target) {
        double ratio = peer.seconds / own.seconds;
        table.row(
                work,
                MarkdownTable.time(own.seconds),
                own.successes,
                name,
                MarkdownTable.time(peer.seconds),
                peer.successes,
                MarkdownTable.digits(ratio, 3),
                target == 0 ? "" : target + MarkdownTable.met(effort, ratio >= target));
    }

    /** tanfit's {@code local}: timed from the middle of the bounds, and tried from starts that the peers get too. */
    private final class LocalComparison {
        final String work;
        final Solution best;
        final List<double[]> starts;
        final Path file;
        final Score own;

        LocalComparison(BenchmarkCase problem, int count) {
            Result result = RecoveryBenchmark.recovery("local", backend).recover(problem.model(), problem.data());
            var random = new SplittableRandom(1);
            work = "local, " + problem.name();
            best = result.best();
            starts = Stream.generate(() -> result.problem().parameters().stream()
                            .mapToDouble(p -> p.at(random.nextDouble()))
                            .toArray())
                    .limit(count)
                    .toList();
            file = cases.write(
                    "starts.txt",
                    starts.stream()
                            .map(start -> Arrays.toString(start).replaceAll("[\\[\\],]", ""))
                            .collect(Collectors.joining("\n")));
            LocalFit fit = new LocalFit(result.problem());
            double[] costs =
                    starts.stream().mapToDouble(s -> fit.minimise(s).cost()).toArray();
            own = new Score(seconds(problem, "local", "recover"), successes(costs, best.cost()));
        }

        void compareWith(String name, Output peer, int target) {
            requireSame(name, peer.numbers("theta"), peer.numbers("std"));
            row(work, own, name, new Score(peer.workSeconds(), successes(peer.numbers("costs"), best.cost())), target);
        }

        void requireSame(String name, double[] theta, double[] std) {
            double[] errors = best.estimates().stream()
                    .mapToDouble(estimate -> estimate.std().orElse(Double.NaN))
                    .toArray();
            Agreement.require("the parameters of tanfit and " + name, best.theta(), theta, VALUE_TOLERANCE);
            Agreement.require("the standard errors of tanfit and " + name, errors, std, STD_TOLERANCE);
        }
    }
}
