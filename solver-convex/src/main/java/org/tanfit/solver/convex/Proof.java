package org.tanfit.solver.convex;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import org.tanfit.recovery.Problem;
import org.tanfit.recovery.Run;
import org.tanfit.recovery.shared.SolutionSet.Group;
import org.tanfit.solver.convex.Examiner.Fate;
import org.tanfit.solver.convex.Examiner.Finding;
import org.tanfit.solver.convex.Examiner.State;

/**
 * Branch and bound over the whole box. Boxes are examined in rounds of a fixed size, against what was known when the
 * round began, and their findings are applied in order. So the result does not depend on the number of threads. The
 * threshold only ever falls, so a box that was discarded stays rightly discarded.
 */
final class Proof {
    /** Why it ended. */
    enum End {
        /** Every box is discarded or enclosed. */
        COMPLETE,
        STOPPED,
        BUDGET,
        /** Some boxes can be neither discarded nor enclosed. */
        STUCK,
        /** The best fit leaves parameters undetermined, and no better one turns up. */
        DEGENERATE,
        /** It was to show that nothing costs as little as the ceiling, but something does. */
        CONTRADICTED
    }

    /**
     * What it may spend.
     *
     * @param boxes the most boxes
     * @param patience how many more it examines after finding a best fit that leaves parameters undetermined
     */
    record Budget(long boxes, long patience) {}

    private static final int ROUND = 64;
    private static final int QUEUE = 1 << 16;

    /** One box in this many starts a local fit. */
    private static final int EXPLORE = 16;

    private static final int MAX_STUCK = 256;
    private static final int MAX_SOLUTIONS = 1024;

    private final Problem problem;
    private final Bound bound;
    private final Solutions solutions;
    private final Run run;
    private final Frontier frontier = new Frontier(QUEUE);
    private final Queue<Examiner> idle = new ConcurrentLinkedQueue<>();
    private final List<Box> stuck = new ArrayList<>();
    private long boxes;
    private long improvedAt;

    Proof(Problem problem, Bound bound, Solutions solutions, Run run) {
        this.problem = problem;
        this.bound = bound;
        this.solutions = solutions;
        this.run = run;
        frontier.add(Box.whole(problem.parameters()), 0);
    }

    /** Encloses everything that fits within the margin of the best. */
    End enclose(Budget budget) {
        return branch(budget, Double.POSITIVE_INFINITY);
    }

    /** Shows that every point costs more than the ceiling. */
    End refute(Budget budget, double ceiling) {
        return branch(budget, ceiling);
    }

    long boxes() {
        return boxes;
    }

    /** The volume that is neither discarded nor enclosed, as a share of the bounds'. */
    double openShare() {
        return Math.min(
                1, frontier.share() + stuck.stream().mapToDouble(Box::share).sum());
    }

    private End branch(Budget budget, double ceiling) {
        while (true) {
            State state = takeStock(ceiling);
            Optional<End> end = end(state, budget);
            if (end.isPresent()) {
                return end.get();
            }
            List<Box> round = frontier.take((int) Math.min(ROUND, budget.boxes - boxes));
            List<Optional<Finding>> findings =
                    run.map(round.size(), k -> examine(round.get(k), state, k % EXPLORE == 0));
            for (int k = 0; k < round.size(); k++) {
                Box box = round.get(k);
                findings.get(k).ifPresentOrElse(finding -> apply(box, finding), () -> frontier.add(box, 0));
            }
            run.progress(boxes, boxes + frontier.size(), "boxes");
        }
    }

    private State takeStock(double ceiling) {
        if (solutions.improved()) {
            improvedAt = boxes;
            stuck.forEach(box -> frontier.add(box, 0));
            stuck.clear();
        }
        solutions.reopen().forEach(hull -> frontier.add(hull, 0));
        return new State(
                Math.min(ceiling, solutions.threshold()),
                problem.margin(solutions.bestCost()),
                solutions.known(bound),
                Double.isFinite(ceiling));
    }

    private Optional<End> end(State state, Budget budget) {
        if (state.refuting() && solutions.bestCost() <= state.threshold()) {
            return Optional.of(End.CONTRADICTED);
        }
        if (run.shouldStop()) {
            return Optional.of(End.STOPPED);
        }
        if (frontier.size() == 0 || stuck.size() > MAX_STUCK) {
            return Optional.of(stuck.isEmpty() ? End.COMPLETE : End.STUCK);
        }
        if (boxes >= budget.boxes) {
            return Optional.of(End.BUDGET);
        }
        boolean hopeless = !state.refuting()
                && boxes - improvedAt >= budget.patience
                && (solutions.isDegenerate()
                        || state.known().stream()
                                .limit(1)
                                .anyMatch(best -> best.basin().isUnbounded()));
        return hopeless || state.known().size() > MAX_SOLUTIONS ? Optional.of(End.DEGENERATE) : Optional.empty();
    }

    private Optional<Finding> examine(Box box, State state, boolean explore) {
        if (run.shouldStop()) {
            return Optional.empty();
        }
        Examiner spare = idle.poll();
        Examiner examiner = spare != null ? spare : new Examiner(problem, bound, run);
        Finding finding = examiner.examine(box, state, explore);
        idle.add(examiner);
        return Optional.of(finding);
    }

    private void apply(Box box, Finding finding) {
        boxes++;
        Optional<Group> reached = Optional.ofNullable(finding.optimum()).flatMap(solutions::add);
        if (finding.fate() == Fate.ENCLOSED) {
            Optional.ofNullable(finding.owner())
                    .or(() -> reached)
                    .ifPresentOrElse(owner -> solutions.enclose(owner, box), () -> frontier.add(box, 0));
        } else if (finding.fate() == Fate.SPLIT) {
            box.halves(finding.axis()).forEach(half -> frontier.add(half, finding.promise()));
        } else if (finding.fate() == Fate.STUCK) {
            stuck.add(box);
        }
    }
}
