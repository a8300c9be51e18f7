package org.tanfit.analysis;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.tanfit.analysis.noise.LackOfFit;
import org.tanfit.lft.Parameter;
import org.tanfit.recovery.Optimum;
import org.tanfit.recovery.Problem;
import org.tanfit.recovery.residual.Blocks;
import org.tanfit.recovery.residual.Linearisation;
import org.tanfit.recovery.residual.Series;
import org.tanfit.statistics.Quantiles;

/** A fit that allows for some traps, under the weights of the result that it is compared with. For one thread. */
final class TrapFit {
    /** A gain is no chance if noise would give it this rarely. Several are tried on every fit, so it is strict. */
    private static final double IMPLAUSIBLE = 1e-4;

    /** Two explanations are as good if noise would make them differ so much more often than this. */
    private static final double PLAUSIBLE = 1e-2;

    /** Neighbouring residuals are alike if their correlation is this many of its standard errors. */
    private static final double CORRELATED_SIGMAS = 3;

    /** Residuals with a higher correlation are five times their scatter, and no test tells them from a wrong model's. */
    private static final double SMOOTH = 0.96;

    /** Correlated residuals above this share of the data are more likely a missing part, such as a second mode, than noise. */
    private static final double LARGEST_CORRELATED = 0.1;

    final Traps traps;
    private final Problem problem;
    private final Optimum optimum;

    /** That of neighbouring residuals. */
    private final double correlation;

    private @Nullable Boolean explains;

    TrapFit(Traps traps, Problem problem, Optimum optimum) {
        this.traps = traps;
        this.problem = problem;
        this.optimum = optimum;
        List<Series> all = Blocks.of(problem).list().stream()
                .flatMap(block -> block.series(optimum.theta()).stream())
                .toList();
        double squares =
                all.stream().mapToDouble(series -> series.lagProduct(0)).sum();
        correlation = squares > 0
                ? all.stream().mapToDouble(series -> series.lagProduct(1)).sum() / squares
                : 0;
    }

    double cost() {
        return optimum.cost();
    }

    /** As a share of the data of another fit, as an offset changes what counts as data. */
    double misfit(TrapFit other) {
        return other.problem.relativeRms(cost());
    }

    double value(String name) {
        return optimum.theta(
                problem.parameters().stream().map(Parameter::name).toList().indexOf(name));
    }

    /** The parameters, and the states and offsets that are estimated. */
    int unknowns() {
        return problem.size() - Blocks.of(problem).spare(problem.parameters().size());
    }

    boolean isCorrelated() {
        return correlation * Math.sqrt(problem.size()) > CORRELATED_SIGMAS;
    }

    /** Whether it leaves only noise, which may be correlated. */
    boolean explains() {
        if (explains == null) {
            explains = misfit(this) < LackOfFit.NEGLIGIBLE
                    || (correlation < SMOOTH
                            && !(isCorrelated() && misfit(this) > LARGEST_CORRELATED)
                            && !LackOfFit.isIn(Linearisation.of(Blocks.of(problem), optimum.theta())));
        }
        return explains;
    }

    /** Whether its gain over another fit is no chance. */
    boolean beats(TrapFit other) {
        return gains(other, IMPLAUSIBLE);
    }

    /** Whether the best fit gains no more over it than noise often would. */
    boolean rivals(TrapFit best) {
        return !best.gains(this, PLAUSIBLE);
    }

    /** The F test of nested fits, with the variance of the residuals raised as an AR(1) process raises that of a mean. */
    private boolean gains(TrapFit other, double chance) {
        int freedom = problem.size() - unknowns();
        int added = Math.max(1, unknowns() - other.unknowns());
        double gain = other.cost() - cost();
        if (freedom < 1 || !(gain > 0)) {
            return false;
        }
        double alike = Math.max(0, correlation);
        double variance = cost() / freedom * (1 + alike) / (1 - alike);
        return gain > variance * Quantiles.ofSquares(added, freedom, chance);
    }
}
