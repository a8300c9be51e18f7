package org.tanfit.solver.gradient.search;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.stream.Stream;
import org.tanfit.lft.Model;
import org.tanfit.lft.shared.Projectable;
import org.tanfit.lft.shared.SeparateModel;
import org.tanfit.plugin.Settings;
import org.tanfit.recovery.LocalFit;
import org.tanfit.recovery.Optimum;
import org.tanfit.recovery.Outcome;
import org.tanfit.recovery.Outcome.Reach;
import org.tanfit.recovery.Problem;
import org.tanfit.recovery.Run;
import org.tanfit.recovery.residual.Blocks;

/**
 * Searches a large model on its projection, and finishes on the full one. The projection hands each point at which it
 * is not accurate to the full model, so the search still covers the whole box. Its margin is widened by the error that
 * is left, so that it loses no twin. If the full model does not bear out what it found, it is enriched there and
 * searched again, and at last the full model is searched.
 */
public final class ProjectedSearch {
    /** A short search shows where to enrich the projection, and how accurate the noise needs it to be. */
    private static final int SCOUTING_STARTS = 8;

    /** Steps on the full model from its best point. A solution needs fewer, and a false optimum is not worth more. */
    private static final int SCOUTING_ITERATIONS = 6;

    /** The searches on ever richer projections, before the full model takes over. */
    private static final int MOST_PASSES = 3;

    /** The projection is enriched at so many solutions of each pass; each adds vectors that all points pay for. */
    private static final int ANCHORS_PER_PASS = 2;

    /** At an anchor, the errors of all residuals together are this share of one standard deviation. */
    private static final double ANCHOR_SHARE = 0.01;

    /** An LU of a mesh is hardly more accurate. */
    private static final double LEAST_TOLERANCE = 1e-11;

    /** The noise has no more than this many standard deviations along the projection's error. */
    private static final double DEVIATIONS = 3;

    /** A margin is widened this many times more than is needed, so that a slightly better fit needs no further pass. */
    private static final double HEADROOM = 2;

    /** A twin within this share of the margin from its edge is as well left out as listed. */
    private static final double NEGLIGIBLE_DOUBT = 0.05;

    private static final Comparator<Optimum> BY_COST = Comparator.comparingDouble(Optimum::cost);

    private final Problem problem;
    private final Run run;
    private final Settings settings;
    private final BiFunction<Problem, Settings, Outcome> search;
    private final Model projected;
    private final List<double[]> anchors = new ArrayList<>();
    private long iterations;

    private ProjectedSearch(
            Problem problem,
            Run run,
            Settings settings,
            BiFunction<Problem, Settings, Outcome> search,
            Model projected) {
        this.problem = problem;
        this.run = run;
        this.settings = settings;
        this.search = search;
        this.projected = projected;
    }

    /** Runs a search on a projection of the problem's model if that pays, and else on the problem itself. */
    public static Outcome solve(
            Problem problem, Run run, Settings settings, BiFunction<Problem, Settings, Outcome> search) {
        Optional<Model> projected = settings.get(SearchSettings.PROJECTION)
                        && base(problem) instanceof Projectable model
                        && problem.data().stream()
                                .allMatch(data -> data.transientRecord().isEmpty())
                ? model.projected(new LeastMagnitudes(problem, base(problem)), run::shouldStop, problem.algebra())
                : Optional.empty();
        return projected
                .map(model -> new ProjectedSearch(problem, run, settings, search, model).solve())
                .orElseGet(() -> search.apply(problem, settings));
    }

    private static Model base(Problem problem) {
        return problem.model() instanceof SeparateModel separate ? separate.base() : problem.model();
    }

    private Outcome solve() {
        if (Blocks.of(problem).list().stream()
                .allMatch(block -> ((Projectable) projected)
                        .projectsExactly(block.observation().probes(), problem.algebra()))) {
            return search.apply(on(projected, 1), settings);
        }
        int scouts = Math.min(SCOUTING_STARTS, settings.get(SearchSettings.MAX_STARTS));
        Problem rough = on(projected, 1);
        Outcome scouted = search.apply(rough, settings.with(SearchSettings.MAX_STARTS.key(), String.valueOf(scouts)));
        iterations += scouted.iterations();
        LocalFit fit = new LocalFit(rough);
        List<double[]> best = scouted.candidates().stream().map(fit::at).min(BY_COST).map(Optimum::theta).stream()
                .toList();
        List<Optimum> known = finish(best, SCOUTING_ITERATIONS);
        for (int pass = 0; pass < MOST_PASSES && !known.isEmpty() && !run.shouldStop(); pass++) {
            double widening = 1 + HEADROOM * doubt(known.get(0).cost());
            Problem reduced = on(enrichedAt(known), widening);
            Outcome outcome = search.apply(reduced, settings);
            iterations += outcome.iterations();
            List<Optimum> found = finish(outcome.candidates(), LocalFit.MAX_ITERATIONS);
            boolean confirmed = !found.isEmpty() && bearsOut(found, known.get(0), reduced, widening);
            known = Stream.concat(found.stream(), confirmed ? Stream.empty() : Stream.of(known.get(0)))
                    .sorted(BY_COST)
                    .toList();
            if (confirmed || outcome.reach() != Reach.SEARCHED) {
                return outcome(known, outcome);
            }
        }
        Outcome outcome = run.shouldStop()
                ? new Outcome(scouted.candidates(), Reach.INTERRUPTED, "stopped by the time limit or by request", 0)
                : search.apply(problem, settings);
        iterations += outcome.iterations();
        return outcome(
                Stream.concat(finish(outcome.candidates(), LocalFit.MAX_ITERATIONS).stream(), known.stream())
                        .toList(),
                outcome);
    }

    /** The problem with this base model, the same weights, and a margin that is so many times as wide. */
    private Problem on(Model base, double widening) {
        Model model = problem.model() instanceof SeparateModel separate
                ? separate.with(base, problem.data().size())
                : base;
        Problem other = Problem.of(model, problem.data(), problem.algebra());
        Blocks own = Blocks.of(problem);
        return own.lentTo(Blocks.of(other))
                .withCovariance(own.covariance(), widening * own.inflation(), problem.degreesOfFreedom())
                .withHiddenMisfit(own.hiddenMisfit())
                .into(other);
    }

    private Model enrichedAt(List<Optimum> best) {
        best.stream()
                .limit(ANCHORS_PER_PASS)
                .map(Optimum::theta)
                .map(theta -> problem.model() instanceof SeparateModel separate
                        ? separate.picks().get(0).from(theta)
                        : theta)
                .forEach(anchors::add);
        double tolerance = ANCHOR_SHARE * problem.sigma(best.get(0).cost()) / dataNorm();
        return ((Projectable) projected)
                .anchoredAt(anchors, Math.max(LEAST_TOLERANCE, Math.min(Projectable.TOLERANCE, tolerance)));
    }

    /** The length of the whitened data. */
    private double dataNorm() {
        return Blocks.of(problem).rms() * Math.sqrt(problem.size());
    }

    /** How far the projection can move the cost of a solution. */
    private double costError(double cost) {
        double error = Projectable.TOLERANCE * dataNorm();
        double spread = Math.max(problem.sigma(cost), Math.sqrt(cost / problem.size()));
        return error * (error + 2 * DEVIATIONS * spread);
    }

    /** The same in margins. */
    private double doubt(double bestCost) {
        return costError(bestCost) / problem.margin(bestCost);
    }

    /** The optima of the full model that these points lead to, best first. */
    private List<Optimum> finish(List<double[]> candidates, int mostIterations) {
        return run
                .map(
                        candidates.size(),
                        k -> new LocalFit(problem.misfit(), problem.parameters(), run::shouldStop)
                                .minimise(candidates.get(k), LocalFit.TOLERANCE, mostIterations))
                .stream()
                .filter(optimum -> Double.isFinite(optimum.cost()))
                .sorted(BY_COST)
                .toList();
    }

    /** Whether the search did as well as before, with a margin that was wide enough and costs that were right. */
    private boolean bearsOut(List<Optimum> found, Optimum before, Problem reduced, double widening) {
        double best = found.get(0).cost();
        LocalFit fit = new LocalFit(reduced);
        return best <= before.cost() + problem.margin(before.cost())
                && 1 + doubt(best) <= widening + NEGLIGIBLE_DOUBT
                && found.stream()
                        .allMatch(optimum ->
                                Math.abs(fit.at(optimum.theta()).cost() - optimum.cost()) <= costError(optimum.cost()));
    }

    private Outcome outcome(List<Optimum> optima, Outcome last) {
        boolean cutShort = last.reach() == Reach.SEARCHED && run.shouldStop();
        Outcome outcome = new Outcome(
                optima.isEmpty()
                        ? last.candidates()
                        : optima.stream().map(Optimum::theta).toList(),
                cutShort ? Reach.INTERRUPTED : last.reach(),
                cutShort
                        ? "stopped by the time limit or by request while the solutions were refined"
                        : last.termination(),
                iterations);
        for (String warning : last.warnings()) {
            outcome = outcome.withWarning(warning);
        }
        return outcome;
    }
}
