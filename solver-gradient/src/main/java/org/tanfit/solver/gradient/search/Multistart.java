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
import org.tanfit.recovery.shared.Symmetries;

/**
 * One run of the multistart search. It goes in rounds: the starts of a round depend only on the rounds before it and
 * are merged in a fixed order, so the result does not depend on the number of threads.
 */
public final class Multistart {
    /** Enough to keep several threads busy, and few enough that hops soon use what was found. */
    private static final int STARTS_PER_ROUND = 16;

    private final Problem problem;
    private final Run run;
    private final int maxStarts;
    private final OptimumArchive archive;
    private final StartGenerator starts;
    private final StoppingRule stoppingRule;
    private final ConcurrentLinkedQueue<LocalDescent> spareWorkspaces = new ConcurrentLinkedQueue<>();
    private long iterations;

    /** Prepares a run. */
    public Multistart(Problem problem, Run run, Settings settings) {
        this.problem = problem;
        this.run = run;
        maxStarts = settings.get(SearchSettings.MAX_STARTS);
        Continuation continuation = new Continuation(problem, run);
        Symmetries symmetries = Symmetries.of(problem, run::shouldStop);
        archive = new OptimumArchive(problem, symmetries, run);
        starts = new StartGenerator(problem.parameters(), continuation, symmetries, run.seed());
        stoppingRule = new StoppingRule(problem, continuation, settings.get(SearchSettings.EFFORT));
    }

    /** Runs to the end. */
    public Outcome solve() {
        while (true) {
            runRound(starts.next(Math.min(STARTS_PER_ROUND, maxStarts - stoppingRule.starts()), archive));
            if (run.shouldStop()) {
                return outcome(
                        Reach.INTERRUPTED,
                        "stopped by the time limit or by request after " + stoppingRule.starts() + " starts");
            }
            if (archive.isFull()) {
                return outcome(Reach.INTERRUPTED, "stopped at the limit of " + Symmetries.MOST_LISTED + " solutions");
            }
            if (stoppingRule.isSatisfied(archive)) {
                return outcome(Reach.SEARCHED, stoppingRule.describe());
            }
            if (stoppingRule.starts() >= maxStarts) {
                return outcome(Reach.INTERRUPTED, "reached search.max_starts: " + stoppingRule.describe());
            }
            run.progress(stoppingRule.starts(), Math.min(maxStarts, stoppingRule.expectedStarts()), archive.status());
        }
    }

    private void runRound(List<Start> round) {
        double refinementThreshold = archive.refinementThreshold();
        List<LocalDescent.Endpoint> endpoints = run.map(round.size(), k -> {
            LocalDescent descent =
                    Objects.requireNonNullElseGet(spareWorkspaces.poll(), () -> new LocalDescent(problem, run));
            LocalDescent.Endpoint endpoint = descent.descend(round.get(k), refinementThreshold);
            spareWorkspaces.add(descent);
            return endpoint;
        });
        for (int k : IntStream.range(0, endpoints.size())
                .boxed()
                .sorted(Comparator.comparingDouble(
                        i -> endpoints.get(i).optimum().cost()))
                .toList()) {
            iterations += endpoints.get(k).iterations();
            OptimumArchive.Novelty novelty = archive.add(endpoints.get(k).optimum());
            stoppingRule.record(novelty, round.get(k).independent());
        }
    }

    private Outcome outcome(Reach reach, String termination) {
        return new Outcome(archive.solutions(), reach, termination, iterations);
    }
}
