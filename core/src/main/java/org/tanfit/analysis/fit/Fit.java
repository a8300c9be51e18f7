package org.tanfit.analysis.fit;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.tanfit.analysis.noise.GoodnessOfFit;
import org.tanfit.analysis.noise.NoiseAnalysis;
import org.tanfit.input.InputException;
import org.tanfit.lft.Parameter;
import org.tanfit.recovery.LocalFit;
import org.tanfit.recovery.NoResultException;
import org.tanfit.recovery.Optimum;
import org.tanfit.recovery.Outcome;
import org.tanfit.recovery.Outcome.Reach;
import org.tanfit.recovery.Problem;
import org.tanfit.recovery.Run;
import org.tanfit.recovery.Solver;
import org.tanfit.recovery.residual.Blocks;
import org.tanfit.rtim.Data;

/**
 * A solver's candidates under weights that agree with them. Where the weights depend on the fit, the two are iterated,
 * and a solver that covers the whole box runs once more under the final weights and margin.
 *
 * @param optima the outcome's candidates in their order, and perhaps more after them
 * @param optimal whether they are optima of the problem's misfit
 * @param noise the tests of the best one's residuals
 */
public record Fit(
        Problem problem, Outcome outcome, List<Optimum> optima, boolean optimal, Run run, NoiseAnalysis noise) {
    /** A misfit above this share of the data is no measurement's noise: the model does not describe them. */
    public static final double LARGE_MISFIT = GoodnessOfFit.LARGE_MISFIT;

    /** With stated noise, a cost above this many times the number of residuals is beyond chance for any count of them. */
    private static final double LARGE_REDUCED_CHI_SQUARED = 2;

    /** A stopped run still gets this long, in which a small problem's noise is tested. */
    private static final long GRACE_NANOS = 250_000_000;

    /**
     * Runs the solver.
     *
     * @throws InputException if the data are robust, and the solver does not minimise the misfit
     */
    public static Fit of(Solver solver, Problem problem, Run run) {
        if (!solver.minimisesMisfit() && problem.data().stream().anyMatch(Data::isRobust)) {
            throw new InputException("the solver '" + solver.id()
                    + "' cannot leave out outliers; use 'search' or 'local' for a robust fit");
        }
        Outcome outcome = solver.solve(problem, run);
        List<Optimum> optima = evaluated(problem, outcome);
        if (Blocks.of(problem).areBorrowed()) {
            return new Fit(
                    problem,
                    outcome,
                    optima,
                    solver.minimisesMisfit(),
                    run,
                    NoiseAnalysis.untested(problem, best(optima)));
        }
        if (!solver.minimisesMisfit()) {
            Problem weighted = problem.reweighted(best(optima).theta()).orElse(problem);
            List<Optimum> points = evaluated(weighted, outcome);
            return new Fit(weighted, outcome, points, false, run, NoiseAnalysis.untested(weighted, best(points)))
                    .toReport();
        }
        Deadline deadline = new Deadline(run, GRACE_NANOS);
        Run quiet = run.withListener((done, total, status) -> {});
        NoiseAnalysis noise = NoiseAnalysis.of(
                problem,
                best(optima),
                other -> bestPoint(solver, other, quiet).orElse(best(optima).theta()),
                deadline);
        Fit fit = new Fit(problem, outcome, optima, true, run, noise).under(noise, solver, deadline);
        if (noise.isOvertakenBy(fit.best())) {
            fit = fit.under(noise.movedTo(fit.best().theta()), solver, deadline);
        }
        if (deadline.wasReached() && fit.outcome.reach() != Reach.INTERRUPTED) {
            fit = fit.withOutcome(new Outcome(
                    fit.outcome.candidates(),
                    Reach.INTERRUPTED,
                    "it was stopped while the noise was being tested",
                    fit.outcome.iterations()));
        }
        return fit.toReport();
    }

    /** This fit under the weights and the margin of an analysis. */
    private Fit under(NoiseAnalysis analysis, Solver solver, Deadline deadline) {
        Problem weighted = analysis.problem();
        if (weighted.equals(problem)) {
            return this;
        }
        List<Optimum> all = new ArrayList<>();
        List<double[]> starts = outcome.candidates();
        Outcome latest = outcome;
        if (coversBox()) {
            latest = solver.solve(weighted, run);
            all.addAll(evaluated(weighted, latest));
            starts = notFoundAgain(outcome, latest, problem.parameters());
        }
        LocalFit fit = new LocalFit(weighted.misfit(), weighted.parameters(), deadline);
        starts.forEach(start -> all.add(fit.minimise(start)));
        all.add(analysis.optimum());
        return new Fit(weighted, latest, all, true, run, analysis);
    }

    /** Empty if the solver reaches nothing, or refuses the problem. */
    private static Optional<double[]> bestPoint(Solver solver, Problem problem, Run run) {
        try {
            return Optional.of(
                    best(evaluated(problem, solver.solve(problem, run))).theta());
        } catch (NoResultException | InputException e) {
            return Optional.empty();
        }
    }

    private Fit toReport() {
        return new Fit(noise.problemToReport(), outcome, optima, optimal, run, noise);
    }

    /** The first run's candidates, less the one that is nearest to each of the second run's. */
    private static List<double[]> notFoundAgain(Outcome first, Outcome second, List<Parameter> parameters) {
        List<double[]> earlier = first.candidates();
        List<double[]> places =
                earlier.stream().map(theta -> fractions(theta, parameters)).toList();
        BitSet found = new BitSet();
        for (double[] theta : second.candidates()) {
            double[] place = fractions(theta, parameters);
            double[] distances = places.stream()
                    .mapToDouble(other -> IntStream.range(0, place.length)
                            .mapToDouble(i -> Math.abs(place[i] - other[i]))
                            .sum())
                    .toArray();
            found.set(IntStream.range(0, distances.length).reduce(0, (a, b) -> distances[b] < distances[a] ? b : a));
        }
        return IntStream.range(0, earlier.size())
                .filter(k -> !found.get(k))
                .mapToObj(earlier::get)
                .toList();
    }

    private static double[] fractions(double[] theta, List<Parameter> parameters) {
        return IntStream.range(0, theta.length)
                .mapToDouble(i -> parameters.get(i).fraction(theta[i]))
                .toArray();
    }

    Fit withOutcome(Outcome other) {
        return new Fit(problem, other, optima, optimal, run, noise);
    }

    /** Whether the solver searched the whole box to the end, or proved its answer. */
    boolean coversBox() {
        return outcome.reach() == Reach.SEARCHED || outcome.reach() == Reach.PROVEN;
    }

    /** Whether a solver that did not cover the box ended so far from the data that its point says nothing about them. */
    boolean endedFarFromData() {
        double cost = best().cost();
        return !coversBox()
                && problem.relativeRms(cost) > LARGE_MISFIT
                && (!problem.noiseKnown() || cost > LARGE_REDUCED_CHI_SQUARED * problem.size() + problem.margin(cost));
    }

    /** True if the run was interrupted with a large misfit. */
    boolean interruptedFarFromData() {
        return outcome.reach() == Reach.INTERRUPTED && endedFarFromData();
    }

    Optimum best() {
        return best(optima);
    }

    private static Optimum best(List<Optimum> optima) {
        return Collections.min(optima, Comparator.comparingDouble(Optimum::cost));
    }

    private static List<Optimum> evaluated(Problem problem, Outcome outcome) {
        LocalFit fit = new LocalFit(problem);
        List<Optimum> optima = outcome.candidates().stream().map(fit::at).toList();
        if (optima.stream().noneMatch(optimum -> Double.isFinite(optimum.cost()))) {
            throw new NoResultException("the solver found no parameters at which the model can be evaluated ("
                    + outcome.termination() + "); change the start or the bounds, or use the solver 'search'");
        }
        return optima;
    }
}
