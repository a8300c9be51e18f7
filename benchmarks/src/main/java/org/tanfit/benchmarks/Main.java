package org.tanfit.benchmarks;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import org.openjdk.jmh.results.RunResult;
import org.openjdk.jmh.runner.RunnerException;
import org.tanfit.recovery.Outcome;

/** Times tanfit and its peers in one run, checks that their answers agree, and prints the ratios. */
public final class Main {
    private Main() {}

    /** Takes the folder of the peers, then {@code --quick} for a run that only shows that everything works. */
    public static void main(String[] arguments) throws IOException, InterruptedException, RunnerException {
        List<String> options = List.of(arguments).subList(1, arguments.length);
        if (options.equals(List.of("--search-rate"))) {
            System.exit(SearchRate.print(500) ? 0 : 1);
        }
        if (!options.isEmpty() && !options.equals(List.of("--quick"))) {
            System.err.println("usage: benchmarks/run [--quick | --search-rate]");
            System.exit(2);
        }
        var timer = new Timer(Path.of(arguments[0]), options.isEmpty() ? 8 : 1);
        System.out.printf(
                Locale.ROOT,
                "%-28s %-7s %12s  %-6s %12s %7s%n",
                "work",
                "backend",
                "tanfit (us)",
                "peer",
                "peer (us)",
                "ratio");
        cccp(timer);
    }

    private static void cccp(Timer timer) throws IOException, InterruptedException, RunnerException {
        double[] numpy = timer.python("cccp.py");
        for (RunResult result : timer.jmh(CccpBenchmark.class)) {
            var benchmark = new CccpBenchmark();
            benchmark.backend = result.getParams().getParam("backend");
            benchmark.prepare();
            Outcome outcome = benchmark.recover();
            requireSame((double) outcome.iterations(), numpy[1]);
            requireSame(outcome.candidates().get(0)[0], numpy[2]);
            requireSame(outcome.candidates().get(0)[1], numpy[3]);
            boolean checked = result.getParams().getBenchmark().endsWith("checkAndRecover");
            print(checked ? "cccp, with checks of input" : "cccp, the paper's example", result, "NumPy", numpy[0]);
        }
    }

    private static void requireSame(double own, double peer) {
        if (!(Math.abs(own - peer) <= 1e-8 * Math.abs(peer))) {
            throw new IllegalStateException("tanfit gives " + own + " where its peer gives " + peer);
        }
    }

    private static void print(String work, RunResult own, String peer, double peerTime) {
        double time = Timer.microseconds(own);
        System.out.printf(
                Locale.ROOT,
                "%-28s %-7s %12.1f  %-6s %12.1f %7.1f%n",
                work,
                own.getParams().getParam("backend"),
                time,
                peer,
                peerTime,
                peerTime / time);
    }
}
