package org.tanfit.solver.gradient.search;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Gives more starts to the paths that lead to a solution, by probability matching. All solutions have nearly the same
 * response, so a path that suits one suits the others. While the best fit may be false, its paths get no favour.
 */
final class PathChoice {
    /** A path that always succeeds is taken this many times as often as one that never does. */
    private static final int MOST_FAVOUR = 8;

    private final List<List<Stage>> paths;
    private final Map<List<Stage>, Integer> tries = new HashMap<>();
    private final Map<List<Stage>, Integer> successes = new HashMap<>();

    /** The paths are listed as often as each is to be taken at first. */
    PathChoice(List<List<Stage>> paths) {
        this.paths = paths;
    }

    /** Counts a start. A better fit voids the successes before it. */
    void record(Start start, OptimumArchive.Novelty novelty) {
        if (novelty == OptimumArchive.Novelty.BETTER) {
            successes.clear();
        }
        if (start.independent()) {
            tries.merge(start.path(), 1, Integer::sum);
            successes.merge(start.path(), novelty == OptimumArchive.Novelty.WORSE ? 0 : 1, Integer::sum);
        }
    }

    /** The paths as they were given. */
    List<List<Stage>> plain() {
        return paths;
    }

    /** The paths, each listed in proportion to its rate of success. One success is assumed, so that each gets a trial. */
    List<List<Stage>> bySuccess() {
        List<List<Stage>> listed = new ArrayList<>();
        for (List<Stage> path : paths) {
            int copies = MOST_FAVOUR * (successes.getOrDefault(path, 0) + 1) / (tries.getOrDefault(path, 0) + 1);
            listed.addAll(Collections.nCopies(Math.max(1, copies), path));
        }
        return listed;
    }
}
