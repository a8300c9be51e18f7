package org.tanfit.analysis;

import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.IntStream;
import org.tanfit.recovery.Problem;
import org.tanfit.recovery.shared.Sensitivity;
import org.tanfit.rtim.Data;
import org.tanfit.rtim.NoiseModel;
import org.tanfit.rtim.Readout;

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
        double[] pull = new double[theta.length];
        for (int set = 0; set < problem.data().size(); set++) {
            Data data = problem.data().get(set);
            if (data.noise() == NoiseModel.RELATIVE && data.covariance().isEmpty()) {
                addPull(problem, set, theta, sigma, pull);
            }
        }
        double[] corrections = new double[theta.length];
        for (int i = 0; i < theta.length; i++) {
            for (int j = 0; j < theta.length; j++) {
                corrections[i] += sensitivity.covariance().get(i, j) * pull[j];
            }
        }
        return new WeightBias(corrections);
    }

    /** Adds {@code J' (2 e^2 y) / sigma^2} of one data set, with J and the data y whitened. */
    private static void addPull(Problem problem, int set, double[] theta, double sigma, double[] pull) {
        double[] values = problem.data().get(set).values();
        double[] deviations = problem.deviations(set);
        Readout readout = problem.simulator(set).readout();
        double squares = 0;
        BitSet samples = new BitSet();
        for (int k = 0; k < values.length; k++) {
            squares += Math.pow(values[k] / deviations[k], 2);
            samples.set(readout.sample(k));
        }
        double variance = sigma * sigma * samples.cardinality() / squares;
        if (!(2 * variance * Math.sqrt(squares) / sigma > NEGLIGIBLE)) {
            return;
        }
        double[][] jacobian = new double[theta.length][values.length];
        problem.simulator(set).evaluator().evaluate(theta, new double[values.length], jacobian);
        for (int j = 0; j < theta.length; j++) {
            for (int k = 0; k < values.length; k++) {
                pull[j] += 2 * variance * jacobian[j][k] * values[k] / Math.pow(sigma * deviations[k], 2);
            }
        }
    }

    /** The estimates, with each interval stretched over the one that has no bias. */
    List<Estimate> covered(List<Estimate> estimates) {
        return IntStream.range(0, estimates.size())
                .mapToObj(i -> {
                    Estimate estimate = estimates.get(i);
                    if (estimate.kind() != Estimate.Kind.DETERMINED || !(errors(estimates, i) > NEGLIGIBLE)) {
                        return estimate;
                    }
                    Interval plain = estimate.interval().orElseThrow();
                    Interval both = new Interval(
                            Math.max(estimate.parameter().min(), plain.low() + Math.min(0, corrections[i])),
                            Math.min(estimate.parameter().max(), plain.high() + Math.max(0, corrections[i])));
                    return new Estimate(
                            estimate.parameter(),
                            estimate.value(),
                            estimate.kind(),
                            estimate.std().orElseThrow(),
                            both);
                })
                .toList();
    }

    Optional<String> warning(List<Estimate> estimates) {
        return IntStream.range(0, estimates.size())
                .boxed()
                .filter(i -> errors(estimates, i) > 1)
                .max(Comparator.comparingDouble(i -> errors(estimates, i)))
                .map(i -> String.format(
                        Locale.ROOT,
                        "weighting by the measured magnitude biases %s by %.1f standard errors, which the intervals"
                                + " allow for; a std column avoids this",
                        estimates.get(i).parameter().name(),
                        errors(estimates, i)));
    }

    /** NaN where there is no standard error. */
    private double errors(List<Estimate> estimates, int i) {
        return Math.abs(corrections[i]) / estimates.get(i).std().orElse(Double.NaN);
    }
}
