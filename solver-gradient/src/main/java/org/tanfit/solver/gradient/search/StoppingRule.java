package org.tanfit.solver.gradient.search;

import java.util.HashSet;
import java.util.Set;
import org.tanfit.recovery.Optimum;
import org.tanfit.recovery.Problem;
import org.tanfit.recovery.shared.Residuals;

/**
 * Decides when the multistart may stop. It counts the starts since the last discovery, which is a new or a better
 * solution. It stops when the chance of an unseen solution is small, or when enough independent starts have reached known
 * ones, or, where solutions are hard to reach, when several times as many have discovered nothing. The counts trade time
 * against the rate of misses that {@code benchmarks/run --search-rate} measures.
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

    /** The share of the solutions' basins that may stay unseen. One solution needs 21 repeats for it, and two need 36. */
    private static final double UNSEEN_SOLUTIONS = 0.005;

    /** A search that ends with ten times as much unseen says so. */
    private static final double UNSEEN_TO_WARN = 0.05;

    /** Multiplies the counts if the best fit leaves more than noise, as any model of real data does. */
    private static final double TREND_CAUTION = 2;

    /**
     * Or this does, if a narrow basin may hide a far better fit: the misfit is large, some parameter is idle, or
     * new optima keep turning up.
     */
    private static final double POOR_FIT_CAUTION = 8;

    /** They have stopped turning up when unseen basins are expected to make less than this share of the box. */
    private static final double UNSEEN_OPTIMA = 0.02;

    /** Optima are told apart by the logarithm of their cost, to this resolution, as a coarse fit ends a little short. */
    private static final double COST_RESOLUTION = 0.02;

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
    private boolean poorFit = true;
    private boolean largeMisfit;
    private double caution = 1;
    private int solutions;

    /** The independent starts, and the levels of cost at which they have ended. */
    private int independentStarts;

    private final Set<Long> levels = new HashSet<>();

    StoppingRule(Problem problem, Continuation continuation, double effort) {
        this.problem = problem;
        this.continuation = continuation;
        this.effort = effort;
    }

    /** Counts a start that ended at this cost; {@code independent} is false if it was derived from a known optimum. */
    void record(OptimumArchive.Novelty novelty, boolean independent, double cost) {
        starts++;
        if (independent) {
            independentStarts++;
            levels.add(Math.round(Math.log(cost) / COST_RESOLUTION));
        }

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
                && (share > SUSPECT_MISFIT
                        || residuals.haveTrend()
                        || residuals.haveSpike()
                        || continuation.surrogatesFitBetterThan(residuals));
    }

    /** Whether the search may stop. */
    boolean isSatisfied(OptimumArchive archive) {
        archive.best()
                .filter(best -> best.cost() < judgedCost * (1 - RETEST_GAIN))
                .ifPresent(best -> {
                    judgedCost = best.cost();
                    poorFit = leavesMoreThanNoise(best);
                    largeMisfit = problem.relativeRms(best.cost()) > SUSPECT_MISFIT;
                });
        caution = caution(archive);
        solutions = archive.size();
        int quiet = starts - lastDiscovery;
        return (quiet >= requiredStarts() && independentRepeats >= requiredRepeats())
                || (solutions == 1
                        && quiet >= requiredStarts() / 2
                        && independentRepeats >= caution * repeatsToSeeAll())
                || (quiet >= startsWithRareRepeats() && repeats >= MIN_REPEATS);
    }

    /** A model that has shown several solutions is likely to have more. */
    private double requiredRepeats() {
        return Math.max(effort * caution * REQUIRED_REPEATS, solutions > 1 ? repeatsToSeeAll() : 0);
    }

    /** The repeats at which the {@link #unseenShare} of the solutions is small enough. */
    private double repeatsToSeeAll() {
        return effort * (0.5 + Math.sqrt(0.25 + solutions * (solutions + 1.0) / UNSEEN_SOLUTIONS));
    }

    /** Whether there are several solutions, and too few starts have reached them to rule out more. */
    boolean mayHaveMissedTwins() {
        return solutions > 1 && unseenShare(solutions, independentRepeats) > UNSEEN_TO_WARN;
    }

    private double caution(OptimumArchive archive) {
        if (poorFit
                && (largeMisfit
                        || archive.hasIdleParameter()
                        || unseenShare(levels.size(), independentStarts) > UNSEEN_OPTIMA)) {
            return POOR_FIT_CAUTION;
        }
        return (poorFit ? TREND_CAUTION : 1) * (archive.poorlyDetermined().length > 0 ? POORLY_DETERMINED_CAUTION : 1);
    }

    /** The expected share of unseen basins after so many trials found so many (Boender and Rinnooy Kan, 1987). */
    private static double unseenShare(int found, double trials) {
        return trials < found + 2 ? 1 : found * (found + 1.0) / (trials * (trials - 1));
    }

    /** Whether the best fit left only noise when {@link #isSatisfied} was last asked. */
    boolean areDataExplained() {
        return !poorFit;
    }

    /** How many starts must follow the last discovery. */
    private double requiredStarts() {
        return effort
                * caution
                * (BASE_STARTS + STARTS_PER_PARAMETER * problem.parameters().size());
    }

    /** Where even a poor fit is hard to reach, a better one may well be harder, so that gets the full caution. */
    private double startsWithRareRepeats() {
        return RARE_REPEATS_FACTOR * requiredStarts() * (poorFit ? POOR_FIT_CAUTION / caution : 1);
    }

    int starts() {
        return starts;
    }

    /** An estimate of the total number of starts, from the rate of repeats so far. */
    long expectedStarts() {
        double perRepeat = (starts - lastDiscovery + 1.0) / (independentRepeats + 1);
        double forRepeats = Math.max(requiredStarts(), perRepeat * requiredRepeats());
        double forUnseen =
                solutions == 1 ? Math.max(requiredStarts() / 2, perRepeat * caution * repeatsToSeeAll()) : forRepeats;
        double needed = Math.min(startsWithRareRepeats(), Math.min(forUnseen, forRepeats));
        return Math.max(starts + 1, lastDiscovery + (long) Math.ceil(needed));
    }

    /** The number of starts that had run at the last discovery. */
    int lastDiscovery() {
        return lastDiscovery;
    }

    String describe() {
        return "the last " + (starts - lastDiscovery) + " of " + starts + " starts found nothing new, and " + repeats
                + " of them reached a known solution";
    }
}
