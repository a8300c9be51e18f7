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
import org.tanfit.benchmarks.Programs.Output;
import org.tanfit.recovery.LocalFit;
import org.tanfit.recovery.Outcome;
import org.tanfit.recovery.Problem;
import org.tanfit.recovery.Run;

/** tanfit beside other tools, on the same problems and from the same starts. Their answers must agree. */
final class PeerTable {
    private static final double SAME_VALUE = 1e-6;
    private static final double SAME_ERROR = 1e-3;
    private static final double PEER_SECONDS = 2;

    private final Effort effort;
    private final Cases cases;
    private final Programs programs;
    private final Timer timer;

    /** The JIT takes some eight seconds over a fit that is mostly set-up. */
    private final Timer patient;

    private final String backend = Backends.usual().id();
    private final Table table = new Table(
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
    private record Score(double seconds, String right) {}

    PeerTable(Effort effort, Cases cases, Programs programs) {
        this.effort = effort;
        this.cases = cases;
        this.programs = programs;
        timer = new Timer(effort, 6);
        patient = new Timer(effort, 13.5);
    }

    void print() {
        cccp();
        cell();
        Cases.CHAINS.forEach(this::chain);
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
        double own = patient.time(CccpBenchmark.class, "recover", Map.of("backend", backend))
                .seconds();
        row("cccp, the paper's example", new Score(own, ""), "NumPy", new Score(numpy.workSeconds(), ""), 100);
    }

    private void cell() {
        Case cell = cases.cell();
        Local local = new Local(cell, effort.count(200));
        for (String method : List.of("trf", "lm")) {
            local.beside(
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
                patient.time(HipparchusBenchmark.class, "recover", Map.of("data", hipparchus.data))
                        .seconds(),
                right(costs, local.best.cost()));
        row(local.work, local.own, "Hipparchus", peer, 1);
        Score warned = new Score(seconds(cell, "local", "recoverAndWarn"), local.own.right);
        row("the same, with tanfit's warnings", warned, "Hipparchus", peer, 0);
    }

    private static double cost(HipparchusBenchmark hipparchus, double[] start) {
        try {
            return hipparchus.minimise(start).getChiSquare();
        } catch (MathRuntimeException gaveUp) {
            return Double.POSITIVE_INFINITY;
        }
    }

    private void chain(Cases.Chain springs) {
        Case chain = cases.chain(springs);
        int runs = effort.count(5);
        Problem problem = Problem.of(chain.model(), chain.data(), Backends.usual());
        double best =
                new LocalFit(problem).minimise(Cases.array(springs.springs())).cost();
        double[] costs = IntStream.rangeClosed(1, runs)
                .mapToDouble(seed -> RecoveryBenchmark.recovery("search", backend)
                        .run(Run.defaults().withSeed(seed))
                        .recover(problem.model(), problem.data())
                        .best()
                        .cost())
                .toArray();
        Output scipy =
                programs.python("chain.py", chain.dataFile(), springs.springs().size(), runs);
        row(
                "search, " + chain.name(),
                new Score(seconds(chain, "search", "recoverAndWarn"), right(costs, best)),
                "differential evolution",
                new Score(scipy.workSeconds(), right(scipy.numbers("costs"), best)),
                5);
    }

    private void longChain() {
        Case chain = cases.longChain();
        Local local = new Local(chain, effort.count(10));
        local.beside(
                "sparse SciPy",
                programs.python("long_chain.py", chain.dataFile(), local.file, effort.seconds(PEER_SECONDS)),
                2);
    }

    /** The two take turns, after a turn each that builds the command and fills the file cache. */
    private void process() {
        Case cell = cases.cell();
        double[] own = new double[1 + effort.count(11)];
        double[] peer = new double[own.length];
        for (int k = 0; k < own.length; k++) {
            own[k] = programs.tanfit("recover", cell.modelFile(), cell.dataFile(), "--noise", cell.noise())
                    .seconds();
            peer[k] = programs.python("cell.py", cell.dataFile()).seconds();
        }
        row("the whole process, " + cell.name(), warm(own), "SciPy script", warm(peer), 1);
    }

    private static Score warm(double[] times) {
        double[] sorted = Arrays.stream(times).skip(1).sorted().toArray();
        return new Score(sorted[sorted.length / 2], "");
    }

    private double seconds(Case problem, String solver, String method) {
        return (solver.equals("local") ? patient : timer)
                .time(RecoveryBenchmark.class, method, problem.parameters(solver, backend))
                .seconds();
    }

    private static String right(double[] costs, double best) {
        return Arrays.stream(costs).filter(c -> c <= best * (1 + SAME_VALUE)).count() + "/" + costs.length;
    }

    private void row(String work, Score own, String name, Score peer, int target) {
        double ratio = peer.seconds / own.seconds;
        table.row(
                work,
                Table.time(own.seconds),
                own.right,
                name,
                Table.time(peer.seconds),
                peer.right,
                Table.digits(ratio, 3),
                target == 0 ? "" : target + Table.met(effort, ratio >= target));
    }

    /** tanfit's {@code local}: timed from the middle of the bounds, and tried from starts that the peers get too. */
    private final class Local {
        final String work;
        final Solution best;
        final List<double[]> starts;
        final Path file;
        final Score own;

        Local(Case problem, int count) {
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
            own = new Score(seconds(problem, "local", "recover"), right(costs, best.cost()));
        }

        void beside(String name, Output peer, int target) {
            requireSame(name, peer.numbers("theta"), peer.numbers("std"));
            row(work, own, name, new Score(peer.workSeconds(), right(peer.numbers("costs"), best.cost())), target);
        }

        void requireSame(String name, double[] theta, double[] std) {
            double[] errors = best.estimates().stream()
                    .mapToDouble(estimate -> estimate.std().orElse(Double.NaN))
                    .toArray();
            Agreement.require("the parameters of tanfit and " + name, best.theta(), theta, SAME_VALUE);
            Agreement.require("the standard errors of tanfit and " + name, errors, std, SAME_ERROR);
        }
    }
}
