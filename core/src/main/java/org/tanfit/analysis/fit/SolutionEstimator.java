package org.tanfit.analysis.fit;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.tanfit.analysis.Estimate.Kind;
import org.tanfit.analysis.Interval;
import org.tanfit.lft.Parameter;
import org.tanfit.linalg.Matrix;
import org.tanfit.recovery.Optimum;
import org.tanfit.recovery.Problem;
import org.tanfit.recovery.shared.Points;
import org.tanfit.recovery.shared.Sensitivity;
import org.tanfit.recovery.shared.SignedPermutation;
import org.tanfit.recovery.shared.SolutionSet;

/** Estimates one member of an orbit, and gets the others by relabelling it. */
final class SolutionEstimator {
    /** So many labellings get profiles of their own where bounds differ. That settles the verdict, and each takes long. */
    private static final int MOST_ESTIMATED = 12;

    private final Fit fit;
    private final Problem problem;
    private final SolutionSet set;
    private final Deadline deadline;
    private final Uncertainty uncertainty;
    private final WeightBias bias;
    private final List<ParameterEstimate> estimates;
    private final List<IdentifiableCombinations.Invariant> invariants;
    private final DerivedEstimator derived;

    /** Whether it is the best solution. The slowest work is done only for that, as any other has settled the verdict. */
    private final boolean leading;

    SolutionEstimator(
            Fit fit,
            SolutionSet set,
            Deadline deadline,
            Optimum optimum,
            Sensitivity sensitivity,
            List<Optimum> members,
            boolean leading) {
        this.fit = fit;
        problem = fit.problem();
        this.set = set;
        this.deadline = deadline;
        uncertainty = new Uncertainty(fit, set, deadline, optimum, sensitivity, members, leading);
        this.leading = leading;
        bias = WeightBias.of(problem, optimum.theta(), sensitivity, problem.sigma(set.bestCost()));
        estimates = bias.stretched(uncertainty.estimates());
        invariants = IdentifiableCombinations.of(problem, optimum, sensitivity, deadline);
        derived = new DerivedEstimator(problem, set, deadline, uncertainty);
    }

    WeightBias bias() {
        return bias;
    }

    /** The member that was estimated. */
    FittedSolution solution() {
        return solution(uncertainty.optimum(), SignedPermutation.identity(estimates.size()), false);
    }

    /** The members with these labels, less those that do not fit after all. */
    Map<SignedPermutation, FittedSolution> relabelled(List<SignedPermutation> relabellings) {
        Map<SignedPermutation, FittedSolution> found = new LinkedHashMap<>();
        int estimated = 0;
        for (SignedPermutation labels : relabellings) {
            double[] image = labels.apply(uncertainty.optimum().theta());
            if (Points.isInside(problem.parameters(), image)
                    && IntStream.range(0, image.length).allMatch(i -> carriesOver(labels, i))) {
                set.image(uncertainty.optimum(), image)
                        .ifPresent(point -> found.put(labels, solution(point, labels, true)));
            } else if (estimated++ < (leading ? MOST_ESTIMATED : 1) && !deadline.getAsBoolean()) {
                withinBounds(image)
                        .ifPresent(point -> found.put(
                                labels,
                                new SolutionEstimator(
                                                fit,
                                                set,
                                                deadline,
                                                point,
                                                set.sensitivity(point.theta()),
                                                membersUnder(labels),
                                                false)
                                        .solution(point, SignedPermutation.identity(image.length), true)));
            }
        }
        return found;
    }

    /** The best point near an image that the bounds allow; empty if it fits worse, or has slid back to the first labels. */
    private Optional<Optimum> withinBounds(double[] image) {
        if (Points.isInside(problem.parameters(), image)) {
            return set.image(uncertainty.optimum(), image);
        }
        return Optional.of(set.fit().minimise(image))
                .filter(point -> point.cost() <= set.threshold()
                        && !set.areJoined(uncertainty.optimum(), uncertainty.sensitivity(), point));
    }

    private List<Optimum> membersUnder(SignedPermutation labels) {
        return uncertainty.met().stream()
                .flatMap(point -> set.image(point, labels.apply(point.theta())).stream())
                .filter(point -> Points.isInside(problem.parameters(), point.theta()))
                .toList();
    }

    /** Whether the estimate that parameter i takes over is also right within its own bounds. */
    private boolean carriesOver(SignedPermutation labels, int i) {
        ParameterEstimate source = estimate(labels, i);
        Parameter from = source.parameter();
        Parameter to = problem.parameters().get(i);
        Interval interval = source.interval();
        return (from.min() == to.min() && from.max() == to.max())
                || (source.kind() == Kind.DETERMINED
                        && interval != null
                        && interval.low() > to.min()
                        && interval.high() < to.max());
    }

    private ParameterEstimate estimate(SignedPermutation labels, int i) {
        ParameterEstimate source = estimates.get(labels.source(i));
        return labels.negates(i) ? source.negated() : source;
    }

    private FittedSolution solution(Optimum optimum, SignedPermutation labels, boolean relabelled) {
        int p = estimates.size();
        Matrix covariance = uncertainty.sensitivity().covariance();
        return new FittedSolution(
                optimum,
                IntStream.range(0, p)
                        .mapToObj(i -> honest(
                                estimate(labels, i).of(problem.parameters().get(i))))
                        .toList(),
                Matrix.of(
                        p,
                        p,
                        (i, j) -> (labels.negates(i) == labels.negates(j) ? 1 : -1)
                                * covariance.get(labels.source(i), labels.source(j))),
                invariants.stream()
                        .map(invariant -> invariant.under(labels, problem.parameters(), optimum.theta()))
                        .toList(),
                derived.of(labels).stream().map(this::honest).toList(),
                relabelled,
                List.of());
    }

    /** There are no errors if nothing shows the noise level, and no findings at all far from the data. */
    private ParameterEstimate honest(ParameterEstimate estimate) {
        if (fit.interruptedFarFromData()) {
            return new ParameterEstimate(estimate.parameter(), estimate.value(), Kind.DETERMINED, Double.NaN, null);
        }
        return problem.degreesOfFreedom() > 0 ? estimate : estimate.withoutErrors();
    }

    /**
     * Whether this solution has an absent part, and speaks for another point too. Such a part fits each bump of the
     * noise in turn, and those optima are not worth a solution each.
     */
    boolean absorbs(double[] theta) {
        return !uncertainty.absent().withoutEffect().isEmpty()
                && IntStream.range(0, theta.length).allMatch(i -> {
                    Interval interval = estimates.get(i).interval();
                    return interval == null ? !uncertainty.sensitivity().isInNullSpace(i) : interval.contains(theta[i]);
                });
    }
}
