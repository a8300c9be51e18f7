package org.tanfit.analysis;

import java.util.Arrays;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.stream.IntStream;
import org.tanfit.analysis.Estimate.Kind;
import org.tanfit.lft.Parameter;
import org.tanfit.recovery.LocalFit;
import org.tanfit.recovery.Optimum;
import org.tanfit.recovery.Problem;
import org.tanfit.recovery.shared.Sensitivity;
import org.tanfit.statistics.Quantiles;

/** Standard errors and 95 % intervals: from the Jacobian where the misfit is nearly linear, else by profile likelihood. */
final class Uncertainty {
    private static final double OUTSIDE = 0.05;
    private static final double WIDE = 0.2;
    private static final double CURVED = 0.3;
    private static final double DISAGREEMENT = 2;
    private static final long GRACE_NANOS = 1_000_000_000;

    private final Fit fit;
    private final Problem problem;
    private final double quantile;

    /** Whether the run was told to stop, and its grace is over too. Intervals are then linear. */
    private final BooleanSupplier late;

    /** The rise in cost at the ends of an interval. */
    private final double rise;

    Uncertainty(Fit fit, double bestCost) {
        this.fit = fit;
        problem = fit.problem();
        long begin = System.nanoTime();
        late = () -> fit.run().shouldStop() && System.nanoTime() - begin > GRACE_NANOS;
        double freedom = problem.degreesOfFreedom();
        quantile = Math.sqrt(Quantiles.ofSquares(1, freedom == 0 ? Double.POSITIVE_INFINITY : freedom, OUTSIDE));
        rise = Math.pow(quantile * problem.sigma(bestCost), 2);
    }

    List<Estimate> of(Optimum optimum, Sensitivity sensitivity) {
        if (fit.stoppedAdrift()) {
            return IntStream.range(0, problem.parameters().size())
                    .mapToObj(i -> new Estimate(
                            problem.parameters().get(i), optimum.theta(i), Kind.DETERMINED, Double.NaN, null))
                    .toList();
        }
        LocalFit local = new LocalFit(problem);
        return IntStream.range(0, problem.parameters().size())
                .mapToObj(i -> {
                    Estimate estimate = estimate(i, optimum, sensitivity, local);
                    return problem.degreesOfFreedom() > 0
                            ? estimate
                            : new Estimate(estimate.parameter(), estimate.value(), estimate.kind(), Double.NaN, null);
                })
                .toList();
    }

    private Estimate estimate(int i, Optimum optimum, Sensitivity sensitivity, LocalFit local) {
        Parameter parameter = problem.parameters().get(i);
        double value = optimum.theta(i);
        double std = sensitivity.std(i);
        double half = quantile * std;
        boolean inside = value - half > parameter.min() && value + half < parameter.max();
        boolean profiled = fit.optimal()
                && !late.getAsBoolean()
                && !sensitivity.isHidden(i)
                && (!inside || half > WIDE * Math.abs(value) || isCurved(i, optimum, sensitivity, local));
        Interval interval = profiled
                ? new Profile(local, parameter, i, optimum, rise).interval(half)
                : new Interval(value - half, value + half);
        boolean openBelow = interval.low() <= parameter.min() && value >= parameter.min();
        boolean openAbove = interval.high() >= parameter.max() && value <= parameter.max();
        if ((openBelow && openAbove) || !Double.isFinite(interval.high())) {
            return new Estimate(parameter, value, Kind.UNDETERMINED, Double.NaN, null);
        }
        // The standard error must not tell another story than the interval does.
        double reach = openBelow
                ? interval.high() - value
                : openAbove ? value - interval.low() : (interval.high() - interval.low()) / 2;
        boolean agrees = reach < DISAGREEMENT * half && half < DISAGREEMENT * reach;
        if (openBelow || openAbove) {
            Interval within = new Interval(
                    openBelow ? parameter.min() : interval.low(), openAbove ? parameter.max() : interval.high());
            return new Estimate(
                    parameter,
                    value,
                    openBelow ? Kind.UPPER_LIMIT : Kind.LOWER_LIMIT,
                    agrees ? std : Double.NaN,
                    within);
        }
        return new Estimate(parameter, value, Kind.DETERMINED, agrees ? std : reach / quantile, interval);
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
            if (outside || !(Math.abs(local.at(point).cost() - optimum.cost() - rise) <= CURVED * rise)) {
                return true;
            }
        }
        return false;
    }
}
