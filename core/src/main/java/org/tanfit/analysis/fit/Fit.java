package org.tanfit.analysis.fit;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.tanfit.lft.Parameter;
import org.tanfit.recovery.LocalFit;
import org.tanfit.recovery.NoResultException;
import org.tanfit.recovery.Optimum;
import org.tanfit.recovery.Outcome;
import org.tanfit.recovery.Outcome.Reach;
import org.tanfit.recovery.Problem;
import org.tanfit.recovery.Run;
import org.tanfit.recovery.Solver;

/**
 * A solver's candidates under weights that agree with them. Where the weights depend on the fit, the two are iterated,
 * and a solver that covers the whole box runs once more under the final weights.
 *
 * @param optima the outcome's candidates in their order, and perhaps more after them
 * @param optimal whether they are optima of the problem's misfit
 */
public record Fit(Problem problem, Outcome outcome, List<Optimum> optima, boolean optimal, Run run) {
    /** A misfit above this share of the data is no measurement's noise: the model does not describe them. */
    public static final double LARGE_MISFIT = 0.25;

    /** With stated noise, a cost above this many times the number of residuals is beyond chance for any count of them. */
    private static final double LARGE_REDUCED_CHI_SQUARED = 2;

    /** Weights settle in a few rounds; this only ends a cycle. */
    private static final int MOST_REWEIGHTINGS = 25;

    /** Weights have settled when a new fit gains less than this many noise variances. */
    private static final double SETTLED = 1e-6;

    /** Runs the solver. */
    public static Fit of(Solver solver, Problem problem, Run run) {
        Outcome outcome = solver.solve(problem, run);
        Fit first = new Fit(problem, outcome, evaluated(problem, outcome), solver.minimisesMisfit(), run);
        Optional<Problem> reweighted = problem.reweighted(first.best().theta());
        if (reweighted.isEmpty()) {
            return first;
        }
        if (!first.optimal) {
            return new Fit(reweighted.get(), outcome, evaluated(reweighted.get(), outcome), false, run);
        }
        Fit settled = first.withSettledWeights(reweighted.get());
        if (!first.coversBox()) {
            return settled.withRefitted(outcome, outcome.candidates(), List.of());
        }
        Outcome second = solver.solve(settled.problem, run);
        return settled.withRefitted(
                second, notFoundAgain(outcome, second, problem.parameters()), evaluated(settled.problem, second));
    }

    /** This fit with other optima before its own: those that are ready, and then those that are reached from the starts. */
    private Fit withRefitted(Outcome latest, List<double[]> starts, List<Optimum> ready) {
        LocalFit fit = new LocalFit(problem);
        List<Optimum> all = new ArrayList<>(ready);
        starts.forEach(start -> all.add(fit.minimise(start)));
        all.addAll(optima);
        return new Fit(problem, latest, all, true, run);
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
        return new Fit(problem, other, optima, optimal, run);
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
        return Collections.min(optima, Comparator.comparingDouble(Optimum::cost));
    }

    /** Iteratively reweighted least squares from the best optimum, which is the only one of the result. */
    private Fit withSettledWeights(Problem reweighted) {
        Problem current = reweighted;
        double[] theta = best().theta();
        for (int k = 0; k < MOST_REWEIGHTINGS; k++) {
            LocalFit fit = new LocalFit(current);
            double before = fit.at(theta).cost();
            Optimum optimum = fit.minimise(theta);
            theta = optimum.theta();
            double sigma = current.sigma(optimum.cost());
            if (before - optimum.cost() <= SETTLED * sigma * sigma) {
                break;
            }
            current = current.reweighted(theta).orElseThrow();
        }
        return new Fit(current, outcome, List.of(new LocalFit(current).minimise(theta)), true, run);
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
