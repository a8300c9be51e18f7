package org.tanfit.analysis.fit;

import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;
import org.tanfit.analysis.Estimate.Kind;
import org.tanfit.analysis.Interval;
import org.tanfit.recovery.Problem;
import org.tanfit.recovery.residual.Blocks;
import org.tanfit.recovery.residual.ResidualBlock;
import org.tanfit.recovery.shared.Sensitivity;
import org.tanfit.rtim.NoiseModel;

/**
 * The bias of weights that are taken from measured magnitudes. They favour samples that the noise has made smaller, so
 * at a relative noise level e the fitted response is too small by {@code 2 e^2}, however many samples there are.
 */
final class WeightBias {
    /** A bias below this many standard errors changes the coverage by a point at most. */
    private static final double NEGLIGIBLE = 0.3;

    /** What would have to be added to each parameter. */
    private final double[] corrections;

    private WeightBias(double[] corrections) {
        this.corrections = corrections;
    }

    static WeightBias of(Problem problem, double[] theta, Sensitivity sensitivity, double sigma) {
        double[] gradient = new double[theta.length];
        for (ResidualBlock block : Blocks.of(problem).list()) {
            if (block.assumes(NoiseModel.RELATIVE)) {
                addGradient(block, theta, sigma, gradient);
            }
        }
        return new WeightBias(sensitivity.textbookCovarianceTimes(gradient));
    }

    /** Adds {@code J' (2 e^2 y) / sigma^2} of one data set, with J and the data y whitened. */
    private static void addGradient(ResidualBlock block, double[] theta, double sigma, double[] gradient) {
        double[] values = block.data().values();
        double[] deviations = block.deviations();
        double squares = 0;
        BitSet samples = new BitSet();
        for (int k = 0; k < values.length; k++) {
            squares += Math.pow(values[k] / deviations[k], 2);
            samples.set(block.observation().sample(k));
        }
        double variance = sigma * sigma * samples.cardinality() / squares;
        if (!(2 * variance * Math.sqrt(squares) / sigma > NEGLIGIBLE)) {
            return;
        }
        double[][] jacobian = new double[theta.length][values.length];
        block.observation().predictor().evaluate(theta, new double[values.length], jacobian);
        for (int j = 0; j < theta.length; j++) {
            for (int k = 0; k < values.length; k++) {
                gradient[j] += 2 * variance * jacobian[j][k] * values[k] / Math.pow(sigma * deviations[k], 2);
            }
        }
    }

    /** The estimates, with each interval stretched over the one that has no bias. */
    List<ParameterEstimate> stretched(List<ParameterEstimate> estimates) {
        return IntStream.range(0, estimates.size())
                .mapToObj(i -> {
                    ParameterEstimate estimate = estimates.get(i);
                    if (estimate.kind() != Kind.DETERMINED || !(standardised(estimates, i) > NEGLIGIBLE)) {
                        return estimate;
                    }
                    Interval plain = Objects.requireNonNull(estimate.interval());
                    Interval both = new Interval(
                            Math.max(estimate.parameter().min(), plain.low() + Math.min(0, corrections[i])),
                            Math.min(estimate.parameter().max(), plain.high() + Math.max(0, corrections[i])));
                    return new ParameterEstimate(
                            estimate.parameter(), estimate.value(), estimate.kind(), estimate.std(), both);
                })
                .toList();
    }

    Optional<String> warning(List<ParameterEstimate> estimates) {
        return IntStream.range(0, estimates.size())
                .boxed()
                .filter(i -> standardised(estimates, i) > 1)
                .max(Comparator.comparingDouble(i -> standardised(estimates, i)))
                .map(i -> String.format(
                        Locale.ROOT,
                        "weighting by the measured magnitude biases %s by %.1f standard errors, which the intervals"
                                + " allow for; a std column avoids this",
                        estimates.get(i).parameter().name(),
                        standardised(estimates, i)));
    }

    /** The bias in standard errors; NaN where there is no standard error. */
    private double standardised(List<ParameterEstimate> estimates, int i) {
        return Math.abs(corrections[i]) / estimates.get(i).std();
    }
}
