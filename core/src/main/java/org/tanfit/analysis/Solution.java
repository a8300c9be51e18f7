package org.tanfit.analysis;

import java.util.List;
import java.util.OptionalDouble;
import java.util.stream.Stream;
import org.tanfit.analysis.fit.FittedSolution;
import org.tanfit.analysis.fit.ParameterEstimate;
import org.tanfit.input.InputException;
import org.tanfit.lft.LinearSystem;
import org.tanfit.lft.Model;
import org.tanfit.linalg.LinearAlgebra;
import org.tanfit.linalg.Matrix;
import org.tanfit.recovery.Problem;

/** One set of parameters that fits the data, with its uncertainty. Immutable. */
public final class Solution {
    private final Model model;
    private final LinearAlgebra algebra;
    private final List<Estimate> estimates;
    private final List<Estimate> derived;
    private final List<Combination> combinations;
    private final boolean relabelled;
    private final Matrix covariance;
    private final double cost;
    private final double relativeRms;
    private final List<Interval> enclosure;

    Solution(Problem problem, FittedSolution fitted) {
        model = problem.model();
        algebra = problem.algebra();
        estimates = estimates(fitted.estimates());
        derived = estimates(fitted.derived());
        combinations = fitted.combinations().stream()
                .map(one -> new Combination(one.expression(), one.value(), one.std()))
                .toList();
        relabelled = fitted.relabelled();
        covariance = fitted.covariance();
        cost = fitted.optimum().cost();
        relativeRms = problem.relativeRms(cost);
        enclosure = fitted.enclosure();
    }

    private static List<Estimate> estimates(List<ParameterEstimate> fitted) {
        return fitted.stream()
                .map(one -> new Estimate(one.parameter(), one.value(), one.kind(), one.std(), one.interval()))
                .toList();
    }

    boolean isRelabelled() {
        return relabelled;
    }

    /** The model's derived quantities, in its order. Their bounds mean nothing. */
    public List<Estimate> derived() {
        return derived;
    }

    /** Products and sums of its undetermined parameters that the data do fix. */
    public List<Combination> combinations() {
        return combinations;
    }

    /** The unknown parameters, in the model's order. */
    public List<Estimate> estimates() {
        return estimates;
    }

    /**
     * One parameter. A fixed one has no uncertainty.
     *
     * @throws InputException if there is no such parameter
     */
    public Estimate estimate(String name) {
        Stream<Estimate> fixed = model.fixed().stream()
                .map(p -> new Estimate(p, p.min(), Estimate.Kind.DETERMINED, 0, new Interval(p.min(), p.max())));
        return Stream.concat(estimates.stream(), fixed)
                .filter(estimate -> estimate.parameter().name().equals(name))
                .findFirst()
                .orElseThrow(() -> InputException.unknown("parameter", name, model.names()));
    }

    /** The value of one parameter. */
    public double value(String name) {
        return estimate(name).value();
    }

    /** The values of the unknown parameters, in the model's order. */
    public double[] theta() {
        return estimates.stream().mapToDouble(Estimate::value).toArray();
    }

    /** The model at these values: its A, B, C, D and E, poles and response. */
    public LinearSystem system() {
        return LinearSystem.of(model, theta(), algebra);
    }

    /** The correlation of two unknown parameters, by their numbers; empty unless both have a standard error. */
    public OptionalDouble correlation(int i, int j) {
        double value = covariance.get(i, j) / Math.sqrt(covariance.get(i, i)) / Math.sqrt(covariance.get(j, j));
        boolean known =
                estimates.get(i).std().isPresent() && estimates.get(j).std().isPresent() && Double.isFinite(value);
        return known ? OptionalDouble.of(i == j ? 1 : Math.max(-1, Math.min(1, value))) : OptionalDouble.empty();
    }

    /** The sum of squares of the whitened misfit. */
    public double cost() {
        return cost;
    }

    /** The size of the whitened misfit as a share of the whitened data. */
    public double relativeRms() {
        return relativeRms;
    }

    /** For a certified result, the range of each unknown parameter that the proof left to this solution; else empty. */
    public List<Interval> enclosure() {
        return enclosure;
    }
}
