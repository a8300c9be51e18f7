package org.tanfit.analysis.fit;

import java.util.Arrays;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.stream.IntStream;
import org.tanfit.analysis.Estimate.Kind;
import org.tanfit.analysis.Interval;
import org.tanfit.lft.Parameter;
import org.tanfit.recovery.LocalFit;
import org.tanfit.recovery.Optimum;
import org.tanfit.recovery.Problem;
import org.tanfit.recovery.shared.Sensitivity;
import org.tanfit.statistics.Quantiles;

/** Standard errors and 95 % intervals: from the Jacobian where the misfit is nearly linear, else by profile likelihood. */
final class Uncertainty {
    /** The probability outside an interval. */
    private static final double TAIL = 0.05;

    /** Beyond this share of the value, an interval is lopsided enough to need the profile. */
    private static final double WIDE = 0.2;

    /** A rise in cost that is this share off the linear one moves an interval's end by about 15 %. */
    private static final double CURVED = 0.3;

    /** The factor between the linear and the profile interval at which the standard error misleads. */
    private static final double DISAGREEMENT = 2;

    /** A stopped run still gets a second, in which small problems finish their profiles. */
    private static final long GRACE_NANOS = 1_000_000_000;

    private final Fit fit;
    private final Problem problem;
    private final double quantile;

    /** Whether the run was told to stop, and its grace is over too. Intervals are then linear. */
    private final BooleanSupplier outOfTime;

    /** The rise in cost at the ends of an interval. */
    private final double costRise;

    Uncertainty(Fit fit, double bestCost) {
        this.fit = fit;
        problem = fit.problem();
        long begin = System.nanoTime();
        outOfTime = () -> fit.run().shouldStop() && System.nanoTime() - begin > GRACE_NANOS;
        double freedom = problem.degreesOfFreedom();
        quantile = Math.sqrt(Quantiles.ofSquares(1, freedom == 0 ? Double.POSITIVE_INFINITY : freedom, TAIL));
        costRise = Math.pow(quantile * problem.sigma(bestCost), 2);
    }

    List<ParameterEstimate> of(Optimum optimum, Sensitivity sensitivity) {
        if (fit.interruptedFarFromData()) {
            return IntStream.range(0, problem.parameters().size())
                    .mapToObj(i -> new ParameterEstimate(
                            problem.parameters().get(i), optimum.theta(i), Kind.DETERMINED, Double.NaN, null))
                    .toList();
        }
        LocalFit local = new LocalFit(problem);
        return IntStream.range(0, problem.parameters().size())
                .mapToObj(i -> {
                    ParameterEstimate estimate = estimate(i, optimum, sensitivity, local);
                    return problem.degreesOfFreedom() > 0 ? estimate : estimate.withoutErrors();
                })
                .toList();
    }

    private ParameterEstimate estimate(int i, Optimum optimum, Sensitivity sensitivity, LocalFit local) {
        Parameter parameter = problem.parameters().get(i);
        double value = optimum.theta(i);
        double std = sensitivity.std(i);
        double half = quantile * std;
        boolean inside = value - half > parameter.min() && value + half < parameter.max();
        boolean profiled = fit.optimal()
                && !outOfTime.getAsBoolean()
                && !sensitivity.isInNullSpace(i)
                && (!inside || half > WIDE * Math.abs(value) || isCurved(i, optimum, sensitivity, local));
        Interval interval = profiled
                ? new ProfileLikelihood(local, parameter, i, optimum, costRise).interval(half)
                : new Interval(value - half, value + half);
        boolean openBelow = interval.low() <= parameter.min() && value >= parameter.min();
        boolean openAbove = interval.high() >= parameter.max() && value <= parameter.max();
        if ((openBelow && openAbove) || !Double.isFinite(interval.high())) {
            return new ParameterEstimate(parameter, value, Kind.UNDETERMINED, Double.NaN, null);
        }
        // The standard error must not tell another story than the interval does.
        double reach = openBelow
                ? interval.high() - value
                : openAbove ? value - interval.low() : (interval.high() - interval.low()) / 2;
        boolean agrees = reach < DISAGREEMENT * half && half < DISAGREEMENT * reach;
        if (openBelow || openAbove) {
            Interval within = new Interval(
                    openBelow ? parameter.min() : interval.low(), openAbove ? parameter.max() : interval.high());
            return new ParameterEstimate(
                    parameter,
                    value,
                    openBelow ? Kind.UPPER_LIMIT : Kind.LOWER_LIMIT,
                    agrees ? std : Double.NaN,
                    within);
        }
        return new ParameterEstimate(parameter, value, Kind.DETERMINED, agrees ? std : reach / quantile, interval);
    }

    /** Whether the cost at the ends of the linear interval is far from what a linear misfit would give. */
    private boolean isCurved(int i, Optimum optimum, Sensitivity sensitivity, LocalFit local) {
        double[] point = new double[problem.parameters().size()];
        for (int sign : new int[] {-1, 1}) {
            Arrays.setAll(
                    point,
                    j -> optimum.theta(j)
                            + sign * quantile * sensitivity.covariance().get(j, i) / sensitivity.std(i));
            boolean outside = IntStream.range(0, point.length)
                    .anyMatch(j -> point[j] < problem.parameters().get(j).min()
                            || point[j] > problem.parameters().get(j).max());
            if (outside || !(Math.abs(local.at(point).cost() - optimum.cost() - costRise) <= CURVED * costRise)) {
                return true;
            }
        }
        return false;
    }
}
