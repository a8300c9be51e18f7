package org.tanfit.recovery.shared;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.tanfit.lft.Evaluator;
import org.tanfit.recovery.LocalFit;
import org.tanfit.recovery.Optimum;
import org.tanfit.recovery.Problem;

/**
 * The distinct optima within the confidence margin of the best. Two optima are one solution if a path between them
 * stays within the margin. For one thread.
 */
public final class SolutionSet {
    /** The optima that are one solution. */
    public static final class Group {
        private Optimum best;
        private int hits = 1;

        /** Members far from the best, from which a short path may reach a newcomer. */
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
    }

    /** Where a line is tested: the middle first, and unevenly, so that evenly spaced optima cannot pass for a valley. */
    private static final double[] CHECKPOINTS = {0.5, 0.23, 0.79, 0.09, 0.37, 0.64, 0.92};

    /** Only the nearest groups are tried, as each try costs fits. */
    private static final int NEIGHBOURS = 3;

    /** Enough to follow a bend of a valley, and to meet a barrier in it. */
    private static final int WALK_STEPS = 8;

    /** The share of the margin to which each step is refitted. */
    private static final double WALK_ACCURACY = 1e-3;

    /** Each step starts near the valley, and needs few. */
    private static final int WALK_ITERATIONS = 50;

    /** Bounds the work of finding the nearest member. */
    private static final int MOST_FAR_MEMBERS = 64;

    /** Costs that differ by less than this share of the margin are equal. */
    private static final double TIE = 1e-6;

    /** Three digits. */
    private static final double ORDER_RESOLUTION = 1e3;

    private final Problem problem;
    private final Evaluator misfit;
    private final LocalFit fit;
    private final List<Group> groups = new ArrayList<>();
    private double bestCost = Double.POSITIVE_INFINITY;

    /** An empty set. */
    public SolutionSet(Problem problem) {
        this.problem = problem;
        misfit = problem.misfit();
        fit = new LocalFit(misfit, problem.parameters(), () -> false);
    }

    /** Adds an optimum and gives its group; empty if the noise tells it from the best. */
    public Optional<Group> add(Optimum optimum) {
        if (!Double.isFinite(optimum.cost()) || optimum.cost() > threshold()) {
            return Optional.empty();
        }
        bestCost = Math.min(bestCost, optimum.cost());
        groups.removeIf(group -> group.best.cost() > threshold());
        groups.forEach(group -> group.farMembers.removeIf(member -> member.cost() > threshold()));
        Optional<Group> known = find(optimum);
        if (known.isEmpty()) {
            groups.add(new Group(optimum));
            return Optional.of(groups.get(groups.size() - 1));
        }
        Group group = known.get();
        group.hits++;
        if (optimum.cost() < group.best.cost()) {
            group.sensitivity =
                    group.best.cost() - optimum.cost() > TIE * problem.margin(bestCost) ? null : group.sensitivity;
            group.best = optimum;
        }
        return known;
    }

    /** The group that an optimum within the margin would join. */
    public Optional<Group> find(Optimum optimum) {
        List<Group> near = groups.stream()
                .sorted(Comparator.comparingDouble(group -> distance(nearest(group, optimum), optimum)))
                .limit(NEIGHBOURS)
                .toList();
        Optional<Group> straight = near.stream()
                .filter(group -> isJoinedByLine(nearest(group, optimum).theta(), optimum.theta()))
                .findFirst();
        if (straight.isPresent()) {
            return straight;
        }
        Optional<Group> curved =
                near.stream().filter(group -> isJoinedByValley(group, optimum)).findFirst();
        curved.filter(group -> group.farMembers.size() < MOST_FAR_MEMBERS)
                .ifPresent(group -> group.farMembers.add(optimum));
        return curved;
    }

    private Optimum nearest(Group group, Optimum optimum) {
        Optimum nearest = group.best;
        for (Optimum member : group.farMembers) {
            nearest = distance(member, optimum) < distance(nearest, optimum) ? member : nearest;
        }
        return nearest;
    }

    /** The least cost so far; infinite before the first optimum. */
    public double bestCost() {
        return bestCost;
    }

    /** The highest cost that the noise cannot tell from the best. */
    public double threshold() {
        return bestCost + problem.margin(bestCost);
    }

    /** The solutions, best first. Exact twins stand in the order of their parameters, whichever was found first. */
    public List<Group> groups() {
        double tie = TIE * problem.margin(bestCost);
        return groups.stream()
                .sorted(Comparator.<Group>comparingDouble(group -> Math.floor((group.best.cost() - bestCost) / tie))
                        .thenComparing(group -> rounded(group.best), Arrays::compare))
                .toList();
    }

    /** The Jacobian's verdict at a group's best point. */
    public Sensitivity sensitivity(Group group) {
        if (group.sensitivity == null) {
            group.sensitivity = new Sensitivity(problem, misfit, group.best.theta(), problem.sigma(bestCost));
        }
        return group.sensitivity;
    }

    /** Positions in the box to three digits, so that rounding errors do not decide an order. */
    private long[] rounded(Optimum optimum) {
        return IntStream.range(0, problem.parameters().size())
                .mapToLong(i -> Math.round(ORDER_RESOLUTION * fraction(optimum, i)))
                .toArray();
    }

    private double fraction(Optimum optimum, int i) {
        return problem.parameters().get(i).fraction(optimum.theta(i));
    }

    private double distance(Optimum a, Optimum b) {
        double sum = 0;
        for (int i = 0; i < problem.parameters().size(); i++) {
            sum += Math.abs(a.theta(i) - b.theta(i))
                    / Math.max(Double.MIN_NORMAL, Math.abs(a.theta(i)) + Math.abs(b.theta(i)));
        }
        return sum;
    }

    private boolean isJoinedByValley(Group group, Optimum other) {
        double[] from = group.best.theta();
        double[] to = other.theta();
        Sensitivity sensitivity = sensitivity(group);
        double reach = Math.sqrt(problem.margin(bestCost)) / problem.sigma(bestCost);
        IntToDoubleFunction apart = i -> Math.abs(from[i] - to[i]) / (reach * sensitivity.std(i));
        int decisive = IntStream.range(0, from.length)
                .boxed()
                .max(Comparator.comparingDouble(apart::applyAsDouble)
                        .thenComparingDouble(i -> Math.abs(fraction(group.best, i) - fraction(other, i))))
                .orElseThrow();
        boolean continuum = sensitivity.nullSpace().columns() > 0;
        return (continuum && apart.applyAsDouble(decisive) <= 1)
                || followValley(nearest(group, other).theta(), to, decisive);
    }

    private boolean isJoinedByLine(double[] from, double[] to) {
        double[] point = new double[from.length];
        for (double share : CHECKPOINTS) {
            Arrays.setAll(point, i -> between(i, from[i], to[i], share));
            if (fit.at(point).cost() > threshold()) {
                return false;
            }
        }
        return true;
    }

    /** Follows a curved valley: moves the parameter that differs most in steps, and refits the others at each. */
    private boolean followValley(double[] from, double[] to, int lead) {
        double[] point = from.clone();
        for (int left = WALK_STEPS; left > 1; left--) {
            for (int i = 0; i < point.length; i++) {
                point[i] = between(i, point[i], to[i], 1.0 / left);
            }
            Optimum relaxed = fit.minimise(point, WALK_ACCURACY * (1 - bestCost / threshold()), WALK_ITERATIONS, lead);
            if (relaxed.cost() > threshold()) {
                return false;
            }
            point = relaxed.theta();
        }
        return true;
    }

    private double between(int i, double from, double to, double share) {
        return problem.parameters().get(i).isLogarithmic() && from * to > 0
                ? from * Math.pow(to / from, share)
                : from + share * (to - from);
    }
}
