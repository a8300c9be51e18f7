package org.tanfit.analysis;

import org.tanfit.lft.Parameter;
import org.tanfit.recovery.LocalFit;
import org.tanfit.recovery.Optimum;

/** Moves one parameter away from an optimum, refitting the others, until the cost has risen by a given amount. */
final class Profile {
    private static final int MOST_STEPS = 80;
    private static final int ITERATIONS = 200;
    private static final double TOLERANCE = 1e-9;
    private static final double ACCURACY = 0.005;
    private static final double LONGEST_RATIO = 4;
    private static final double LONGEST_SHARE = 0.125;

    private final LocalFit fit;
    private final Parameter parameter;
    private final int index;
    private final Optimum optimum;
    private final double rise;

    Profile(LocalFit fit, Parameter parameter, int index, Optimum optimum, double rise) {
        this.fit = fit;
        this.parameter = parameter;
        this.index = index;
        this.optimum = optimum;
        this.rise = rise;
    }

    /** The interval; {@code guess} is the linear half-width, and may be infinite. */
    Interval interval(double guess) {
        return new Interval(end(parameter.min(), guess), end(parameter.max(), guess));
    }

    /** Walks outwards in steps short enough to stay in the valley, then closes in on the crossing. */
    private double end(double bound, double guess) {
        Optimum inside = optimum;
        double outside = Double.NaN;
        double outsideLevel = Double.NaN;
        for (int step = 0; step < MOST_STEPS && inside.theta(index) != bound; step++) {
            double from = inside.theta(index);
            double next = Double.isNaN(outside)
                    ? outwards(inside, bound, guess)
                    : from
                            + (outside - from)
                                    * Math.max(
                                            0.1, Math.min(0.9, (1 - level(inside)) / (outsideLevel - level(inside))));
            double[] start = inside.theta();
            start[index] = next;
            Optimum reached = fit.minimise(start, TOLERANCE, ITERATIONS, index);
            double level = level(reached);
            if (Math.abs(level - 1) <= ACCURACY) {
                return next;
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
        return Double.isNaN(outside) ? bound : outside;
    }

    private double outwards(Optimum inside, double bound, double guess) {
        double from = inside.theta(index);
        double gone = Math.abs(from - optimum.theta(index));
        double length = gone == 0 ? guess : gone * Math.max(0.1, 1.1 / level(inside) - 1);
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
