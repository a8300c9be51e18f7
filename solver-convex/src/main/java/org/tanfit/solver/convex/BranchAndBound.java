package org.tanfit.solver.convex;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Queue;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.Function;
import org.tanfit.recovery.Problem;
import org.tanfit.recovery.Run;
import org.tanfit.recovery.shared.SolutionSet.Group;
import org.tanfit.solver.convex.BoxExaminer.Decision;
import org.tanfit.solver.convex.BoxExaminer.State;

/**
 * Spatial branch and bound over the whole box (Horst and Tuy, Global Optimization). Boxes are examined in rounds of a
 * fixed size, against what was known when the round began, and the decisions are applied in order. So the result does
 * not depend on the number of threads. The threshold only ever falls, so a box that was discarded stays rightly
 * discarded.
 */
final class BranchAndBound {
    /** Why it ended. */
    enum Termination {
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

    /** Enough to keep several threads busy, and few enough that a better fit soon lowers the threshold. */
    private static final int BOXES_PER_ROUND = 64;

    /** Keeps the open boxes to some megabytes. */
    private static final int QUEUE_CAPACITY = 1 << 16;

    /** One box in this many starts a local fit, which may lower the threshold but costs more than a bound. */
    private static final int BOXES_PER_LOCAL_FIT = 16;

    /** One such box already prevents a proof. More are borne in case a better fit turns up and discards them. */
    private static final int MAX_STUCK = 256;

    /** More solutions than this are taken for a continuum. */
    private static final int MAX_INCUMBENTS = 1024;

    /** After so many boxes, expanding all the data adds little to the time, and may save many more. */
    private static final int BOXES_BEFORE_REFINING = 2048;

    private final Problem problem;

    private final Incumbents solutions;
    private final Function<Hull, NearestPoint> method;
    private final Run run;
    private final BoxQueue open = new BoxQueue(QUEUE_CAPACITY);
    private final Queue<BoxExaminer> spareWorkspaces = new ConcurrentLinkedQueue<>();
    private final List<Box> stuck = new ArrayList<>();
    private CostBound bound;
    private long boxes;
    private long improvedAt;

    BranchAndBound(
            Problem problem, CostBound bound, Incumbents solutions, Function<Hull, NearestPoint> method, Run run) {
        this.method = method;
        this.problem = problem;
        this.bound = bound;
        this.solutions = solutions;
        this.run = run;
        open.add(Box.whole(problem.parameters()), 0);
    }

    /** Encloses everything that fits within the margin of the best. */
    Termination enclose(Budget budget) {
        return branch(budget, Double.POSITIVE_INFINITY);
    }

    /** Shows that every point costs more than the ceiling. */
    Termination refute(Budget budget, double ceiling) {
        return branch(budget, ceiling);
    }

    /** The bound, as far as it had to be refined. */
    CostBound bound() {
        return bound;
    }

    long boxes() {
        return boxes;
    }

    /** The volume that is neither discarded nor enclosed, as a share of the bounds'. */
    double openShare() {
        return Math.min(1, open.share() + stuck.stream().mapToDouble(Box::share).sum());
    }

    private Termination branch(Budget budget, double ceiling) {
        while (true) {
            State state = beginRound(ceiling);
            if (bound.isCoarse() && !run.shouldStop() && needsAllData(state)) {
                refine();
                continue;
            }
            Optional<Termination> end = end(state, budget);
            if (end.isPresent()) {
                return end.get();
            }
            List<Box> round = open.take((int) Math.min(BOXES_PER_ROUND, budget.boxes - boxes));
            List<Optional<Decision>> decisions =
                    run.map(round.size(), k -> examine(round.get(k), state, k % BOXES_PER_LOCAL_FIT == 0));
            for (int k = 0; k < round.size(); k++) {
                Box box = round.get(k);
                decisions.get(k).ifPresentOrElse(this::apply, () -> open.add(box, 0));
            }
            run.progress(boxes, boxes + open.size(), "boxes");
        }
    }

    /** Whether the few rows leave more open than the resolution does. */
    private boolean needsAllData(State state) {
        return !stuck.isEmpty()
                || boxes >= BOXES_BEFORE_REFINING
                || state.known().stream()
                        .anyMatch(known -> !known.neighbourhood().isSharp());
    }

    private void refine() {
        try {
            bound = bound.refined(run);
        } catch (CancellationException stopped) {
            return; // The next round sees that the run has stopped.
        }
        spareWorkspaces.clear();
        solutions.invalidate();
    }

    private State beginRound(double ceiling) {
        if (solutions.improved()) {
            improvedAt = boxes;
            stuck.forEach(box -> open.add(box, 0));
            stuck.clear();
        }
        solutions.reopen().forEach(hull -> open.add(hull, 0));
        return new State(
                Math.min(ceiling, solutions.threshold()),
                problem.margin(solutions.bestCost()),
                solutions.floor(bound),
                solutions.known(bound),
                Double.isFinite(ceiling));
    }

    private Optional<Termination> end(State state, Budget budget) {
        if (state.refuting() && solutions.bestCost() <= state.threshold()) {
            return Optional.of(Termination.CONTRADICTED);
        }
        if (run.shouldStop()) {
            return Optional.of(Termination.STOPPED);
        }
        if (open.size() == 0 || stuck.size() > MAX_STUCK) {
            return Optional.of(stuck.isEmpty() ? Termination.COMPLETE : Termination.STUCK);
        }
        if (boxes >= budget.boxes) {
            return Optional.of(Termination.BUDGET);
        }
        boolean hopeless = !state.refuting()
                && boxes - improvedAt >= budget.patience
                && (solutions.isDegenerate()
                        || state.known().stream()
                                .limit(1)
                                .anyMatch(best -> best.neighbourhood().isUnbounded()));
        return hopeless || state.known().size() > MAX_INCUMBENTS
                ? Optional.of(Termination.DEGENERATE)
                : Optional.empty();
    }

    private Optional<Decision> examine(Box box, State state, boolean explore) {
        if (run.shouldStop()) {
            return Optional.empty();
        }
        BoxExaminer spare = spareWorkspaces.poll();
        BoxExaminer examiner = spare != null ? spare : new BoxExaminer(problem, bound, method, run);
        Decision decision = examiner.examine(box, state, explore);
        spareWorkspaces.add(examiner);
        return Optional.of(decision);
    }

    private void apply(Decision decision) {
        boxes++;
        Optional<Group> reached = Optional.ofNullable(decision.optimum()).flatMap(solutions::add);
        for (Box box : decision.boxes()) {
            switch (decision.action()) {
                case ENCLOSED ->
                    Optional.ofNullable(decision.owner())
                            .or(() -> reached)
                            .ifPresentOrElse(owner -> solutions.enclose(owner, box), () -> open.add(box, 0));
                case STUCK -> stuck.add(box);
                default -> open.add(box, decision.priority());
            }
        }
    }
}
