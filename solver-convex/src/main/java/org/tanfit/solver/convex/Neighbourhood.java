package org.tanfit.solver.convex;

import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.tanfit.lft.Parameter;
import org.tanfit.linalg.Matrix;
import org.tanfit.recovery.LocalFit;
import org.tanfit.recovery.Optimum;
import org.tanfit.recovery.Problem;

/**
 * The neighbourhood of a solution, where splitting stops. Boxes there need be no smaller than the resolution, nor much
 * smaller than the region that fits as well as the solution. It steers the work; no proof rests on it. Immutable.
 */
final class Neighbourhood {
    /** Even in a wide region a box is at most this share of the bounds, so that several are searched for optima. */
    private static final double MAX_BOX_SHARE = 0.25;

    /** Keeps the first step above zero, for a value near zero or a very steep response: a share of the usual scale. */
    private static final double MIN_SCALE = 1e-6;

    /** Loose, as the profile is only needed to a factor of two. */
    private static final double PROFILE_TOLERANCE = 1e-5;

    /** Few, as each fit starts from the one before. */
    private static final int PROFILE_ITERATIONS = 30;

    private final double[] theta;
    private final double[] widths;
    private final double[] reaches;

    /** It ends on each side at the first step that does not fit. */
    private final Box extent;

    private boolean unbounded;
    private boolean sharp = true;

    /**
     * Follows each parameter's profile from the solution, in steps that double, for as long as it {@code fits}. The first
     * step changes neither the parameter nor the response, whose whitened length is {@code response}, by more than the
     * resolution. So the frequency of a sharp resonance is resolved finely.
     */
    Neighbourhood(
            Problem problem,
            LocalFit fit,
            Optimum solution,
            double resolution,
            double response,
            Predicate<Optimum> fits) {
        Box whole = Box.whole(problem.parameters());
        theta = solution.theta();
        widths = new double[theta.length];
        reaches = new double[theta.length];
        double[] low = new double[theta.length];
        double[] high = new double[theta.length];
        double[][] jacobian = new double[theta.length][problem.size()];
        problem.misfit().evaluate(theta, new double[problem.size()], jacobian);
        for (int i = 0; i < theta.length; i++) {
            Parameter parameter = problem.parameters().get(i);
            double range = whole.width(i);
            double slope = Matrix.column(jacobian[i]).norm() * (parameter.isLogarithmic() ? Math.abs(theta[i]) : 1);
            double least = MIN_SCALE * (slope * range > response ? response / slope : range);
            double unit = Math.min(range, parameter.isLogarithmic() ? 1 : Math.max(Math.abs(theta[i]), least));
            double fine = resolution * (slope * unit > response ? Math.max(response / slope, MIN_SCALE * unit) : unit);
            double down = extent(whole, fit, i, -fine, fits);
            double up = extent(whole, fit, i, fine, fits);
            unbounded |= whole.moved(i, theta[i], -down / 2) == parameter.min()
                    && whole.moved(i, theta[i], up / 2) == parameter.max();
            low[i] = whole.moved(i, theta[i], -down);
            high[i] = whole.moved(i, theta[i], up);
            reaches[i] = Math.max(down, up);
            sharp &= reaches[i] <= fine;
            double coarse = Math.min(MAX_BOX_SHARE * range, Math.max(MAX_BOX_SHARE * unit, reaches[i] / 4));
            widths[i] = Math.min(reaches[i], Math.max(coarse, fine));
        }
        extent = whole.within(low, high);
    }

    /** The first distance that does not fit, or twice the one that reaches the bound. */
    private double extent(Box whole, LocalFit fit, int axis, double firstStep, Predicate<Optimum> fits) {
        double[] point = theta.clone();
        double step = firstStep;
        while (whole.moved(axis, theta[axis], step) != point[axis]) {
            point[axis] = whole.moved(axis, theta[axis], step);
            Optimum profile = fit.minimise(point, PROFILE_TOLERANCE, PROFILE_ITERATIONS, axis);
            if (!fits.test(profile)) {
                return Math.abs(step);
            }
            point = profile.theta();
            step *= 2;
        }
        return Math.abs(step);
    }

    /** Whether some parameter seems to fit at both of its bounds. */
    boolean isUnbounded() {
        return unbounded;
    }

    /** Whether nothing fits beyond the resolution, so that more data could not make it smaller. */
    boolean isSharp() {
        return sharp;
    }

    /** About what the enclosure will be. */
    Box extent() {
        return extent;
    }

    /** How far a box is from the solution; up to 1, it is near. */
    double distance(Box box) {
        return IntStream.range(0, theta.length)
                .mapToDouble(i -> box.gap(i, theta[i]) / reaches[i])
                .max()
                .orElse(0);
    }

    /** A box's width along an axis; up to 1, it is small. */
    double size(Box box, int axis) {
        return box.width(axis) / widths[axis];
    }
}
