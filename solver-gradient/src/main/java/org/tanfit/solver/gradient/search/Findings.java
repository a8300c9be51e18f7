package org.tanfit.solver.gradient.search;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.tanfit.linalg.Matrix;
import org.tanfit.recovery.LocalFit;
import org.tanfit.recovery.Optimum;
import org.tanfit.recovery.Problem;
import org.tanfit.recovery.Run;
import org.tanfit.recovery.shared.SolutionSet;
import org.tanfit.recovery.shared.SolutionSet.Group;

/** The solutions so far, with their twins by symmetry, and the best of the other optima. */
final class Findings {
    /** What an optimum added to what was known. */
    enum News {
        /** It fits clearly worse than the best. */
        MISS,
        /** It belongs to a known solution, but is a higher point of the same valley. */
        NEAR,
        /** It is a known solution. */
        REPEAT,
        /** It is a further solution. */
        NEW,
        /** It fits better than all before it. */
        BETTER
    }

    static final int MOST_SOLUTIONS = 1000;

    private static final int ELITE = 8;
    private static final double DISTINCT_COST = 1e-3;
    private static final double PROMISING = 2;

    /** A difference in cost, in noise variances, that is not worth more starts. */
    private static final double SLIGHT = 0.01;

    private static final double IDLE = 0.5;
    private static final double IMPROVEMENT = 1e-6;

    private final Problem problem;
    private final Symmetries symmetries;
    private final LocalFit fit;
    private final SolutionSet solutions;
    private final List<Optimum> elite = new ArrayList<>();

    Findings(Problem problem, Symmetries symmetries, Run run) {
        this.problem = problem;
        this.symmetries = symmetries;
        fit = new LocalFit(problem.misfit(), problem.parameters(), run::shouldStop);
        solutions = new SolutionSet(problem);
    }

    News add(Optimum reached) {
        double before = solutions.bestCost();
        Optimum optimum = reached.cost() < before * (1 - IMPROVEMENT) ? fit.minimise(reached.theta()) : reached;
        remember(optimum);
        Optional<Group> group = solutions.add(optimum);
        if (group.isEmpty()) {
            return News.MISS;
        }
        double sigma = problem.sigma(optimum.cost());
        boolean isNew = group.get().hits() == 1;
        if (isNew) {
            symmetries.images(optimum.theta(), MOST_SOLUTIONS).forEach(twin -> solutions.add(fit.minimise(twin)));
        }
        double slight = Math.max(SLIGHT * sigma * sigma, IMPROVEMENT * optimum.cost());
        if (before - optimum.cost() > slight) {
            return News.BETTER;
        }
        return isNew ? News.NEW : optimum.cost() - group.get().best().cost() > slight ? News.NEAR : News.REPEAT;
    }

    private void remember(Optimum optimum) {
        if (Double.isFinite(optimum.cost())) {
            Predicate<Optimum> alike = known -> Math.abs(known.cost() - optimum.cost()) <= DISTINCT_COST * known.cost();
            if (elite.stream().filter(alike).allMatch(known -> known.cost() > optimum.cost())) {
                elite.removeIf(alike);
                elite.add(optimum);
                elite.sort(Comparator.comparingDouble(Optimum::cost));
                elite.subList(Math.min(ELITE, elite.size()), elite.size()).clear();
            }
        }
    }

    /** The best solution; empty before there is one. */
    Optional<Optimum> best() {
        return solutions.groups().stream().findFirst().map(Group::best);
    }

    /** The best optima of distinct cost, best first. */
    List<Optimum> elite() {
        return elite;
    }

    /** The parameters that the best fit hardly uses, as when a part of the model is switched off. */
    int[] idle() {
        return solutions.groups().stream()
                .limit(1)
                .flatMapToInt(best -> IntStream.range(0, problem.parameters().size())
                        .filter(i -> solutions.sensitivity(best).std(i)
                                > IDLE * Math.abs(best.best().theta(i))))
                .toArray();
    }

    /** The covariance of the best fit; empty before there is one. */
    Optional<Matrix> covariance() {
        return solutions.groups().stream()
                .findFirst()
                .map(best -> solutions.sensitivity(best).covariance());
    }

    /** The cost below which a coarse fit may still turn out to be a solution. */
    double worthPolishing() {
        return PROMISING * solutions.threshold();
    }

    boolean isFull() {
        return solutions.groups().size() >= MOST_SOLUTIONS;
    }

    List<double[]> solutions() {
        return solutions.groups().stream()
                .map(group -> fit.minimise(group.best().theta()).theta())
                .toList();
    }

    String status() {
        return String.format(
                Locale.ROOT,
                "misfit %.3g %%, solutions %d",
                100 * problem.relativeRms(solutions.bestCost()),
                solutions.groups().size());
    }
}
