package org.tanfit.solver.convex;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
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
import org.tanfit.recovery.shared.Symmetries;

/** The solutions so far, each with its neighbourhood and the hull of the boxes that were left to it. For one thread. */
final class Incumbents {
    /** A solution as the workers see it. */
    record Incumbent(Group group, Neighbourhood neighbourhood, Box hull) {}

    private final Problem problem;
    private final double resolution;
    private final Run run;
    private final LocalFit fit;
    private final SolutionSet set;
    private final Map<Group, Neighbourhood> neighbourhoods = new LinkedHashMap<>();
    private final Map<Group, Box> enclosures = new LinkedHashMap<>();

    /** The best cost when the neighbourhoods were last computed. */
    private double referenceCost = Double.POSITIVE_INFINITY;

    Incumbents(Problem problem, double resolution, Run run) {
        this.problem = problem;
        this.resolution = resolution;
        this.run = run;
        fit = new LocalFit(problem.misfit(), problem.parameters(), run::shouldStop);
        set = new SolutionSet(problem, Symmetries.NONE, run::shouldStop);
    }

    /** Once the run has stopped, only a new best fit is worth the work of placing it. */
    Optional<Group> add(Optimum optimum) {
        return run.shouldStop() && optimum.cost() >= bestCost() ? Optional.empty() : set.add(optimum);
    }

    /** Leaves a box to a solution. */
    void enclose(Group group, Box box) {
        enclosures.merge(group, box, Box::hull);
    }

    double bestCost() {
        return set.bestCost();
    }

    /** Infinite before the first fit. */
    double threshold() {
        return set.threshold();
    }

    /**
     * The radius within which a point would fit at half the cost of the best or less, and by more than the
     * margin; zero if there is no such radius. It is measured from the bound's own value at the best, which may use a part of the data.
     */
    double floor(CostBound bound) {
        double best = bestCost();
        double gain = problem.margin(best * best / threshold());
        return points().stream()
                .limit(1)
                .mapToDouble(bound.all()::radius)
                .map(radius -> Math.sqrt(Math.max(0, Math.min(radius * radius - gain, radius * radius / 2))))
                .sum();
    }

    /** Whether the best fit has become clearly better since the neighbourhoods were computed. */
    boolean improved() {
        return threshold() < referenceCost;
    }

    /** Makes the next round begin anew about each solution, as after a clear improvement. */
    void invalidate() {
        referenceCost = Double.POSITIVE_INFINITY;
    }

    /** Gives back the hulls of solutions that a better one has beaten, or of all after a clear improvement. */
    List<Box> reopen() {
        List<Group> standing = improved() ? List.of() : set.groups();
        referenceCost = improved() ? bestCost() : referenceCost;
        List<Box> boxes = new ArrayList<>();
        enclosures.forEach((group, hull) -> {
            if (!standing.contains(group)) {
                boxes.add(hull);
            }
        });
        enclosures.keySet().retainAll(standing);
        neighbourhoods.keySet().retainAll(standing);
        return boxes;
    }

    /** The solutions, best first, with neighbourhoods that reach as far as the bound cannot exclude. */
    List<Incumbent> known(CostBound bound) {
        double threshold = threshold();
        Predicate<Optimum> fits = point -> !run.shouldStop() && bound.admits(point.theta(), threshold);
        return set.groups().stream()
                .map(group -> new Incumbent(
                        group,
                        neighbourhoods.computeIfAbsent(
                                group,
                                g -> new Neighbourhood(
                                        problem,
                                        fit,
                                        g.best(),
                                        resolution,
                                        bound.rows().length(),
                                        fits)),
                        hull(group)))
                .toList();
    }

    /** Whether the Jacobian at the best fit leaves a parameter undetermined. */
    boolean isDegenerate() {
        return set.groups().stream()
                .limit(1)
                .map(set::sensitivity)
                .anyMatch(sensitivity -> IntStream.range(0, problem.parameters().size())
                        .anyMatch(i -> Double.isInfinite(sensitivity.std(i))));
    }

    List<double[]> points() {
        return set.groups().stream().map(group -> group.best().theta()).toList();
    }

    /** A box for each of {@link #points}. */
    List<Matrix> enclosures() {
        return set.groups().stream().map(group -> hull(group).toMatrix()).toList();
    }

    private Box hull(Group group) {
        Box point = Box.whole(problem.parameters()).at(group.best().theta());
        return point.hull(enclosures.getOrDefault(group, point));
    }
}
