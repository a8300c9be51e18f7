package org.tanfit.recovery;

import java.util.Arrays;
import java.util.List;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;
import org.tanfit.lft.Evaluator;
import org.tanfit.lft.Parameter;
import org.tanfit.linalg.shared.Columns;

/**
 * Bounded Levenberg-Marquardt with the exact Jacobian. A parameter whose bounds have one sign takes relative steps.
 * An instance is the workspace of one thread, and its iterations allocate nothing.
 */
public final class LocalFit {
    /** The relative gain in cost below which {@link #minimise(double[])} stops. */
    public static final double TOLERANCE = 1e-12;

    /** The most steps that {@link #minimise(double[])} takes. */
    public static final int MAX_ITERATIONS = 1000;

    private static final double FIRST_DAMPING = 0.3;
    private static final double LEAST_DAMPING = 1e-20;
    private static final double COLUMN_SHARE = 1e-2;
    private static final double MOST_BEND = 0.5;
    private static final double SMALLEST_STEP = 4 * Math.ulp(1.0);

    private final Evaluator misfit;
    private final Parameter[] parameters;
    private final BooleanSupplier stop;
    private final Triangle triangle;
    private final double[] residual;
    private double[][] jacobian = {};
    private double[][] spare = {};
    private final double[] theta;
    private final double[] trial;
    private final double[] scales;
    private final double[] step;
    private final double[] straight;
    private final double[] dampings;
    private final boolean[] pinned;
    private final boolean[] held;
    private double cost;

    /** A fit of any misfit within these bounds. It gives up, unconverged, when {@code stop} turns true. */
    public LocalFit(Evaluator misfit, List<Parameter> parameters, BooleanSupplier stop) {
        int p = parameters.size();
        this.misfit = misfit;
        this.parameters = parameters.toArray(new Parameter[0]);
        this.stop = stop;
        triangle = new Triangle(p);
        residual = new double[misfit.size()];
        theta = new double[p];
        straight = new double[p];
        trial = new double[p];
        scales = new double[p];
        step = new double[p];
        dampings = new double[p];
        pinned = new boolean[p];
        held = new boolean[p];
    }

    /** A fit of a problem's misfit that always runs to its end. */
    public LocalFit(Problem problem) {
        this(problem.misfit(), problem.parameters(), () -> false);
    }

    /** A point as it is, with its cost. */
    public Optimum at(double[] point) {
        return new Optimum(point, evaluate(point, null), 0, false);
    }

    /** Refines a start to full accuracy. */
    public Optimum minimise(double[] start) {
        return minimise(start, TOLERANCE, MAX_ITERATIONS);
    }

    /** Refines a start until no step gains more than {@code tolerance} times the cost; {@code fixed} indices stay. */
    public Optimum minimise(double[] start, double tolerance, int maxIterations, int... fixed) {
        if (jacobian.length != theta.length) { // Many instances only ever judge points.
            jacobian = new double[theta.length][residual.length];
            spare = new double[theta.length][residual.length];
        }
        Arrays.fill(held, false);
        for (int i : fixed) {
            held[i] = true;
        }
        for (int i = 0; i < theta.length; i++) {
            trial[i] = clamp(i, start[i]);
        }
        if (!accept(evaluate(trial, jacobian))) {
            return new Optimum(trial, evaluate(trial, null), 0, false);
        }
        double damping = FIRST_DAMPING;
        double growth = 2;
        int iterations = 0;
        while (iterations < maxIterations && !stop.getAsBoolean()) {
            triangle.straighten();
            double predicted = propose(damping);
            if (predicted <= tolerance * cost || !moves()) {
                if (growth > 2 || damping <= LEAST_DAMPING) {
                    return new Optimum(theta, cost, iterations, true);
                }
                damping = Math.max(LEAST_DAMPING, damping * 1e-3); // Only the damping may have made the step small.
                continue;
            }
            iterations++;
            double reached = evaluate(trial, jacobian);
            if (cost <= reached && Double.isFinite(reached) && bend(damping)) {
                reached = evaluate(trial, jacobian);
            }
            double ratio = (cost - reached) / predicted;
            if (ratio > 0) {
                if (!accept(reached)) {
                    return new Optimum(trial, reached, iterations, false);
                }
                double excess = 2 * Math.min(ratio, 1) - 1;
                damping = Math.max(LEAST_DAMPING, damping * Math.max(0.1, 1 - excess * excess * excess));
                growth = 2;
            } else {
                damping *= growth;
                growth *= 2;
            }
        }
        return new Optimum(theta, cost, iterations, false);
    }

    private double evaluate(double[] point, double @Nullable [][] slopes) {
        double squares = misfit.evaluate(point, residual, slopes)
                ? Columns.dot(residual, residual, residual.length)
                : Double.NaN;
        return Double.isNaN(squares) ? Double.POSITIVE_INFINITY : squares;
    }

    /** Moves to the trial point, which was evaluated last; false if the misfit has no derivative there. */
    private boolean accept(double reached) {
        cost = reached;
        for (int i = 0; i < theta.length; i++) {
            theta[i] = trial[i];
            scales[i] = held[i]
                    ? 0
                    : parameters[i].isLogarithmic() ? Math.abs(theta[i]) : parameters[i].max() - parameters[i].min();
        }
        double[][] kept = jacobian;
        jacobian = spare;
        spare = kept;
        return Double.isFinite(cost) && triangle.reduce(kept, scales, residual);
    }

    /** Corrects a failed step by the curvature that it met, which follows a narrow valley; false if that is too strong. */
    private boolean bend(double damping) {
        System.arraycopy(step, 0, straight, 0, step.length);
        triangle.bend(straight, residual);
        place(damping);
        double length = 0;
        double correction = 0;
        for (int i = 0; i < step.length; i++) {
            length += Math.pow(dampings[i] * straight[i], 2);
            correction += Math.pow(dampings[i] * (step[i] - straight[i]), 2);
        }
        return correction < MOST_BEND * MOST_BEND * length;
    }

    /** Sets the trial point and gives its predicted gain. */
    private double propose(double damping) {
        place(damping);
        double gain = triangle.gain(step);
        return gain < 0 && damping < 1 / LEAST_DAMPING ? propose(10 * damping) : gain;
    }

    /**
     * Sets the trial point. Beside Marquardt's term, the damping charges the present cost
     * for a step of one scale, which keeps a parameter of little effect from running to its bound.
     */
    private void place(double damping) {
        for (int i = 0; i < theta.length; i++) {
            double downhill = -triangle.gradient[i];
            pinned[i] = triangle.squares[i] == 0
                    || (downhill < 0 ? theta[i] == parameters[i].min() : theta[i] == parameters[i].max());
            dampings[i] = Math.sqrt(damping * (COLUMN_SHARE * triangle.squares[i] + cost));
            step[i] = 0;
            trial[i] = theta[i];
        }
        do {
            triangle.solve(dampings, pinned, step);
        } while (pinFirstCrossing());
        for (int i = 0; i < theta.length; i++) {
            trial[i] = pinned[i] ? trial[i] : clamp(i, moved(i, step[i]));
        }
    }

    /** Pins the parameter that the step takes across its bound first, if any. */
    private boolean pinFirstCrossing() {
        int first = -1;
        double least = 1;
        for (int i = 0; i < theta.length; i++) {
            double share = pinned[i] || step[i] == 0 ? 1 : stepTo(i, bound(i)) / step[i];
            if (share < least) {
                least = share;
                first = i;
            }
        }
        if (first >= 0) {
            pinned[first] = true;
            trial[first] = bound(first);
            step[first] = stepTo(first, trial[first]);
        }
        return first >= 0;
    }

    private double bound(int i) {
        return step[i] < 0 ? parameters[i].min() : parameters[i].max();
    }

    /**
     * A relative step d multiplies by 1 + d or divides by 1 - d. To first order that is a step in the logarithm, and it
     * is exact for a parameter that grows from nothing or shrinks from the infinite.
     */
    private double moved(int i, double d) {
        if (!parameters[i].isLogarithmic()) {
            return theta[i] + scales[i] * d;
        }
        return d * theta[i] > 0 ? theta[i] * (1 + Math.abs(d)) : theta[i] / (1 + Math.abs(d));
    }

    private double stepTo(int i, double target) {
        double scale = parameters[i].isLogarithmic() ? Math.min(Math.abs(theta[i]), Math.abs(target)) : scales[i];
        return (target - theta[i]) / scale;
    }

    private boolean moves() {
        for (int i = 0; i < theta.length; i++) {
            if (Math.abs(trial[i] - theta[i]) > SMALLEST_STEP * Math.abs(theta[i])) {
                return true;
            }
        }
        return false;
    }

    private double clamp(int i, double value) {
        return Math.max(parameters[i].min(), Math.min(parameters[i].max(), value));
    }
}
