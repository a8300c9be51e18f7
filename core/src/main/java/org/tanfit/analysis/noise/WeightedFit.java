package org.tanfit.analysis.noise;

import java.util.Optional;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;
import org.tanfit.recovery.LocalFit;
import org.tanfit.recovery.Optimum;
import org.tanfit.recovery.Problem;
import org.tanfit.recovery.residual.Blocks;
import org.tanfit.recovery.residual.Linearisation;

/** A point under some weights, with the tests of its residuals, which are made on first use. For one thread. */
final class WeightedFit {
    /** Weights settle in a few rounds; this only ends a cycle. */
    private static final int MOST_REWEIGHTINGS = 25;

    /** Weights have settled when a new fit gains less than this many noise variances. */
    private static final double SETTLED = 1e-6;

    final Problem problem;
    final Optimum optimum;
    final BooleanSupplier stop;
    private @Nullable Linearisation linearisation;
    private @Nullable ResidualTests tests;
    private @Nullable GoodnessOfFit goodness;

    WeightedFit(Problem problem, Optimum optimum, BooleanSupplier stop) {
        this.problem = problem;
        this.optimum = optimum;
        this.stop = stop;
    }

    /** Iteratively reweighted least squares from this point; this fit itself if its weights do not depend on the fit. */
    WeightedFit settled() {
        return problem.reweighted(theta())
                .map(reweighted -> settled(Blocks.of(reweighted), theta()))
                .orElse(this);
    }

    /** The same from other weights and another start. */
    WeightedFit settled(Blocks blocks, double[] start) {
        Problem current = blocks.into(problem);
        double[] theta = start;
        for (int k = 1; ; k++) {
            LocalFit fit = localFit(current);
            double before = fit.at(theta).cost();
            Optimum reached = fit.minimise(theta);
            theta = reached.theta();
            boolean done = k > MOST_REWEIGHTINGS
                    || stop.getAsBoolean()
                    || !Double.isFinite(reached.cost())
                    || (k > 1 && before - reached.cost() <= SETTLED * Math.pow(current.sigma(reached.cost()), 2));
            Optional<Problem> next = done ? Optional.empty() : current.reweighted(theta);
            if (next.isEmpty()) {
                return new WeightedFit(current, reached, stop);
            }
            current = next.get();
        }
    }

    /** One fit from this point under other weights, which stay as they are. */
    WeightedFit under(Blocks blocks) {
        Problem other = blocks.into(problem);
        return new WeightedFit(other, localFit(other).minimise(theta()), stop);
    }

    private LocalFit localFit(Problem weighted) {
        return new LocalFit(weighted.misfit(), weighted.parameters(), stop);
    }

    /** The cost of another point. */
    double costAt(double[] theta) {
        return localFit(problem).at(theta).cost();
    }

    Blocks blocks() {
        return Blocks.of(problem);
    }

    double[] theta() {
        return optimum.theta();
    }

    /** Whether the residuals are only rounding errors. */
    boolean isExact() {
        return problem.relativeRms(optimum.cost()) <= GoodnessOfFit.EXACT
                && problem.data().size() == 1;
    }

    Linearisation linearisation() {
        if (linearisation == null) {
            linearisation = Linearisation.of(blocks(), theta());
        }
        return linearisation;
    }

    ResidualTests tests() {
        if (tests == null) {
            tests = new ResidualTests(linearisation(), theta(), stop);
        }
        return tests;
    }

    GoodnessOfFit goodness() {
        if (goodness == null) {
            goodness = new GoodnessOfFit(problem, theta(), tests());
        }
        return goodness;
    }

    boolean isPoor() {
        return goodness().fault().isPresent();
    }
}
