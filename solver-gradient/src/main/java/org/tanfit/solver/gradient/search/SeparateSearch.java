package org.tanfit.solver.gradient.search;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.IntStream;
import org.tanfit.lft.Model;
import org.tanfit.lft.shared.Pick;
import org.tanfit.lft.shared.SeparateModel;
import org.tanfit.plugin.Settings;
import org.tanfit.recovery.LocalFit;
import org.tanfit.recovery.Optimum;
import org.tanfit.recovery.Outcome;
import org.tanfit.recovery.Outcome.Reach;
import org.tanfit.recovery.Problem;
import org.tanfit.recovery.Run;
import org.tanfit.recovery.shared.SolutionSet;
import org.tanfit.recovery.shared.Symmetries;

/**
 * Searches a problem in which each data set has parameters of its own, at a cost in proportion to the number of sets.
 *
 * <ol>
 *   <li>A few sets are searched in all their parameters. Each solution proposes shared values.
 *   <li>With those held the sets are independent, and each is searched in its own parameters.
 *   <li>A local fit of all frees the shared values again. Steps 2 and 3 repeat until no set finds a better optimum.
 *   <li>Where a set has several solutions, their combinations are fitted too.
 * </ol>
 */
public final class SeparateSearch {
    /** The first, the middle and the last set are searched alone, as a series often loses a feature at one end. */
    private static final int SETS_ALONE = 3;

    /** While the shared values stay open, ever more sets are searched together, up to this many parameters. */
    private static final int MOST_JOINT_PARAMETERS = 20;

    /** Each proposal costs a search of every set, and each combination a fit of all. Past these the search is unfinished. */
    private static final int MOST_PROPOSALS = 32;

    private static final int MOST_COMBINATIONS = 64;

    /** Rounds settle at once unless the model is wrong; this only ends a crawl. */
    private static final int MOST_ROUNDS = 8;

    /** Proposed values are a little off, and the search would spend most of its starts on doubting the misfit that leaves. */
    private static final int FIRST_ROUND_STARTS = 32;

    /** A standard error above this share of the value leaves it too open to start the others from. */
    private static final double OPEN_RELATIVE_ERROR = 0.5;

    /** The solutions of some of the sets, best first. */
    private record Part(Problem problem, SolutionSet solutions) {
        List<double[]> thetas() {
            return solutions.groups().stream()
                    .map(group -> group.best().theta())
                    .toList();
        }

        /** The solution that a local fit from this start reaches, if it reaches one. */
        Optional<SolutionSet.Group> reachedFrom(double[] start) {
            Optimum optimum = new LocalFit(problem).minimise(start);
            return optimum.cost() <= solutions.threshold() ? solutions.find(optimum) : Optional.empty();
        }
    }

    private final Problem problem;
    private final SeparateModel model;
    private final Run run;
    private final Settings settings;
    private final int sets;

    /** The base's parameters that are shared, and those that are separate. */
    private final int[] shared;

    private final int[] own;
    private final Symmetries symmetries;
    private final OptimumArchive archive;
    private final LocalFit fit;

    /** Where each proposal has led. */
    private final List<double[]> reached = new ArrayList<>();

    private final AtomicLong iterations = new AtomicLong();
    private volatile String unfinished = "";

    /** Prepares a run on a problem that has this model. */
    public SeparateSearch(Problem problem, SeparateModel model, Run run, Settings settings) {
        this.problem = problem;
        this.model = model;
        this.run = run;
        this.settings = settings;
        sets = model.picks().size();
        int p = model.base().parameters().size();
        shared = IntStream.range(0, p).filter(i -> !model.isSeparate(i)).toArray();
        own = IntStream.range(0, p).filter(model::isSeparate).toArray();
        symmetries = Symmetries.of(problem, run::shouldStop);
        archive = new OptimumArchive(problem, symmetries, run);
        fit = new LocalFit(problem.misfit(), problem.parameters(), run::shouldStop);
    }

    /** Runs to the end. */
    public Outcome solve() {
        if (shared.length == 0) {
            pursue(problem.parameters().stream()
                    .mapToDouble(parameter -> parameter.start())
                    .toArray());
        } else {
            proposeAndPursue();
        }
        String stopped = run.shouldStop() ? "stopped by the time limit or by request" : unfinished;
        return new Outcome(
                archive.solutions(),
                stopped.isEmpty() ? Reach.SEARCHED : Reach.INTERRUPTED,
                stopped.isEmpty()
                        ? "each of " + sets + " data sets was searched at " + reached.size() + " proposed "
                                + (reached.size() == 1 ? "set" : "sets") + " of shared values"
                        : stopped,
                iterations.get());
    }

    private void proposeAndPursue() {
        List<int[]> alone = Arrays.stream(spread(Math.min(sets, SETS_ALONE)))
                .mapToObj(set -> new int[] {set})
                .toList();
        boolean decided = false;
        for (int[] chosen : alone) {
            decided |= searchTogether(chosen, false);
        }
        for (int count = 1; !decided && count < sets && !run.shouldStop(); ) {
            int next = Math.min(
                    Math.min(sets, 2 * count), Math.max(2, (MOST_JOINT_PARAMETERS - shared.length) / own.length));
            if (next == count) {
                break;
            }
            count = next;
            decided = searchTogether(spread(count), true);
        }
        if (!decided && reached.isEmpty()) {
            searchTogether(spread(Math.min(sets, 2)), true);
        }
    }

    /** So many sets, evenly from the first to the last. */
    private int[] spread(int count) {
        return IntStream.range(0, count)
                .map(k -> k * (sets - 1) / Math.max(1, count - 1))
                .toArray();
    }

    /**
     * Searches some sets in all their parameters, and pursues each solution that no earlier proposal has led to.
     *
     * @param evenIfOpen whether to pursue them though they leave a shared value open
     * @return whether they decide the shared values
     */
    private boolean searchTogether(int[] chosen, boolean evenIfOpen) {
        SeparateModel few = model.with(model.base(), chosen.length);
        Problem small = Problem.of(
                chosen.length == 1 ? model.base() : few,
                Arrays.stream(chosen).mapToObj(problem.data()::get).toList(),
                problem.algebra());
        Part part = search(small, Symmetries.NONE, settings, run);
        boolean decided = !part.solutions.groups().isEmpty()
                && part.solutions.groups().stream()
                        .allMatch(group -> decides(part, group, few.picks().get(0)));
        for (SolutionSet.Group group :
                decided || evenIfOpen || run.shouldStop() ? part.solutions.groups() : List.<SolutionSet.Group>of()) {
            double[] start = widened(group.best().theta(), few, chosen);
            boolean known = reached.stream()
                    .map(theta -> narrowed(symmetries.align(theta, start), few, chosen))
                    .anyMatch(theta -> part.reachedFrom(theta).equals(Optional.of(group)));
            if (!known && reached.size() == MOST_PROPOSALS) {
                unfinished = "stopped at the limit of " + MOST_PROPOSALS + " sets of shared values";
            } else if (!known && (reached.isEmpty() || !run.shouldStop())) {
                pursue(start);
            }
        }
        return decided;
    }

    private boolean decides(Part part, SolutionSet.Group group, Pick pick) {
        return Arrays.stream(shared)
                .map(pick::index)
                .allMatch(i -> part.solutions.sensitivity(group).std(i)
                        <= OPEN_RELATIVE_ERROR * Math.abs(group.best().theta(i)));
    }

    /** All parameters from those of the chosen sets: each set takes the values of the nearest chosen one. */
    private double[] widened(double[] small, SeparateModel few, int[] chosen) {
        double[] theta = new double[problem.parameters().size()];
        for (int set = 0; set < sets; set++) {
            int target = set;
            int nearest = Collections.min(
                    IntStream.range(0, chosen.length).boxed().toList(),
                    Comparator.comparingInt(k -> Math.abs(chosen[k] - target)));
            copy(small, few.picks().get(nearest), theta, model.picks().get(set));
        }
        return theta;
    }

    private double[] narrowed(double[] theta, SeparateModel few, int[] chosen) {
        double[] small = new double[few.parameters().size()];
        for (int k = 0; k < chosen.length; k++) {
            copy(theta, model.picks().get(chosen[k]), small, few.picks().get(k));
        }
        return small;
    }

    private static void copy(double[] source, Pick from, double[] target, Pick to) {
        for (int i = 0; i < from.size(); i++) {
            target[to.index(i)] = source[from.index(i)];
        }
    }

    /** Steps 2 to 4, from the shared values of a start. */
    private void pursue(double[] start) {
        double[] theta = start;
        if (shared.length > 0) {
            int starts = Math.min(FIRST_ROUND_STARTS, settings.get(SearchSettings.MAX_STARTS));
            theta = withBestOfEach(theta, searchEach(theta, settings.with("max_starts", Integer.toString(starts))));
        }
        Optimum best = shared.length > 0 ? minimise(theta) : fit.at(theta);
        for (int round = 1; !run.shouldStop(); round++) {
            List<Part> parts = searchEach(best.theta(), settings);
            Optimum next = minimise(withBestOfEach(best.theta(), parts));
            // A gain within the margin does not move the shared values enough to change what the sets would find.
            boolean settled = shared.length == 0 || !(next.cost() + problem.margin(next.cost()) < best.cost());
            best = next.cost() < best.cost() ? next : best;
            if (settled || round == MOST_ROUNDS) {
                unfinished = settled ? unfinished : "the data sets still gained after " + MOST_ROUNDS + " rounds";
                combine(best, parts);
                break;
            }
        }
        archive.add(best);
        reached.add(best.theta());
    }

    private List<Part> searchEach(double[] theta, Settings how) {
        Model held = model.base();
        for (int i : shared) {
            held = held.fix(
                    model.base().parameters().get(i).name(),
                    theta[model.picks().get(0).index(i)]);
        }
        Model ofOne = held;
        Run quiet = run.withThreads(1).withListener((done, total, status) -> {});
        AtomicLong searched = new AtomicLong();
        return run.map(sets, set -> {
            Problem one = Problem.of(ofOne, List.of(problem.data().get(set)), problem.algebra());
            Part part = search(one, Symmetries.of(one, run::shouldStop), how, quiet);
            part.solutions.add(new LocalFit(one).minimise(ownValues(theta, set)));
            run.progress(searched.incrementAndGet(), sets, "data sets searched");
            return part;
        });
    }

    private Part search(Problem small, Symmetries orbits, Settings how, Run where) {
        Outcome outcome = new Multistart(small, where, how).solve();
        iterations.addAndGet(outcome.iterations());
        if (outcome.reach() != Reach.SEARCHED && how.equals(settings)) {
            unfinished = "the search of single data sets is unfinished: it " + outcome.termination();
        }
        SolutionSet solutions = new SolutionSet(small, orbits, run::shouldStop);
        LocalFit judge = new LocalFit(small);
        outcome.candidates().stream().map(judge::at).forEach(solutions::add);
        return new Part(small, solutions);
    }

    private double[] ownValues(double[] theta, int set) {
        return Arrays.stream(own)
                .mapToDouble(i -> theta[model.picks().get(set).index(i)])
                .toArray();
    }

    private double[] withOwnValues(double[] theta, int set, double[] values) {
        double[] changed = theta.clone();
        for (int k = 0; k < own.length; k++) {
            changed[model.picks().get(set).index(own[k])] = values[k];
        }
        return changed;
    }

    private double[] withBestOfEach(double[] start, List<Part> parts) {
        double[] theta = start;
        for (int set = 0; set < sets; set++) {
            List<double[]> found = parts.get(set).thetas();
            theta = found.isEmpty() ? theta : withOwnValues(theta, set, found.get(0));
        }
        return theta;
    }

    /** Fits each combination of the sets' solutions. One that is no new solution of the whole is combined no further. */
    private void combine(Optimum best, List<Part> parts) {
        if (archive.add(best) == OptimumArchive.Novelty.WORSE) {
            return;
        }
        List<double[]> combinations = new ArrayList<>(List.of(best.theta()));
        for (int set = 0; set < sets; set++) {
            List<double[]> solutions = parts.get(set).thetas();
            for (double[] theta : solutions.size() > 1 ? List.copyOf(combinations) : List.<double[]>of()) {
                for (double[] values : solutions) {
                    if (combinations.size() > MOST_COMBINATIONS || run.shouldStop()) {
                        unfinished =
                                "stopped at " + MOST_COMBINATIONS + " combinations of the data sets' own solutions";
                        return;
                    }
                    Optimum other = minimise(withOwnValues(theta, set, values));
                    OptimumArchive.Novelty novelty = archive.add(other);
                    if (novelty == OptimumArchive.Novelty.NEW || novelty == OptimumArchive.Novelty.BETTER) {
                        combinations.add(other.theta());
                    }
                }
            }
        }
    }

    private Optimum minimise(double[] start) {
        Optimum optimum = fit.minimise(start);
        iterations.addAndGet(optimum.iterations());
        return optimum;
    }
}
