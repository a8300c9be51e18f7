package org.tanfit.analysis.fit;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.tanfit.lft.Parameter;
import org.tanfit.linalg.Matrix;
import org.tanfit.recovery.LocalFit;
import org.tanfit.recovery.Optimum;
import org.tanfit.recovery.Problem;
import org.tanfit.recovery.shared.Points;
import org.tanfit.recovery.shared.Sensitivity;

/**
 * Looks for optima close to a known one. Their basins are too narrow for random starts, but they lie along the weakest
 * directions of the Jacobian. So it follows those profiles far past the margin, and fits freely from there.
 */
final class NearTwins {
    /** The highest barrier that is crossed, in margins. Behind a higher one a twin is far, and has a wide basin. */
    private static final double DEPTH = 10;

    /** The weakest directions hold the twins, and each costs a dozen fits. */
    private static final int MOST_DIRECTIONS = 12;

    /** After so many directions in a row along which the cost is a parabola, the stiffer ones are too. */
    private static final int MOST_PARABOLIC = 2;

    /** A cost within this share of the parabola, at the greatest depth, leaves no room for a second valley. */
    private static final double PARABOLIC = 0.3;

    /** Two parameters that are correlated more than this have the same profile. */
    private static final double SAME_DIRECTION = 0.995;

    /** In standard errors. A twin that is nearer has no barrier at the interval's level, which is about two away. */
    private static final double FIRST_STEP = 1.5;

    /** Steps grow slowly enough not to jump over a basin. */
    private static final double STEP_GROWTH = 1.25;

    /** A step changes a logarithmic parameter by this factor at most, so that the refit keeps to the valley. */
    private static final double LONGEST_RATIO = 1.6;

    /** And any other by this share of its range. */
    private static final double LONGEST_SHARE = 0.1;

    /** Enough for three decades. What lies beyond is for the solver. */
    private static final int MOST_STEPS = 16;

    /** The share of the margin to which a point of the profile is refitted. */
    private static final double ACCURACY = 0.01;

    /** Each refit starts near the valley. */
    private static final int ITERATIONS = 30;

    private final List<Parameter> parameters;
    private final LocalFit fit;
    private final Optimum optimum;
    private final Sensitivity sensitivity;
    private final double margin;
    private final double sigma;
    private final List<Optimum> found = new ArrayList<>();

    private NearTwins(Problem problem, LocalFit fit, Optimum optimum, Sensitivity sensitivity) {
        parameters = problem.parameters();
        this.fit = fit;
        this.optimum = optimum;
        this.sensitivity = sensitivity;
        margin = problem.margin(optimum.cost());
        sigma = problem.sigma(optimum.cost());
    }

    /**
     * What the hunt about one optimum saw.
     *
     * @param reached the optima, which may be poor ones or the known one again
     * @param parabolic the parameters whose profiles are parabolas far past the margin
     */
    record Hunt(List<Optimum> reached, Set<Integer> parabolic) {}

    static Hunt of(Problem problem, LocalFit fit, Optimum optimum, Sensitivity sensitivity) {
        NearTwins twins = new NearTwins(problem, fit, optimum, sensitivity);
        Set<Integer> parabolas = new HashSet<>();
        int parabolic = 0;
        for (int lead : twins.weakestParameters()) {
            parabolic = twins.isParabolic(lead) ? parabolic + 1 : 0;
            if (parabolic > 0) {
                parabolas.add(lead);
            }
            if (parabolic == MOST_PARABOLIC) {
                break;
            }
            if (parabolic == 0) {
                twins.follow(lead, -1);
                twins.follow(lead, 1);
            }
        }
        return new Hunt(twins.found, parabolas);
    }

    /** By their relative errors, and one for each direction. */
    private List<Integer> weakestParameters() {
        Matrix covariance = sensitivity.covariance();
        List<Integer> chosen = new ArrayList<>();
        IntStream.range(0, parameters.size())
                .filter(i -> Double.isFinite(sensitivity.std(i)))
                .boxed()
                .sorted(Comparator.comparingDouble(i -> Math.abs(optimum.theta(i)) / sensitivity.std(i)))
                .forEachOrdered(i -> {
                    if (chosen.size() < MOST_DIRECTIONS
                            && chosen.stream()
                                    .noneMatch(j -> Math.abs(covariance.get(i, j))
                                            > SAME_DIRECTION * sensitivity.std(i) * sensitivity.std(j))) {
                        chosen.add(i);
                    }
                });
        return chosen;
    }

    private boolean isParabolic(int lead) {
        double rise = DEPTH * margin;
        double errors = Math.sqrt(rise / sensitivity.varianceRatio(lead)) / sigma;
        return DoubleStream.of(-errors, errors)
                .allMatch(far -> Math.abs(fit.at(sensitivity.alongProfile(optimum.theta(), lead, far))
                                        .cost()
                                - optimum.cost()
                                - rise)
                        <= PARABOLIC * rise);
    }

    private void follow(int lead, int sign) {
        Parameter parameter = parameters.get(lead);
        double tolerance = ACCURACY * margin / (optimum.cost() + DEPTH * margin);
        double length = FIRST_STEP * sensitivity.std(lead);
        Optimum before = optimum;
        Optimum here = optimum;
        boolean falling = false;
        for (int step = 0; step < MOST_STEPS && here.cost() <= optimum.cost() + DEPTH * margin; step++) {
            double next = advance(parameter, here.theta(lead), sign * length);
            if (next == here.theta(lead)) {
                break;
            }
            Optimum reached = fit.minimise(predict(before, here, lead, next), tolerance, ITERATIONS, lead);
            boolean fell = reached.cost() < here.cost() - ACCURACY * margin;
            if (falling && !fell) {
                refine(here);
            }
            falling = fell;
            before = here;
            here = reached;
            length *= STEP_GROWTH;
        }
        refine(here);
    }

    private static double advance(Parameter parameter, double from, double change) {
        double longest = LONGEST_SHARE * (parameter.max() - parameter.min());
        double next = parameter.isLogarithmic()
                ? from * Math.max(1 / LONGEST_RATIO, Math.min(LONGEST_RATIO, Math.exp(change / from)))
                : from + Math.max(-longest, Math.min(longest, change));
        return Math.max(parameter.min(), Math.min(parameter.max(), next));
    }

    /** Where the valley is expected: along the tangent at first, and then along the last step. */
    private double[] predict(Optimum before, Optimum here, int lead, double next) {
        double change = next - here.theta(lead);
        double last = here.theta(lead) - before.theta(lead);
        double[] guess = last == 0
                ? sensitivity.alongProfile(here.theta(), lead, change / sensitivity.std(lead))
                : Points.between(parameters, before.theta(), here.theta(), 1 + change / last);
        guess[lead] = next;
        double[] plain = here.theta();
        plain[lead] = next;
        return Points.isInside(parameters, guess)
                        && fit.at(guess).cost() < fit.at(plain).cost()
                ? guess
                : plain;
    }

    private void refine(Optimum start) {
        found.add(fit.minimise(start.theta()));
    }
}
