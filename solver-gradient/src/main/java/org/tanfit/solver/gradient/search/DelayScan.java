package org.tanfit.solver.gradient.search;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Supplier;
import java.util.function.ToDoubleFunction;
import org.tanfit.lft.Evaluator;
import org.tanfit.lft.Parameter;
import org.tanfit.lft.shared.Phase;
import org.tanfit.recovery.LocalFit;
import org.tanfit.recovery.Optimum;
import org.tanfit.recovery.Run;

/**
 * Tries each delay across its bounds, and keeps the best value. The cost has a valley for each turn of the phase, and a
 * local fit stays in the one where it starts. The scan evaluates the model, and takes no Fourier transform, so that it
 * also serves uneven frequencies, echoes, delays within a loop and transmission lines.
 */
final class DelayScan implements Stage {
    /** The step in the angle at the highest frequency: one of its points is always well within a valley. */
    private static final double STEP = Math.PI / 2;

    /** The least number of such steps, which cover 128 turns. */
    private static final int LEAST_EVEN_STEPS = 512;

    /** Evenly spaced data tell delays apart up to a turn for each frequency, so the even steps go that far, up to this. */
    private static final int MOST_EVEN_STEPS = 8192;

    /** Beyond the even steps, the rest of the bounds gets this many, in a geometric sequence. */
    private static final int GEOMETRIC_STEPS = 256;

    /** The best of those is searched again, on both sides, with this many points in each round. */
    private static final int ZOOM_STEPS = 32;

    /** The most steps of the search for the parameter that gives an angle; bisection alone would reach the last bit. */
    private static final int MOST_ROOT_STEPS = 60;

    private final List<Phase> phases;
    private final List<Parameter> parameters;
    private final Supplier<Evaluator> misfit;
    private final int evenSteps;
    private final Run run;

    DelayScan(List<Phase> phases, List<Parameter> parameters, Supplier<Evaluator> misfit, int frequencies, Run run) {
        this.phases = phases;
        this.parameters = parameters;
        this.misfit = misfit;
        this.run = run;
        evenSteps = (int) Math.max(LEAST_EVEN_STEPS, Math.min(MOST_EVEN_STEPS, frequencies * 2 * Math.PI / STEP));
    }

    @Override
    public Workspace workspace() {
        LocalFit fit = new LocalFit(misfit.get(), parameters, run::shouldStop);
        List<ToDoubleFunction<double[]>> angles =
                phases.stream().map(Phase::angle).toList();
        return (start, goal) -> {
            // Each start gets another grid, so that a valley between the points of one is met by another.
            SplittableRandom random = new SplittableRandom(Arrays.hashCode(start));
            Optimum best = fit.at(start);
            for (int k = 0; k < phases.size(); k++) {
                List<Integer> choice = phases.get(k).parameters();
                best = new Line(fit, angles.get(k), choice.get(random.nextInt(choice.size())), best).scan(random);
            }
            return best;
        };
    }

    /** The scan of one parameter, which is taken to move the angle one way only. */
    private final class Line {
        private final LocalFit fit;
        private final ToDoubleFunction<double[]> angle;
        private final int index;
        private final double[] theta;
        private final double atMin;
        private final double atMax;
        private Optimum best;

        /** The angle of the best point, and its distance to the next ones that were tried. */
        private double bestAngle;

        private double bestSpacing;

        Line(LocalFit fit, ToDoubleFunction<double[]> angle, int index, Optimum start) {
            this.fit = fit;
            this.angle = angle;
            this.index = index;
            best = start;
            theta = start.theta();
            atMin = angleAt(0);
            atMax = angleAt(1);
        }

        Optimum scan(SplittableRandom random) {
            double low = Math.min(atMin, atMax);
            double high = Math.max(atMin, atMax);
            if (!Double.isFinite(high - low)) {
                return best;
            }
            double nearest = Math.max(low, Math.min(high, 0));
            outwards(nearest, low, random.nextDouble());
            outwards(nearest, high, random.nextDouble());
            while (bestSpacing > STEP) {
                double centre = bestAngle;
                double spacing = 2 * bestSpacing / ZOOM_STEPS;
                bestSpacing = spacing;
                for (int k = -ZOOM_STEPS / 2; k <= ZOOM_STEPS / 2; k++) {
                    visit(Math.max(low, Math.min(high, centre + k * spacing)), spacing);
                }
            }
            return best;
        }

        private void outwards(double from, double to, double offset) {
            double length = Math.abs(to - from);
            double sign = Math.signum(to - from);
            double even = Math.min(length, evenSteps * STEP);
            for (int k = 0; (k + offset) * STEP < even; k++) {
                visit(from + sign * (k + offset) * STEP, STEP);
            }
            double ratio = Math.pow(length / even, 1.0 / GEOMETRIC_STEPS);
            for (int k = 0; length > even && k < GEOMETRIC_STEPS; k++) {
                double distance = even * Math.pow(ratio, k + offset);
                visit(from + sign * distance, distance * (ratio - 1));
            }
        }

        private void visit(double target, double spacing) {
            if (run.shouldStop()) {
                return;
            }
            moveTo(target);
            Optimum here = fit.at(theta);
            if (here.cost() < best.cost()) {
                best = here;
                bestAngle = target;
                bestSpacing = spacing;
            }
        }

        /** Sets the parameter for this angle: at once if the angle is linear in it, as usual, and else by bisection. */
        private void moveTo(double target) {
            Parameter parameter = parameters.get(index);
            double linear = parameter.min() + (target - atMin) / (atMax - atMin) * (parameter.max() - parameter.min());
            double fraction = Math.max(0, Math.min(1, parameter.fraction(linear)));
            double low = 0;
            double high = 1;
            for (int k = 0; k < MOST_ROOT_STEPS; k++) {
                double excess = angleAt(fraction) - target;
                if (Math.abs(excess) < STEP / ZOOM_STEPS) {
                    return;
                }
                if ((excess > 0) == (atMax > atMin)) {
                    high = fraction;
                } else {
                    low = fraction;
                }
                fraction = (low + high) / 2;
            }
        }

        private double angleAt(double fraction) {
            theta[index] = parameters.get(index).at(fraction);
            return angle.applyAsDouble(theta);
        }
    }
}
