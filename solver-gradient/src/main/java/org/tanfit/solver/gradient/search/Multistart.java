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

    /** Rounds begin small, as no start can stop early until a round has shown the basins. */
    private static final int SMALLEST_ROUND = 2;

    private final Problem problem;
    private final Run run;
    private final int maxStarts;
    private final OptimumArchive archive;
    private final KnownBasins basins;
    private final PathChoice paths;
    private final StartGenerator starts;
    private final StoppingRule stoppingRule;
    private final ConcurrentLinkedQueue<LocalDescent> spareWorkspaces = new ConcurrentLinkedQueue<>();
    private long iterations;

    /** The discovery after which the starts from the bounds were last made. */
    private int boundsTriedFor = -1;

    /** Prepares a run. */
    public Multistart(Problem problem, Run run, Settings settings) {
        this.problem = problem;
        this.run = run;
        maxStarts = settings.get(SearchSettings.MAX_STARTS);
        Continuation continuation = new Continuation(problem, run);
        Symmetries symmetries = Symmetries.of(problem, run::shouldStop);
        archive = new OptimumArchive(problem, symmetries, run);
        basins = new KnownBasins(symmetries);
        paths = new PathChoice(continuation.paths());
        starts = new StartGenerator(problem.parameters(), continuation, symmetries, run.seed());
        stoppingRule = new StoppingRule(problem, continuation, settings.get(SearchSettings.EFFORT));
    }

    /** Runs to the end. */
    public Outcome solve() {
        List<Start> round = nextRound();
        while (true) {
            runRound(round);
            if (run.shouldStop()) {
                return outcome(
                        Reach.INTERRUPTED,
                        "stopped by the time limit or by request after " + stoppingRule.starts() + " starts");
            }
            if (archive.isFull()) {
                return outcome(Reach.INTERRUPTED, "stopped at the limit of " + Symmetries.MOST_LISTED + " solutions");
            }
            boolean satisfied = stoppingRule.isSatisfied(archive);
            if (satisfied && boundsTriedFor == stoppingRule.lastDiscovery()) {
                return finished();
            }
            if (stoppingRule.starts() >= maxStarts) {
                return outcome(Reach.INTERRUPTED, "reached search.max_starts: " + stoppingRule.describe());
            }
            run.progress(stoppingRule.starts(), Math.min(maxStarts, stoppingRule.expectedStarts()), archive.status());
            round = satisfied ? fromTheBounds() : nextRound();
        }
    }

    private List<Start> nextRound() {
        return starts.next(roundSize(), archive, favouredPaths());
    }

    /** The last round, unless it discovers something. */
    private List<Start> fromTheBounds() {
        boundsTriedFor = stoppingRule.lastDiscovery();
        List<Start> round = starts.fromTheBounds(archive.best().orElseThrow().theta(), favouredPaths());
        return round.subList(0, Math.min(round.size(), maxStarts - stoppingRule.starts()));
    }

    private List<List<Stage>> favouredPaths() {
        return stoppingRule.areDataExplained() ? paths.bySuccess() : paths.plain();
    }

    private Outcome finished() {
        Outcome outcome = outcome(Reach.SEARCHED, stoppingRule.describe());
        return stoppingRule.mayHaveMissedTwins()
                ? outcome.withWarning(
                        "few starts reach the solutions, so there may be more than are listed; narrow the bounds, or raise search.effort")
                : outcome;
    }

    /** Rounds grow by half, and shrink again so as not to run far past the expected end. */
    private int roundSize() {
        int done = stoppingRule.starts();
        long wanted = Math.min(Math.min(STARTS_PER_ROUND, done / 2), stoppingRule.expectedStarts() - done);
        return (int) Math.min(Math.max(SMALLEST_ROUND, wanted), maxStarts - done);
    }

    private void runRound(List<Start> round) {
        LocalDescent.Standard standard = new LocalDescent.Standard(
                archive.refinementThreshold(),
                archive.best().map(best -> problem.margin(best.cost())).orElse(0.0),
                stoppingRule.areDataExplained());
        List<LocalDescent.Endpoint> endpoints = run.map(round.size(), k -> {
            LocalDescent descent =
                    Objects.requireNonNullElseGet(spareWorkspaces.poll(), () -> new LocalDescent(problem, basins, run));
            LocalDescent.Endpoint endpoint = descent.descend(round.get(k), standard);
            spareWorkspaces.add(descent);
            return endpoint;
        });
        for (int k : IntStream.range(0, endpoints.size())
                .boxed()
                .sorted(Comparator.comparingDouble(
                        i -> endpoints.get(i).optimum().cost()))
                .toList()) {
            LocalDescent.Endpoint endpoint = endpoints.get(k);
            iterations += endpoint.iterations();
            OptimumArchive.Novelty novelty = archive.add(endpoint.optimum());
            stoppingRule.record(
                    novelty, round.get(k).independent(), endpoint.optimum().cost());
            paths.record(round.get(k), novelty);
            endpoint.way().forEach(waypoint -> basins.add(waypoint, endpoint.optimum()));
        }
    }

    private Outcome outcome(Reach reach, String termination) {
        return new Outcome(archive.solutions(), reach, termination, iterations);
    }
}
