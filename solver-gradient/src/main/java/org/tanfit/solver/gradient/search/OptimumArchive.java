package org.tanfit.solver.gradient.search;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.tanfit.linalg.Matrix;
import org.tanfit.recovery.LocalFit;
import org.tanfit.recovery.Optimum;
import org.tanfit.recovery.Problem;
import org.tanfit.recovery.Run;
import org.tanfit.recovery.shared.Points;
import org.tanfit.recovery.shared.SignedPermutation;
import org.tanfit.recovery.shared.SolutionSet;
import org.tanfit.recovery.shared.SolutionSet.Group;
import org.tanfit.recovery.shared.Symmetries;

/** The solutions so far, one member of each orbit, and an elite of the best optima to hop from. */
final class OptimumArchive {
    /** What an optimum added to what was known. */
    enum Novelty {
        /** It fits clearly worse than the best. */
        WORSE,
        /** It belongs to a known solution, but is a higher point of the same valley. */
        SAME_VALLEY,
        /** It is a known solution. */
        REPEAT,
        /** It is a further solution. */
        NEW,
        /** It fits better than all before it. */
        BETTER
    }

    /** Enough optima to vary the hops, and few enough that each is hopped from often. */
    private static final int ELITE_SIZE = 8;

    /** Optima whose costs differ by less than this share are taken for twins, and get one place in the elite. */
    private static final double DISTINCT_COST = 1e-3;

    /** A coarse fit stops early, so it is refined if it is within this factor of a solution's cost. */
    private static final double REFINEMENT_FACTOR = 2;

    /** A difference in cost, in noise variances, that is not worth more starts: a tenth of a standard error. */
    private static final double NEGLIGIBLE_GAIN = 0.01;

    /** A standard error above this share of the value puts zero within the 95 % interval. */
    private static final double POOR_RELATIVE_ERROR = 0.5;

    /** With a standard error of this many times the value, the data do not show even the parameter's decade. */
    private static final double IDLE_RELATIVE_ERROR = 10;

    /** A smaller relative gain in cost is within the tolerance of the fits, and so no improvement. */
    private static final double MIN_RELATIVE_GAIN = 1e-6;

    /** A fit that misses the data by a larger share is only a stage of the search, and its aliases are not listed. */
    private static final double WORTH_ALIASES = 0.5;

    private final Problem problem;
    private final Symmetries symmetries;
    private final DelayAliases aliases;
    private final LocalFit fit;
    private final SolutionSet solutions;
    private final List<Optimum> elite = new ArrayList<>();

    /** Starts that stop in a known basin bring the same end again, which needs no second test. */
    private final IdentityHashMap<Optimum, Group> groupOfEnd = new IdentityHashMap<>();

    /** The solutions, best first; null after a change, until they are next asked for. */
    private @Nullable List<Group> ranked;

    /** The line for the display of progress; empty after a discovery. */
    private String status = "";

    OptimumArchive(Problem problem, Symmetries symmetries, Run run) {
        this.problem = problem;
        this.symmetries = symmetries;
        aliases = new DelayAliases(problem);
        solutions = new SolutionSet(problem, symmetries, run::shouldStop);
        fit = solutions.fit();
    }

    Novelty add(Optimum reached) {
        Group known = groupOfEnd.get(reached);
        if (known != null && ranked().contains(known)) {
            return reached.cost() > solutions.threshold() ? Novelty.WORSE : repeat(reached, known);
        }
        double before = solutions.bestCost();
        Optimum optimum = reached.cost() < before * (1 - MIN_RELATIVE_GAIN) ? fit.minimise(reached.theta()) : reached;
        updateElite(optimum);
        Optional<Group> group = solutions.add(optimum);
        if (group.isEmpty()) {
            return Novelty.WORSE;
        }
        ranked = null;
        groupOfEnd.put(reached, group.get());
        boolean isNew = group.get().hits() == 1;
        boolean isBetter = before - optimum.cost() > negligible(optimum);
        status = isNew || isBetter ? "" : status;
        if (isNew && problem.relativeRms(optimum.cost()) < WORTH_ALIASES) {
            aliases.of(optimum.theta()).stream()
                    .filter(alias -> fit.at(alias).cost() <= refinementThreshold())
                    .forEach(alias -> solutions.add(fit.minimise(alias)));
        }
        if (isBetter) {
            return Novelty.BETTER;
        }
        return isNew ? Novelty.NEW : repeat(optimum, group.get());
    }

    private Novelty repeat(Optimum optimum, Group group) {
        return optimum.cost() - group.best().cost() > negligible(optimum) ? Novelty.SAME_VALLEY : Novelty.REPEAT;
    }

    private double negligible(Optimum optimum) {
        double sigma = problem.sigma(optimum.cost());
        return Math.max(NEGLIGIBLE_GAIN * sigma * sigma, MIN_RELATIVE_GAIN * optimum.cost());
    }

    private void updateElite(Optimum optimum) {
        if (Double.isFinite(optimum.cost())) {
            Predicate<Optimum> alike = known -> Math.abs(known.cost() - optimum.cost()) <= DISTINCT_COST * known.cost();
            if (elite.stream().filter(alike).allMatch(known -> known.cost() > optimum.cost())) {
                elite.removeIf(alike);
                elite.add(optimum);
                elite.sort(Comparator.comparingDouble(Optimum::cost));
                elite.subList(Math.min(ELITE_SIZE, elite.size()), elite.size()).clear();
            }
        }
    }

    private List<Group> ranked() {
        if (ranked == null) {
            ranked = solutions.groups();
        }
        return ranked;
    }

    private Optional<Group> bestGroup() {
        return ranked().stream().findFirst();
    }

    /** The best solution; empty before there is one. */
    Optional<Optimum> best() {
        return bestGroup().map(Group::best);
    }

    /** The best optima of distinct cost, best first. */
    List<Optimum> elite() {
        return elite;
    }

    /** The parameters that the best fit hardly uses, as when a part of the model is switched off. */
    int[] poorlyDetermined() {
        return withErrorAbove(POOR_RELATIVE_ERROR);
    }

    /** Whether the best fit has a parameter that does next to nothing. */
    boolean hasIdleParameter() {
        return withErrorAbove(IDLE_RELATIVE_ERROR).length > 0;
    }

    private int[] withErrorAbove(double share) {
        return bestGroup().stream()
                .flatMapToInt(best -> IntStream.range(0, problem.parameters().size())
                        .filter(i -> solutions.sensitivity(best).std(i)
                                > share * Math.abs(best.best().theta(i))))
                .toArray();
    }

    /** The covariance of the best fit; empty before there is one. */
    Optional<Matrix> covariance() {
        return bestGroup().map(best -> solutions.sensitivity(best).covariance());
    }

    /** The cost below which a coarse fit may still turn out to be a solution. */
    double refinementThreshold() {
        return REFINEMENT_FACTOR * solutions.threshold();
    }

    /** The number of solutions, relabellings apart. */
    int size() {
        return ranked().size();
    }

    boolean isFull() {
        return size() >= Symmetries.MOST_LISTED;
    }

    /** The solutions, then their relabellings within the bounds, and then the far points of their valleys. */
    List<double[]> solutions() {
        List<double[]> best = ranked().stream()
                .map(group -> fit.minimise(group.best().theta()).theta())
                .toList();
        SignedPermutation identity =
                SignedPermutation.identity(problem.parameters().size());
        List<double[]> all = new ArrayList<>(best);
        for (double[] theta : best) {
            symmetries
                    .orbit(
                            identity,
                            labels -> !labels.equals(identity)
                                    && Points.isInside(problem.parameters(), labels.apply(theta)),
                            Symmetries.MOST_LISTED / best.size() - 1)
                    .forEach(labels -> all.add(labels.apply(theta)));
        }
        ranked().forEach(group -> group.farMembers().forEach(member -> all.add(member.theta())));
        return all;
    }

    String status() {
        if (status.isEmpty()) {
            status = String.format(
                    Locale.ROOT,
                    "misfit %.3g %%, solutions %d",
                    100 * problem.relativeRms(solutions.bestCost()),
                    ranked().size());
        }
        return status;
    }
}
