package org.tanfit.solver.gradient.search;

import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.stream.IntStream;
import org.tanfit.plugin.Settings;
import org.tanfit.recovery.Outcome;
import org.tanfit.recovery.Outcome.Reach;
import org.tanfit.recovery.Problem;
import org.tanfit.recovery.Run;

/**
 * One run of the search. It goes in rounds: the starts of a round depend only on the rounds before it and are merged in
 * their order, so the result does not depend on the number of threads.
 */
public final class Search {
    private static final int ROUND = 16;

    private final Problem problem;
    private final Run run;
    private final int maxStarts;
    private final Landscapes landscapes;
    private final Findings findings;
    private final Starts starts;
    private final Evidence evidence;
    private final ConcurrentLinkedQueue<Explorer> idle = new ConcurrentLinkedQueue<>();
    private long iterations;

    /** Prepares a run. */
    public Search(Problem problem, Run run, Settings settings) {
        this.problem = problem;
        this.run = run;
        maxStarts = settings.get(SearchPlugin.MAX_STARTS);
        landscapes = new Landscapes(problem, run);
        Symmetries symmetries = Symmetries.of(problem);
        findings = new Findings(problem, symmetries, run);
        starts = new Starts(problem.parameters(), landscapes.paths(), symmetries, run.seed());
        evidence = new Evidence(problem, landscapes, settings.get(SearchPlugin.EFFORT));
    }

    /** Runs to the end. */
    public Outcome finish() {
        while (true) {
            explore(starts.next(Math.min(ROUND, maxStarts - evidence.starts()), findings));
            if (run.shouldStop()) {
                return outcome(
                        Reach.INTERRUPTED,
                        "stopped by the time limit or by request after " + evidence.starts() + " starts");
            }
            if (findings.isFull()) {
                return outcome(Reach.INTERRUPTED, "stopped at the limit of " + Findings.MOST_SOLUTIONS + " solutions");
            }
            if (evidence.suffices(findings)) {
                return outcome(Reach.SEARCHED, evidence.describe());
            }
            if (evidence.starts() >= maxStarts) {
                return outcome(Reach.INTERRUPTED, "reached search.max_starts: " + evidence.describe());
            }
            run.progress(evidence.starts(), Math.min(maxStarts, evidence.expectedStarts()), findings.status());
        }
    }

    private void explore(List<Start> round) {
        double worthPolishing = findings.worthPolishing();
        List<Explorer.Trip> trips = run.map(round.size(), k -> {
            Explorer explorer =
                    Objects.requireNonNullElseGet(idle.poll(), () -> new Explorer(problem, landscapes, run));
            Explorer.Trip trip = explorer.descend(round.get(k), worthPolishing);
            idle.add(explorer);
            return trip;
        });
        for (int k : IntStream.range(0, trips.size())
                .boxed()
                .sorted(Comparator.comparingDouble(i -> trips.get(i).optimum().cost()))
                .toList()) {
            iterations += trips.get(k).iterations();
            Findings.News news = findings.add(trips.get(k).optimum());
            evidence.record(news, round.get(k).independent());
        }
    }

    private Outcome outcome(Reach reach, String termination) {
        return new Outcome(findings.solutions(), reach, termination, iterations);
    }
}
