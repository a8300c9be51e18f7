package org.tanfit.recovery.shared;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BooleanSupplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.tanfit.lft.Evaluator;
import org.tanfit.recovery.LocalFit;
import org.tanfit.recovery.Optimum;
import org.tanfit.recovery.Problem;
import org.tanfit.statistics.Quantiles;

/**
 * The distinct optima within the confidence margin of the best. Two optima are one solution if a path between them
 * stays within the interval's level of the worse one, or if one is a relabelling of the other. For one thread.
 */
public final class SolutionSet {
    /** The optima that are one solution, all under the same labels. */
    public static final class Group {
        private Optimum best;
        private int hits = 1;

        /** Members far from the best: its intervals must hold them, and from them a short path may reach a newcomer. */
        private final List<Optimum> farMembers = new ArrayList<>();

        private @Nullable Sensitivity sensitivity;

        private Group(Optimum best) {
            this.best = best;
        }

        /** The one with the least cost. */
        public Optimum best() {
            return best;
        }

        /** How many were added. */
        public int hits() {
            return hits;
        }

        /** Those that lie far from the best, and within the interval's level of it. */
        public List<Optimum> farMembers() {
            return List.copyOf(farMembers);
        }
    }

    /** An optimum under the labels of a group, and the member that is nearest to it. */
    private record Match(Group group, Optimum optimum, Optimum nearest) {}

    @SuppressWarnings("ArrayRecordComponent") // Private, and never changed.
    private record Neighbour(Group group, double[] aligned, Optimum nearest, double distance) {}

    /** The probability outside an interval. */
    private static final double INTERVAL_TAIL = 0.05;

    /** Only the nearest groups are tried, as each try costs fits. */
    private static final int NEIGHBOURS = 3;

    /** Bounds the work of finding the nearest member. Beyond it, a member is kept only if it is an extreme one. */
    private static final int MOST_FAR_MEMBERS = 64;

    /** Costs that differ by less than this share of the margin are equal. */
    private static final double TIE = 1e-6;

    /** An image whose cost differs by more than this share of the margin is none: that is far above rounding. */
    private static final double SAME_IMAGE = 1e-3;

    /** Three digits. */
    private static final double ORDER_RESOLUTION = 1e3;

    private final Problem problem;
    private final Symmetries symmetries;
    private final Evaluator misfit;
    private final LocalFit fit;
    private final ValleyPath path;
    private final double quantile;
    private final List<Group> groups = new ArrayList<>();
    private final Map<Optimum, Set<Integer>> parabolic = new HashMap<>();
    private double bestCost = Double.POSITIVE_INFINITY;

    /** An empty set in which each relabelling is a solution of its own. */
    public SolutionSet(Problem problem) {
        this(problem, Symmetries.NONE, () -> false);
    }

    /** An empty set of orbits, which looks for no more curved paths once {@code stop} turns true. */
    public SolutionSet(Problem problem, Symmetries symmetries, BooleanSupplier stop) {
        this.problem = problem;
        this.symmetries = symmetries;
        misfit = problem.misfit();
        fit = new LocalFit(misfit, problem.parameters(), stop);
        path = new ValleyPath(problem.parameters(), misfit, stop);
        double freedom = problem.degreesOfFreedom();
        quantile = Math.sqrt(Quantiles.ofSquares(1, freedom == 0 ? Double.POSITIVE_INFINITY : freedom, INTERVAL_TAIL));
    }

    /** Adds an optimum and gives its group; empty if the noise tells it from the best. */
    public Optional<Group> add(Optimum optimum) {
        if (!Double.isFinite(optimum.cost()) || optimum.cost() > threshold()) {
            return Optional.empty();
        }
        bestCost = Math.min(bestCost, optimum.cost());
        double threshold = threshold();
        groups.removeIf(group -> group.best.cost() > threshold);
        Optional<Match> known = match(optimum);
        if (known.isEmpty()) {
            groups.add(new Group(optimum));
            return Optional.of(groups.get(groups.size() - 1));
        }
        join(known.get().group, known.get().optimum);
        return Optional.of(known.get().group);
    }

    private void join(Group group, Optimum optimum) {
        group.hits++;
        Optimum other = optimum;
        if (optimum.cost() < group.best.cost()) {
            other = group.best;
            boolean moved = other.cost() - optimum.cost() > TIE * problem.margin(bestCost) || isFar(group, optimum);
            group.sensitivity = moved ? null : group.sensitivity;
            group.best = optimum;
        }
        double level = group.best.cost() + intervalRise();
        group.farMembers.removeIf(member -> member.cost() > level);
        if (other.cost() <= level && isFar(group, other)) {
            group.farMembers.add(other);
        }
    }

    /** Whether a point is a standard error from all members, or a tenth of its value where there is no such error. */
    private boolean isFar(Group group, Optimum point) {
        Sensitivity errors = sensitivity(group);
        int p = problem.parameters().size();
        if (group.farMembers.size() >= MOST_FAR_MEMBERS) {
            return IntStream.range(0, p)
                    .anyMatch(i -> !errors.isInNullSpace(i)
                            && (group.farMembers.stream().allMatch(member -> point.theta(i) < member.theta(i))
                                    || group.farMembers.stream().allMatch(member -> point.theta(i) > member.theta(i))));
        }
        return Stream.concat(Stream.of(group.best), group.farMembers.stream())
                .allMatch(member -> IntStream.range(0, p)
                        .anyMatch(i -> Math.abs(point.theta(i) - member.theta(i))
                                > Math.min(errors.std(i), Math.abs(member.theta(i)) / 10)));
    }

    /** The group that an optimum within the margin would join. */
    public Optional<Group> find(Optimum optimum) {
        return match(optimum).map(Match::group);
    }

    private Optional<Match> match(Optimum optimum) {
        if (groups.isEmpty()) {
            return Optional.empty();
        }
        List<Match> near = groups.stream()
                .map(group -> neighbour(group, optimum))
                .sorted(Comparator.comparingDouble(Neighbour::distance))
                .limit(NEIGHBOURS)
                .map(one -> new Match(one.group, image(optimum, one.aligned).orElse(optimum), one.nearest))
                .toList();
        return near.stream()
                .filter(one ->
                        path.isStraight(one.nearest.theta(), one.optimum.theta(), level(one.group.best, optimum)))
                .findFirst()
                .or(() -> near.stream()
                        .filter(one -> path.isCurved(
                                one.nearest,
                                sensitivity(one.group),
                                one.optimum.theta(),
                                level(one.group.best, optimum)))
                        .findFirst());
    }

    private Neighbour neighbour(Group group, Optimum optimum) {
        double[] image = symmetries.align(optimum.theta(), group.best.theta());
        double[] aligned = Points.isInside(problem.parameters(), image) ? image : optimum.theta();
        return Stream.concat(Stream.of(group.best), group.farMembers.stream())
                .map(member -> new Neighbour(group, aligned, member, Points.distance(member.theta(), aligned)))
                .min(Comparator.comparingDouble(Neighbour::distance))
                .orElseThrow();
    }

    /** An optimum under other labels; empty if its cost changes, so that they are no symmetry of these data. */
    public Optional<Optimum> image(Optimum optimum, double[] relabelled) {
        return Arrays.equals(relabelled, optimum.theta())
                ? Optional.of(optimum)
                : Optional.of(fit.at(relabelled))
                        .filter(image ->
                                Math.abs(image.cost() - optimum.cost()) <= SAME_IMAGE * problem.margin(bestCost));
    }

    /** Whether two optima are one solution as they are labelled; {@code sensitivity} is that of the first. */
    public boolean areJoined(Optimum from, Sensitivity sensitivity, Optimum to) {
        double level = level(from, to);
        return path.isStraight(from.theta(), to.theta(), level) || path.isCurved(from, sensitivity, to.theta(), level);
    }

    /** What a path between two optima must stay below. */
    private double level(Optimum a, Optimum b) {
        return Math.min(threshold(), Math.max(a.cost(), b.cost()) + intervalRise());
    }

    /** Notes the parameters whose profiles about an optimum are parabolas far past the margin. */
    public void noteParabolic(Optimum optimum, Set<Integer> parameters) {
        parabolic.put(optimum, Set.copyOf(parameters));
    }

    /** Those that were noted for it. Their linear intervals need no test. */
    public Set<Integer> parabolic(Optimum optimum) {
        return parabolic.getOrDefault(optimum, Set.of());
    }

    /** Its workspace, for other fits on the same thread. It stops when this set does. */
    public LocalFit fit() {
        return fit;
    }

    /** The least cost so far; infinite before the first optimum. */
    public double bestCost() {
        return bestCost;
    }

    /** The highest cost that the noise cannot tell from the best. */
    public double threshold() {
        return bestCost + problem.margin(bestCost);
    }

    /** How many standard errors from the best fit a linear misfit reaches the margin. */
    public double marginInErrors() {
        return Math.sqrt(problem.margin(bestCost)) / problem.sigma(bestCost);
    }

    /** The half-width of a 95 % interval in standard errors. */
    public double intervalQuantile() {
        return quantile;
    }

    /** The rise in cost at the ends of a 95 % interval: the interval's level. */
    public double intervalRise() {
        return Math.max(Math.pow(quantile * problem.sigma(bestCost), 2), TIE * problem.margin(bestCost));
    }

    /** The solutions, best first. Exact twins stand in the order of their parameters, whichever was found first. */
    public List<Group> groups() {
        if (groups.size() < 2) {
            return List.copyOf(groups);
        }
        double tie = TIE * problem.margin(bestCost);
        return groups.stream()
                .sorted(Comparator.<Group>comparingDouble(group -> Math.floor((group.best.cost() - bestCost) / tie))
                        .thenComparing(group -> rounded(group.best), Arrays::compare))
                .toList();
    }

    /** The Jacobian's verdict at a group's best point. */
    public Sensitivity sensitivity(Group group) {
        if (group.sensitivity == null) {
            group.sensitivity = sensitivity(group.best.theta());
        }
        return group.sensitivity;
    }

    /** The Jacobian's verdict at any point. */
    public Sensitivity sensitivity(double[] theta) {
        return new Sensitivity(problem, misfit, theta, problem.sigma(bestCost));
    }

    /** Positions in the box to three digits, so that rounding errors do not decide an order. */
    private long[] rounded(Optimum optimum) {
        return IntStream.range(0, problem.parameters().size())
                .mapToLong(i -> Math.round(
                        ORDER_RESOLUTION * problem.parameters().get(i).fraction(optimum.theta(i))))
                .toArray();
    }
}
