package org.tanfit.analysis.noise;

import java.util.BitSet;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.tanfit.recovery.Optimum;
import org.tanfit.recovery.Problem;
import org.tanfit.recovery.residual.Blocks;
import org.tanfit.recovery.residual.ResidualBlock;

/**
 * Takes a first fit to the weights and errors that its residuals call for: it tests the variance, looks for outliers,
 * and then tests for uneven and correlated noise. Each step fires on clean data about once in a thousand, and the
 * problem is otherwise left as it is. Safe to share between threads.
 */
public final class NoiseAnalysis {
    private final Function<Problem, double[]> solver;
    private final boolean optimal;

    /** The fit that is reported, and the one without any outlier; null until they are needed. */
    private WeightedFit reported;

    private @Nullable WeightedFit clean;
    private @Nullable NoiseFindings findings;
    private Problem problem;

    private NoiseAnalysis(WeightedFit start, Function<Problem, double[]> solver, boolean optimal) {
        this.solver = solver;
        this.optimal = optimal;
        reported = start;
        problem = start.problem;
    }

    /**
     * Analyses the best optimum of a problem.
     *
     * @param solver gives the best point of the problem under other weights
     * @param stop ends every fit
     */
    public static NoiseAnalysis of(
            Problem problem, Optimum best, Function<Problem, double[]> solver, BooleanSupplier stop) {
        NoiseAnalysis analysis = new NoiseAnalysis(new WeightedFit(problem, best, stop).settled(), solver, true);
        // A study fits thousands of times under a chosen noise, and never asks for the findings.
        if (problem.data().size() > 1
                || Blocks.of(problem).get(0).noiseOpen()
                || problem.data().get(0).isRobust()) {
            var unused = analysis.clean();
        }
        return analysis;
    }

    /** For a point that is no optimum. Its residuals are judged, but tell nothing about the noise. */
    public static NoiseAnalysis untested(Problem problem, Optimum point) {
        WeightedFit fit = new WeightedFit(problem, point, () -> false);
        NoiseAnalysis analysis = new NoiseAnalysis(fit, unused -> point.theta(), false);
        analysis.clean = fit;
        return analysis;
    }

    /** The problem with the final weights and covariance; the given one if nothing has changed. */
    public synchronized Problem problem() {
        return problem;
    }

    /** The optimum under those weights. */
    public synchronized Optimum optimum() {
        return reported.optimum;
    }

    /** Whether this is a better optimum of {@link #problem} than the one whose residuals were tested. */
    public synchronized boolean isOvertakenBy(Optimum other) {
        return other.cost() + problem.margin(other.cost()) < reported.optimum.cost();
    }

    /** The analysis of such an optimum. It starts from these weights, but with all samples. */
    public synchronized NoiseAnalysis movedTo(double[] theta) {
        Blocks blocks = reported.blocks();
        WeightedFit start = reported.settled(blocks.map(set -> blocks.get(set).without(new BitSet())), theta);
        return of(start.problem, start.optimum, solver, start.stop);
    }

    /** What was found, for the user. */
    public synchronized NoiseFindings findings() {
        if (findings == null) {
            WeightedFit without = clean();
            findings = new NoiseReport(reported, without, problem, optimal).findings();
        }
        return findings;
    }

    private synchronized WeightedFit clean() {
        if (clean != null) {
            return clean;
        }
        WeightedFit plain = reported;
        if (plain.isExact() || plain.problem.degreesOfFreedom() == 0) {
            clean = plain;
            return plain;
        }
        WeightedFit all = VarianceChoice.of(plain, solver);
        Optional<WeightedFit> without = new Outliers(plain, solver).removedFrom(all);
        reported = without.map(fit -> readmitted(fit, plain)).orElse(all);
        problem = withErrors(reported);
        clean = without.orElse(all);
        return clean;
    }

    /** The fit with the outliers of every data set that is not robust, under the noise that the other samples show. */
    private static WeightedFit readmitted(WeightedFit clean, WeightedFit plain) {
        Blocks blocks = clean.blocks();
        if (blocks.list().stream().allMatch(block -> block.data().isRobust())) {
            return clean;
        }
        if (blocks.list().stream()
                .noneMatch(block -> block.data().isRobust() || block.variance().isPresent())) {
            return plain;
        }
        return clean.under(blocks.map(set -> blocks.get(set).data().isRobust()
                ? blocks.get(set)
                : blocks.get(set).without(new BitSet())));
    }

    private static Problem withErrors(WeightedFit fit) {
        GoodnessOfFit goodness = fit.goodness();
        Problem weighted = fit.problem;
        if (!goodness.isCertainlyPoor()) {
            weighted = Sandwich.applied(
                    weighted,
                    fit.tests(),
                    IntStream.range(0, weighted.data().size())
                            .filter(set -> fit.blocks().get(set).noiseOpen()));
        }
        return weighted;
    }

    /** The problem, with a misfit in which no part that the fit misses is weighted away. */
    public synchronized Problem problemToReport() {
        boolean levelled = reported.blocks().list().size() > 1
                || reported.blocks().get(0).hasLevelForEachOutput()
                || reported.blocks().list().stream()
                        .map(ResidualBlock::variance)
                        .anyMatch(Optional::isPresent);
        if (!levelled || !reported.isPoor()) {
            return problem;
        }
        double factor = reported.goodness().misfit() / problem.relativeRms(reported.optimum.cost());
        return factor > 1 && Double.isFinite(factor)
                ? Blocks.of(problem).withHiddenMisfit(factor).into(problem)
                : problem;
    }
}
