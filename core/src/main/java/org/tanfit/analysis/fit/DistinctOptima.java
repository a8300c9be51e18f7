package org.tanfit.analysis.fit;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.tanfit.recovery.LocalFit;
import org.tanfit.recovery.Optimum;
import org.tanfit.recovery.Problem;
import org.tanfit.recovery.shared.Sensitivity;
import org.tanfit.recovery.shared.SolutionSet;
import org.tanfit.recovery.shared.SolutionSet.Group;
import org.tanfit.recovery.shared.Symmetries;

/**
 * A fit's optima as orbits, with the near and the mirrored twins that the solver missed.
 *
 * @param groups the orbits, best first
 */
record DistinctOptima(SolutionSet set, Symmetries symmetries, List<Group> groups) {
    /** Twins are looked for about so many solutions. With more, the verdict is settled and the list is long enough. */
    private static final int MOST_EXPLORED = 8;

    /** Each root that can be mirrored doubles the solutions, and this lists them all for seven. */
    private static final int MOST_MIRRORED = 128;

    static DistinctOptima of(Fit fit, Deadline deadline) {
        Problem problem = fit.problem();
        // A local solver says nothing of its answer's relabellings, and a large model takes long to prepare.
        boolean several = fit.coversBox()
                || fit.outcome().candidates().size() > 1
                || !problem.model().ordered().isEmpty();
        Symmetries symmetries = several && fit.optimal() ? Symmetries.of(problem, deadline) : Symmetries.NONE;
        SolutionSet set = filled(problem, symmetries, fit.optima(), deadline);
        if (fit.interruptedFarFromData()) {
            // Beside so large a misfit, the margin would make solutions of all the points that the run has seen.
            return new DistinctOptima(set, Symmetries.NONE, set.groups().subList(0, 1));
        }
        LocalFit local = set.fit();
        if (!fit.optimal()) {
            return besideUnrefined(problem, set, local);
        }
        List<Optimum> all = new ArrayList<>(fit.optima());
        all.addAll(addNearTwins(problem, set, local, deadline));
        all.addAll(addMirrorTwins(problem, set, local, deadline));
        if (!several
                && (set.groups().size() > 1 || !set.groups().get(0).farMembers().isEmpty())) {
            symmetries = Symmetries.of(problem, deadline);
            set = filled(problem, symmetries, all, deadline);
        }
        return new DistinctOptima(set, symmetries, set.groups());
    }

    /** Adds the best first, so that an optimum is compared with the lowest point of each valley. */
    private static SolutionSet filled(Problem problem, Symmetries symmetries, List<Optimum> optima, Deadline deadline) {
        SolutionSet set = new SolutionSet(problem, symmetries, deadline);
        optima.stream()
                .sorted(Comparator.comparingDouble(Optimum::cost))
                .takeWhile(optimum -> Double.isInfinite(set.bestCost()) || !deadline.getAsBoolean())
                .forEachOrdered(set::add);
        return set;
    }

    private static List<Optimum> addNearTwins(Problem problem, SolutionSet set, LocalFit local, Deadline deadline) {
        return addTwins(set, MOST_EXPLORED, deadline, group -> {
            NearTwins.Hunt hunt = NearTwins.of(problem, local, group.best(), set.sensitivity(group));
            set.noteParabolic(group.best(), hunt.parabolic());
            return hunt.reached();
        });
    }

    private static List<Optimum> addMirrorTwins(Problem problem, SolutionSet set, LocalFit local, Deadline deadline) {
        MirrorTwins twins = new MirrorTwins(problem, local, deadline);
        return addTwins(
                set, twins.mayExist() ? MOST_MIRRORED : 0, deadline, group -> twins.of(group.best(), set.threshold()));
    }

    /** Looks for twins about the best solutions, those that it finds included. */
    private static List<Optimum> addTwins(
            SolutionSet set, int most, Deadline deadline, Function<Group, List<Optimum>> twinsOf) {
        List<Optimum> added = new ArrayList<>();
        Set<Group> explored = new HashSet<>();
        while (explored.size() < most && !deadline.getAsBoolean()) {
            Optional<Group> next = set.groups().stream()
                    .filter(group -> !explored.contains(group))
                    .findFirst();
            if (next.isEmpty()) {
                break;
            }
            explored.add(next.get());
            for (Optimum twin : twinsOf.apply(next.get())) {
                if (!deadline.wasReached()
                        && isNew(twin, next.get().best(), set.sensitivity(next.get()))
                        && set.add(twin).isPresent()) {
                    added.add(twin);
                }
            }
        }
        return added;
    }

    /** False for the known optimum itself, so that the solver's digits stay. */
    private static boolean isNew(Optimum twin, Optimum known, Sensitivity sensitivity) {
        return IntStream.range(0, known.theta().length)
                .anyMatch(i -> !sensitivity.isInNullSpace(i)
                        && Math.abs(twin.theta(i) - known.theta(i))
                                > Math.min(sensitivity.std(i), Math.abs(known.theta(i))) / 10);
    }

    /** A method that does not end at the optimum keeps its answer first. If that fits as well, the twins follow it. */
    private static DistinctOptima besideUnrefined(Problem problem, SolutionSet set, LocalFit local) {
        List<Group> groups = new ArrayList<>(set.groups());
        Optimum refined = local.minimise(groups.get(0).best().theta());
        if (set.bestCost() <= refined.cost() + problem.margin(refined.cost())) {
            for (Optimum twin : NearTwins.of(problem, local, refined, set.sensitivity(refined.theta()))
                    .reached()) {
                if (twin.cost() <= set.threshold() && set.find(twin).isEmpty()) {
                    set.add(twin).ifPresent(groups::add);
                }
            }
        }
        return new DistinctOptima(set, Symmetries.NONE, groups);
    }
}
