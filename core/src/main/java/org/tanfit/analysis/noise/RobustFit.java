package org.tanfit.analysis.noise;

import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.tanfit.recovery.LocalFit;
import org.tanfit.recovery.residual.Blocks;
import org.tanfit.statistics.Quantiles;

/**
 * An M-estimate by iteratively reweighted least squares: Huber's (1964) loss, whose optimum is easy to reach, and then
 * Tukey's biweight, which lets go of far samples. The scale is the median residual of each group of samples.
 */
final class RobustFit {
    /** In root mean squares of a sample's noise. The usual constants, for an efficiency of 95 % or more. */
    private static final double HUBER = 1.345;

    private static final double BIWEIGHT = 4.685;

    /** A weight of zero would be an infinite deviation. */
    private static final double LEAST_WEIGHT = 1e-12;

    /** The scale falls by a factor with each round, and may have decades to go. */
    private static final int MOST_ROUNDS = 30;

    /** The steps of each fit, which need not be exact as its weights are not. */
    private static final int STEPS = 20;

    /** A loss is left when a round gains less than this share of the cost. */
    private static final double SETTLED = 1e-3;

    /** The medians of chi-squared over its degrees of freedom, for a real and a complex sample. */
    static final double[] MEDIANS = {0.4549, 0.6931};

    private final WeightedFit start;
    private final Samples samples;
    private double[] theta;

    /** From a point, under the weights of a fit that leaves no sample out. */
    RobustFit(WeightedFit start, Samples samples, double[] from) {
        this.start = start;
        this.samples = samples;
        theta = from;
        iterate(size -> Math.min(1, HUBER / size));
        iterate(size -> Math.pow(Math.max(0, 1 - Math.pow(size / BIWEIGHT, 2)), 2));
    }

    double[] theta() {
        return theta;
    }

    /** The noise variance that the median of some samples' mean squares shows. */
    static double variance(Samples samples, double[] squares, int[] chosen) {
        double[] scaled = new double[chosen.length];
        for (int k = 0; k < scaled.length; k++) {
            scaled[k] = squares[chosen[k]] / MEDIANS[samples.width(chosen[k]) - 1];
        }
        return scaled.length == 0 ? 0 : Quantiles.median(scaled);
    }

    /** The weights by which samples are judged at a point. */
    static Blocks judging(Blocks blocks, double[] theta) {
        return blocks.map(set -> blocks.get(set).withFittedMagnitudes(theta));
    }

    private void iterate(DoubleUnaryOperator weightOfSize) {
        for (int round = 0; round < MOST_ROUNDS && !start.stop.getAsBoolean(); round++) {
            Blocks blocks = judging(start.blocks(), theta);
            double[] residuals = new double[blocks.size()];
            blocks.misfit().evaluate(theta, residuals, null);
            double[] squares = samples.squares(residuals);
            double whole = variance(
                    samples, squares, IntStream.range(0, samples.count()).toArray());
            double[] variances = new double[samples.count()];
            Arrays.fill(variances, whole);
            for (int[] group : samples.groups()) {
                double variance = variance(samples, squares, group);
                Arrays.stream(group).forEach(k -> variances[k] = variance);
            }
            double[][] deviations =
                    blocks.list().stream().map(block -> block.deviations()).toArray(double[][]::new);
            double least = Math.pow(Blocks.NOISE_FLOOR * blocks.rms(), 2);
            for (int k = 0; k < samples.count(); k++) {
                double variance = Math.max(least, variances[k]);
                double weight = Math.max(LEAST_WEIGHT, weightOfSize.applyAsDouble(Math.sqrt(squares[k] / variance)));
                for (int number : samples.numbers(k)) {
                    deviations[samples.set(k)][number] *= Math.sqrt(variance / weight);
                }
            }
            LocalFit fit = new LocalFit(
                    blocks.map(set -> blocks.get(set).withDeviations(deviations[set]))
                            .misfit(),
                    start.problem.parameters(),
                    start.stop);
            double before = fit.at(theta).cost();
            var reached = fit.minimise(theta, SETTLED * SETTLED, STEPS);
            theta = reached.theta();
            if (!(before - reached.cost() > SETTLED * before)) {
                return;
            }
        }
    }
}
