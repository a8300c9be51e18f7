package org.tanfit.solver.gradient.search;

import org.tanfit.recovery.Optimum;
import org.tanfit.recovery.Problem;
import org.tanfit.recovery.shared.Residuals;

/**
 * Decides when the multistart may stop. It counts the starts since the last discovery, which is a new or a better
 * solution. It stops when enough independent ones have reached known solutions or, where solutions are hard to reach,
 * when several times as many have discovered nothing. The rule is a heuristic, and its counts trade time against the
 * rate of misses that {@code benchmarks/run --search-rate} measures.
 */
final class StoppingRule {
    /** A basin as large as the known ones together escapes this many repeats with a chance of 2^-16. */
    private static final int REQUIRED_REPEATS = 16;

    /** The least number of starts after a discovery, so that even the smallest problem gets a further round. */
    private static final int BASE_STARTS = 16;

    /** Further starts for each parameter, as false optima multiply with the dimension. */
    private static final int STARTS_PER_PARAMETER = 6;

    /** Where repeats are rare, this many times the starts stand in for them, so that the search still ends. */
    private static final int RARE_REPEATS_FACTOR = 6;

    /** Even then this many repeats are needed: a solution that was reached once may be one of many. */
    private static final int MIN_REPEATS = 3;

    /** Multiplies the counts if the best fit leaves more than noise, since a narrow basin may hide the real one. */
    private static final double POOR_FIT_CAUTION = 8;

    /** A relative RMS misfit above this is more than usual noise. It only prolongs the search, so it is set low. */
    private static final double SUSPECT_MISFIT = 0.05;

    /** Multiplies the counts if the best fit hardly uses some parameter, as is common at a false optimum. */
    private static final double POORLY_DETERMINED_CAUTION = 2;

    /** A relative RMS misfit below this is rounding error, in which a trend means nothing. */
    private static final double ROUNDING_MISFIT = 1e-9;

    /** The residuals are tested again only when the cost has fallen by this share, as less hardly changes them. */
    private static final double RETEST_GAIN = 1e-3;

    private final Problem problem;
    private final Continuation continuation;
    private final double effort;
    private int starts;
    private int lastDiscovery;
    private int repeats;
    private int independentRepeats;
    private double judgedCost = Double.POSITIVE_INFINITY;
    private boolean poorFit;
    private double caution = 1;

    StoppingRule(Problem problem, Continuation continuation, double effort) {
        this.problem = problem;
        this.continuation = continuation;
        this.effort = effort;
    }

    /** Counts a start; {@code independent} is false if it was derived from a known optimum. */
    void record(OptimumArchive.Novelty novelty, boolean independent) {
        starts++;

        if (novelty == OptimumArchive.Novelty.REPEAT || novelty == OptimumArchive.Novelty.SAME_VALLEY) {
            repeats++;
            independentRepeats += independent && novelty == OptimumArchive.Novelty.REPEAT ? 1 : 0;
        } else if (novelty != OptimumArchive.Novelty.WORSE) {
            lastDiscovery = starts;
            repeats = 0;
            independentRepeats = 0;
        }
    }

    private boolean leavesMoreThanNoise(Optimum best) {
        double share = problem.relativeRms(best.cost());
        Residuals residuals = new Residuals(problem, best.theta());
        return share > ROUNDING_MISFIT
                && (share > SUSPECT_MISFIT || residuals.haveTrend() || continuation.surrogatesFitBetterThan(residuals));
    }

    /** Whether the search may stop. */
    boolean isSatisfied(OptimumArchive archive) {
        archive.best()
                .filter(best -> best.cost() < judgedCost * (1 - RETEST_GAIN))
                .ifPresent(best -> {
                    judgedCost = best.cost();
                    poorFit = leavesMoreThanNoise(best);
                });
        caution = poorFit ? POOR_FIT_CAUTION : archive.poorlyDetermined().length > 0 ? POORLY_DETERMINED_CAUTION : 1;
        return (starts - lastDiscovery >= requiredStarts() && independentRepeats >= effort * caution * REQUIRED_REPEATS)
                || (starts - lastDiscovery >= RARE_REPEATS_FACTOR * requiredStarts() && repeats >= MIN_REPEATS);
    }

    /** How many starts must follow the last discovery. */
    private double requiredStarts() {
        return effort
                * caution
                * (BASE_STARTS + STARTS_PER_PARAMETER * problem.parameters().size());
    }

    int starts() {
        return starts;
    }

    /** An estimate of the total number of starts, for the display of progress. */
    long expectedStarts() {
        double needed = effort * caution * REQUIRED_REPEATS * (starts - lastDiscovery + 1) / (independentRepeats + 1);
        return Math.max(
                starts + 1,
                lastDiscovery
                        + (long) Math.max(requiredStarts(), Math.min(RARE_REPEATS_FACTOR * requiredStarts(), needed)));
    }

    String describe() {
        return "the last " + (starts - lastDiscovery) + " of " + starts + " starts found nothing new, and " + repeats
                + " of them reached a known solution";
    }
}
