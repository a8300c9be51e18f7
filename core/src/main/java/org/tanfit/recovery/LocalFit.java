package org.tanfit.recovery;

import java.util.Arrays;
import java.util.List;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;
import org.tanfit.lft.Evaluator;
import org.tanfit.lft.Parameter;
import org.tanfit.linalg.shared.Columns;
import org.tanfit.recovery.residual.JacobianPattern;
import org.tanfit.recovery.residual.Misfit;

/**
 * Bounded Levenberg-Marquardt with the exact Jacobian, Nielsen's (1999) control of the damping, and geodesic
 * acceleration (Transtrum and Sethna 2012) after a failed step. A parameter whose bounds have one sign takes relative
 * steps. An instance is the workspace of one thread, and its iterations allocate nothing.
 */
public final class LocalFit {
    /** The points at which a caller has seen enough of a fit. */
    @FunctionalInterface
    public interface Goal {
        /** Whether this point, which must be neither changed nor kept, is one. */
        boolean isReached(double[] theta, double cost);
    }

    /** The relative gain in cost below which {@link #minimise(double[])} stops. */
    public static final double TOLERANCE = 1e-12;

    /** The most steps that {@link #minimise(double[])} takes. */
    public static final int MAX_ITERATIONS = 1000;

    /** Starts are often decades off, so the first step is held to about one scale of each parameter. */
    private static final double FIRST_DAMPING = 0.3;

    /** Its square root is below the rank tolerance, so the step is that of Gauss and Newton. */
    private static final double LEAST_DAMPING = 1e-20;

    /** The weight of Marquardt's term. It is small, so that a well-determined parameter is hardly damped. */
    private static final double COLUMN_SHARE = 1e-2;

    /** A correction above this share of the step shows that the second-order model does not hold. */
    private static final double LARGEST_CORRECTION = 0.5;

    /** A relative change below this is rounding. */
    private static final double SMALLEST_STEP = 4 * Math.ulp(1.0);

    /** The damping's factor after the first failed step. */
    private static final double FIRST_GROWTH = 2;

    /** The damping falls to this share at most after a good step. Nielsen's third is slow from a far start. */
    private static final double FASTEST_DECAY = 0.1;

    /** The damping falls to this share when the step is too small, which reaches the least in a few rounds. */
    private static final double RELEASE = 1e-3;

    private final Evaluator misfit;
    private final Parameter[] parameters;
    private final BooleanSupplier stop;
    private final DampedLeastSquares linearised;
    /** Those of the trial point. The spare ones belong to the present point's linear problem. */
    private double[] residual;

    private double[] spareResidual = {};
    private double[][] jacobian = {};
    private double[][] spareJacobian = {};
    private final double[] theta;
    private final double[] trial;
    private final double[] scales;
    private final double[] step;
    private final double[] firstOrderStep;
    private final double[] dampings;

    /** The parameters that this step leaves at a bound, and those that the caller holds. */
    private final boolean[] pinned;

    private final boolean[] held;
    private double cost;
    private double damping;

    /** The factor on the damping if the next step fails. It doubles with each failure in a row. */
    private double dampingGrowth;

    /** A fit of any misfit within these bounds. It gives up, unconverged, when {@code stop} turns true. */
    public LocalFit(Evaluator misfit, List<Parameter> parameters, BooleanSupplier stop) {
        int p = parameters.size();
        this.misfit = misfit instanceof Misfit blocks ? blocks.withinPattern() : misfit;
        this.parameters = parameters.toArray(new Parameter[0]);
        this.stop = stop;
        linearised = new DampedLeastSquares(
                misfit instanceof Misfit blocks ? blocks.pattern(p) : JacobianPattern.dense(misfit.size(), p), p);
        residual = new double[misfit.size()];
        theta = new double[p];
        firstOrderStep = new double[p];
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
        return minimise(start, tolerance, maxIterations, (point, reached) -> false, fixed);
    }

    /** As {@link #minimise(double[], double, int, int...)}, but it also ends, unconverged, at a point that is a goal. */
    public Optimum minimise(double[] start, double tolerance, int maxIterations, Goal goal, int... fixed) {
        if (!startAt(start, fixed)) {
            return new Optimum(trial, evaluate(trial, null), 0, false);
        }
        int iterations = 0;
        while (iterations < maxIterations && !stop.getAsBoolean() && !goal.isReached(theta, cost)) {
            double predictedGain = computeStep();
            if (predictedGain <= tolerance * cost || !stepChangesTheta()) {
                if (!releaseDamping()) {
                    return new Optimum(theta, cost, iterations, true);
                }
                continue;
            }
            iterations++;
            double trialCost = evaluateStep();
            double gainRatio = (cost - trialCost) / predictedGain;
            if (gainRatio > 0 && !moveToTrialPoint(trialCost)) {
                return new Optimum(trial, trialCost, iterations, false);
            }
            updateDamping(gainRatio);
        }
        return new Optimum(theta, cost, iterations, false);
    }

    /** False if the misfit or its derivative is not defined at the start. */
    private boolean startAt(double[] start, int[] fixed) {
        if (jacobian.length != theta.length) { // Many instances only ever judge points.
            jacobian = new double[theta.length][residual.length];
            spareJacobian = new double[theta.length][residual.length];
            spareResidual = new double[residual.length];
        }
        Arrays.fill(held, false);
        for (int i : fixed) {
            held[i] = true;
        }
        for (int i = 0; i < theta.length; i++) {
            trial[i] = clamp(i, start[i]);
        }
        damping = FIRST_DAMPING;
        dampingGrowth = FIRST_GROWTH;
        return moveToTrialPoint(evaluate(trial, jacobian));
    }

    /** Lowers the damping, in case only that made the step small; false if it is least already, or a step just failed. */
    private boolean releaseDamping() {
        if (dampingGrowth > FIRST_GROWTH || damping <= LEAST_DAMPING) {
            return false;
        }
        damping = Math.max(LEAST_DAMPING, damping * RELEASE);
        return true;
    }

    /** The cost at the trial point, which is corrected once if it is no better. */
    private double evaluateStep() {
        double trialCost = evaluate(trial, jacobian);
        return cost <= trialCost && Double.isFinite(trialCost) && addGeodesicCorrection()
                ? evaluate(trial, jacobian)
                : trialCost;
    }

    /** Nielsen's rule, from the ratio of the true gain to the predicted one. */
    private void updateDamping(double gainRatio) {
        if (gainRatio > 0) {
            double excess = 2 * Math.min(gainRatio, 1) - 1;
            damping = Math.max(LEAST_DAMPING, damping * Math.max(FASTEST_DECAY, 1 - excess * excess * excess));
            dampingGrowth = FIRST_GROWTH;
        } else {
            damping *= dampingGrowth;
            dampingGrowth *= 2;
        }
    }

    private double evaluate(double[] point, double @Nullable [][] slopes) {
        double squares = misfit.evaluate(point, residual, slopes)
                ? Columns.dot(residual, residual, residual.length)
                : Double.NaN;
        return Double.isNaN(squares) ? Double.POSITIVE_INFINITY : squares;
    }

    /** Moves to the trial point, which was evaluated last; false if the misfit has no derivative there. */
    private boolean moveToTrialPoint(double reached) {
        cost = reached;
        for (int i = 0; i < theta.length; i++) {
            theta[i] = trial[i];
            scales[i] = held[i]
                    ? 0
                    : parameters[i].isLogarithmic() ? Math.abs(theta[i]) : parameters[i].max() - parameters[i].min();
        }
        double[][] kept = jacobian;
        jacobian = spareJacobian;
        spareJacobian = kept;
        double[] keptResidual = residual;
        residual = spareResidual;
        spareResidual = keptResidual;
        return Double.isFinite(cost) && linearised.reduce(kept, scales, keptResidual);
    }

    /** Corrects a failed step by the curvature that it met, which follows a narrow valley; false if that is too strong. */
    private boolean addGeodesicCorrection() {
        System.arraycopy(step, 0, firstOrderStep, 0, step.length);
        linearised.addCurvature(firstOrderStep, residual);
        computeTrialPoint(damping);
        double length = 0;
        double correction = 0;
        for (int i = 0; i < step.length; i++) {
            length += dampings[i] * Math.pow(firstOrderStep[i], 2);
            correction += dampings[i] * Math.pow(step[i] - firstOrderStep[i], 2);
        }
        return correction < LARGEST_CORRECTION * LARGEST_CORRECTION * length;
    }

    /** Sets the trial point and gives its predicted gain. A step that the bounds turn uphill is damped more. */
    private double computeStep() {
        linearised.dropCurvature();
        for (double strength = damping; ; strength *= 10) {
            computeTrialPoint(strength);
            double gain = linearised.predictedGain(step);
            if (!(gain < 0 && strength < 1 / LEAST_DAMPING)) {
                return gain;
            }
        }
    }

    /**
     * Sets the trial point. Beside Marquardt's term, the damping charges the present cost
     * for a step of one scale, which keeps a parameter of little effect from running to its bound.
     */
    private void computeTrialPoint(double strength) {
        for (int i = 0; i < theta.length; i++) {
            double downhill = -linearised.gradient[i];
            pinned[i] = linearised.squares[i] == 0
                    || (downhill < 0 ? theta[i] == parameters[i].min() : theta[i] == parameters[i].max());
            dampings[i] = strength * (COLUMN_SHARE * linearised.squares[i] + cost);
            step[i] = 0;
            trial[i] = theta[i];
        }
        do {
            linearised.solve(dampings, pinned, step);
        } while (pinFirstBoundCrossing());
        for (int i = 0; i < theta.length; i++) {
            trial[i] = pinned[i] ? trial[i] : clamp(i, valueAfter(i, step[i]));
        }
    }

    /** Pins the parameter that the step takes across its bound first, if any. */
    private boolean pinFirstBoundCrossing() {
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
    private double valueAfter(int i, double d) {
        if (!parameters[i].isLogarithmic()) {
            return theta[i] + scales[i] * d;
        }
        return d * theta[i] > 0 ? theta[i] * (1 + Math.abs(d)) : theta[i] / (1 + Math.abs(d));
    }

    private double stepTo(int i, double target) {
        double scale = parameters[i].isLogarithmic() ? Math.min(Math.abs(theta[i]), Math.abs(target)) : scales[i];
        return (target - theta[i]) / scale;
    }

    private boolean stepChangesTheta() {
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
