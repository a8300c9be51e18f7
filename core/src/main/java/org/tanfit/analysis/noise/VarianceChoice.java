package org.tanfit.analysis.noise;

import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.tanfit.recovery.Problem;
import org.tanfit.recovery.residual.Alignment;
import org.tanfit.recovery.residual.Blocks;
import org.tanfit.recovery.residual.Linearisation;
import org.tanfit.recovery.residual.ResidualBlock;
import org.tanfit.recovery.residual.VarianceFit;

/** Tests each data set's noise model against a fitted variance, and takes that where the model was not chosen. */
final class VarianceChoice {
    /** A noise model is rejected if it would leave such residuals this rarely. */
    private static final double REJECTED = 1e-3;

    private VarianceChoice() {}

    /**
     * The fit under the weights that its residuals call for. A wrong model's residuals are no noise, so it keeps its own.
     *
     * @param solver gives the best point of a problem, as bad weights may have led to a false optimum
     */
    static WeightedFit of(WeightedFit start, Function<Problem, double[]> solver) {
        // Bad weights leave a trend, which looks like correlation. So the first test takes the residuals as
        // independent.
        WeightedFit trial = refitted(start, start, false);
        if (trial.equals(start)) {
            return start;
        }
        if (sets(trial)
                .noneMatch(set -> trial.blocks().get(set).variance().isPresent()
                        && rejection(trial, set, true).isPresent())) {
            return start;
        }
        WeightedFit chosen = refitted(start, trial, true);
        if (chosen.isPoor() && !chosen.stop.getAsBoolean()) {
            double[] other = solver.apply(chosen.problem);
            double cost = chosen.costAt(other);
            chosen = cost + chosen.problem.margin(cost) < chosen.optimum.cost()
                    ? chosen.settled(chosen.blocks(), other)
                    : chosen;
        }
        WeightedFit last = chosen;
        boolean wrong = last.isPoor()
                || sets(last)
                        .anyMatch(set ->
                                last.tests().hidesTrend(last.linearisation().tracks(set)));
        return wrong && start.isPoor() ? start : last;
    }

    private static IntStream sets(WeightedFit fit) {
        return IntStream.range(0, fit.blocks().list().size());
    }

    /** With a variance for each set whose model the residuals of {@code judged} reject; else as in {@code start}. */
    private static WeightedFit refitted(WeightedFit start, WeightedFit judged, boolean mayBeCorrelated) {
        Blocks blocks = start.blocks()
                .map(set -> start.blocks().get(set).noiseOpen()
                        ? rejection(judged, set, mayBeCorrelated)
                                .orElse(start.blocks().get(set))
                        : start.blocks().get(set));
        return blocks.list().equals(start.blocks().list()) ? start : start.settled(blocks, judged.theta());
    }

    /** The set's block with its fitted variance, if the residuals reject its noise model. */
    static Optional<ResidualBlock> rejection(WeightedFit fit, int set, boolean mayBeCorrelated) {
        ResidualBlock block = fit.blocks().get(set);
        Linearisation residuals = fit.linearisation();
        if (block.noiseKnown() || !ResidualTests.showsNoise(residuals, set)) {
            return Optional.empty();
        }
        double redundancy = mayBeCorrelated
                ? Alignment.of(residuals.tracks(set).stream()
                                .map(track -> track.series(residuals.residuals()))
                                .toList())
                        .redundancy()
                : 1;
        VarianceFit variance = new VarianceFit(residuals, set, block.predict(fit.theta()));
        return variance.chance(redundancy) < REJECTED
                ? Optional.of(variance.weighted(variance.curvesDiffer(redundancy)))
                : Optional.empty();
    }
}
