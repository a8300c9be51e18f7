package org.tanfit.analysis.fit;

import org.tanfit.lft.Parameter;
import org.tanfit.recovery.LocalFit;
import org.tanfit.recovery.Optimum;

/**
 * A profile-likelihood interval (Bates and Watts 1988): moves one parameter away from an optimum, refitting the others,
 * until the cost has risen by a given amount.
 */
final class ProfileLikelihood {
    /** Enough to cross 30 decades in the longest steps, and then close in. */
    private static final int MOST_STEPS = 80;

    /** Each refit starts near the valley. */
    private static final int ITERATIONS = 200;

    /** The relative gain at which a refit stops: far below the rise, for up to a million residuals. */
    private static final double TOLERANCE = 1e-9;

    /** The share of its half-width to which an end is found. */
    private static final double ACCURACY = 0.005;

    /** A step changes a logarithmic parameter by this factor at most, so that the refit keeps to the valley. */
    private static final double LONGEST_RATIO = 4;

    /** And any parameter by this share of its range. */
    private static final double LONGEST_SHARE = 0.125;

    /** A step of regula falsi keeps this share of the bracket from each end, so that the bracket always shrinks. */
    private static final double SHORTEST_SHARE = 0.1;

    /** A step outwards aims this far beyond the end, to bracket it. */
    private static final double OVERSHOOT = 1.1;

    private final LocalFit fit;
    private final Parameter parameter;
    private final int index;
    private final Optimum optimum;
    private final double rise;
    private final double guess;

    /** An end of the interval, and the last point of the profile that is not beyond it. */
    record End(double value, Optimum point) {}

    /** {@code guess} is the linear half-width, and may be infinite. */
    ProfileLikelihood(LocalFit fit, Parameter parameter, int index, Optimum optimum, double rise, double guess) {
        this.fit = fit;
        this.parameter = parameter;
        this.index = index;
        this.optimum = optimum;
        this.rise = rise;
        this.guess = guess;
    }

    /**
     * The lower end for a negative sign, else the upper one. From a point within the interval it walks outwards in steps
     * short enough to stay in the valley, and then closes in on the crossing.
     */
    End end(Optimum origin, int sign) {
        double bound = sign < 0 ? parameter.min() : parameter.max();
        Optimum inside = origin;
        double outside = Double.NaN;
        double outsideLevel = Double.NaN;
        for (int step = 0; step < MOST_STEPS && inside.theta(index) != bound; step++) {
            double from = inside.theta(index);
            double next = Double.isNaN(outside)
                    ? outwards(inside, bound)
                    : from
                            + (outside - from)
                                    * Math.max(
                                            SHORTEST_SHARE,
                                            Math.min(
                                                    1 - SHORTEST_SHARE,
                                                    (1 - level(inside)) / (outsideLevel - level(inside))));
            double[] start = inside.theta();
            start[index] = next;
            Optimum reached = fit.minimise(start, TOLERANCE, ITERATIONS, index);
            double level = level(reached);
            if (Math.abs(level - 1) <= ACCURACY) {
                return new End(next, reached);
            } else if (level < 1) {
                inside = reached;
                // A far jump may have failed only because the fit lost the valley, so look there again.
                outside = Math.abs(outside - next) <= ACCURACY * Math.abs(next - optimum.theta(index)) && step % 2 == 0
                        ? Double.NaN
                        : outside;
            } else {
                outside = next;
                outsideLevel = level;
            }
            if (Math.abs(outside - inside.theta(index))
                    <= ACCURACY * ACCURACY * Math.abs(outside - optimum.theta(index))) {
                break;
            }
        }
        return new End(Double.isNaN(outside) ? bound : outside, inside);
    }

    private double outwards(Optimum inside, double bound) {
        double from = inside.theta(index);
        double gone = Math.abs(from - optimum.theta(index));
        double length = gone == 0 ? guess : gone * Math.max(SHORTEST_SHARE, OVERSHOOT / level(inside) - 1);
        double next = from
                + Math.copySign(Math.min(length, LONGEST_SHARE * (parameter.max() - parameter.min())), bound - from);
        if (parameter.isLogarithmic()) {
            next = from * Math.max(1 / LONGEST_RATIO, Math.min(LONGEST_RATIO, next / from));
        }
        return bound > from
                ? Math.min(bound, Math.max(next, Math.nextUp(from)))
                : Math.max(bound, Math.min(next, Math.nextDown(from)));
    }

    /** The distance from the optimum in half-widths: nearly linear in the parameter, and 1 at the end. */
    private double level(Optimum point) {
        return Math.sqrt(Math.max(0, point.cost() - optimum.cost()) / rise);
    }
}
