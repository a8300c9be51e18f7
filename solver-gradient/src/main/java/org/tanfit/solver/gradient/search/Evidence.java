package org.tanfit.solver.gradient.search;

import org.tanfit.recovery.Optimum;
import org.tanfit.recovery.Problem;
import org.tanfit.recovery.shared.Residuals;

/**
 * Decides when the search has seen enough. It has when many independent starts since the last news have all reached
 * known solutions, or, where solutions are hard to reach, when a great many starts have brought no news. A best fit that
 * leaves more than noise needs several times as much, since a narrow basin may hide the real one.
 */
final class Evidence {
    private static final int REPEATS = 16;
    private static final int STARTS = 16;
    private static final int STARTS_PER_PARAMETER = 6;
    private static final int PATIENCE = 6;
    private static final int FEWEST_REPEATS = 3;
    private static final double DOUBT = 8;
    private static final double LARGE_MISFIT = 0.05;
    private static final double IDLE_DOUBT = 2;
    private static final double EXACT = 1e-9;
    private static final double CHANGE = 1e-3;

    private final Problem problem;
    private final Landscapes landscapes;
    private final double effort;
    private int starts;
    private int lastNews;
    private int repeats;
    private int independentRepeats;
    private double judgedCost = Double.POSITIVE_INFINITY;
    private boolean unexplained;
    private double doubt = 1;

    Evidence(Problem problem, Landscapes landscapes, double effort) {
        this.problem = problem;
        this.landscapes = landscapes;
        this.effort = effort;
    }

    void record(Findings.News news, boolean independent) {
        starts++;

        if (news == Findings.News.REPEAT || news == Findings.News.NEAR) {
            repeats++;
            independentRepeats += independent && news == Findings.News.REPEAT ? 1 : 0;
        } else if (news != Findings.News.MISS) {
            lastNews = starts;
            repeats = 0;
            independentRepeats = 0;
        }
    }

    private boolean leavesMoreThanNoise(Optimum best) {
        double share = problem.relativeRms(best.cost());
        Residuals residuals = new Residuals(problem, landscapes.curves(), best.theta());
        return share > EXACT && (share > LARGE_MISFIT || residuals.haveTrend() || landscapes.fitsBetterThan(residuals));
    }

    /** A best fit that hardly uses some parameter is in doubt too, as that is what a false optimum often looks like. */
    boolean suffices(Findings findings) {
        findings.best().filter(best -> best.cost() < judgedCost * (1 - CHANGE)).ifPresent(best -> {
            judgedCost = best.cost();
            unexplained = leavesMoreThanNoise(best);
        });
        doubt = unexplained ? DOUBT : findings.idle().length > 0 ? IDLE_DOUBT : 1;
        return (starts - lastNews >= quiet() && independentRepeats >= effort * doubt * REPEATS)
                || (starts - lastNews >= PATIENCE * quiet() && repeats >= FEWEST_REPEATS);
    }

    private double quiet() {
        return effort
                * doubt
                * (STARTS + STARTS_PER_PARAMETER * problem.parameters().size());
    }

    int starts() {
        return starts;
    }

    long expectedStarts() {
        double needed = effort * doubt * REPEATS * (starts - lastNews + 1) / (independentRepeats + 1);
        return Math.max(starts + 1, lastNews + (long) Math.max(quiet(), Math.min(PATIENCE * quiet(), needed)));
    }

    String describe() {
        return "the last " + (starts - lastNews) + " of " + starts + " starts found nothing new, and " + repeats
                + " of them reached a known solution";
    }
}
