package org.tanfit.analysis;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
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
record Fit(Problem problem, Outcome outcome, List<Optimum> optima, boolean optimal, Run run) {
    private static final int MOST_REWEIGHTINGS = 25;
    private static final double SETTLED = 1e-6;

    static Fit of(Solver solver, Problem problem, Run run) {
        Outcome outcome = solver.solve(problem, run);
        Fit first = new Fit(problem, outcome, judged(problem, outcome), solver.minimisesMisfit(), run);
        Optional<Problem> reweighted = problem.reweighted(first.best().theta());
        if (reweighted.isEmpty()) {
            return first;
        }
        if (!first.optimal) {
            return new Fit(reweighted.get(), outcome, judged(reweighted.get(), outcome), false, run);
        }
        Fit settled = first.settled(reweighted.get());
        if (!first.coversBox()) {
            return settled;
        }
        Outcome second = solver.solve(settled.problem, run);
        List<Optimum> optima = new ArrayList<>(judged(settled.problem, second));
        optima.addAll(settled.optima);
        return new Fit(settled.problem, second, optima, true, run);
    }

    /** Whether the solver searched the whole box to the end, or proved its answer. */
    boolean coversBox() {
        return outcome.reach() == Reach.SEARCHED || outcome.reach() == Reach.PROVEN;
    }

    /** Whether a solver that did not cover the box ended so far from the data that its point says nothing about them. */
    boolean isAdrift() {
        double cost = best().cost();
        return !coversBox()
                && problem.relativeRms(cost) > Diagnosis.LARGE_MISFIT
                && (!problem.noiseKnown() || cost > 2 * problem.size() + problem.margin(cost));
    }

    /** Whether the run was cut short while it was still adrift. */
    boolean stoppedAdrift() {
        return outcome.reach() == Reach.INTERRUPTED && isAdrift();
    }

    Optimum best() {
        return Collections.min(optima, Comparator.comparingDouble(Optimum::cost));
    }

    private Fit settled(Problem reweighted) {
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
        LocalFit fit = new LocalFit(current);
        Stream<double[]> starts = Stream.concat(outcome.candidates().stream(), Stream.of(theta));
        return new Fit(current, outcome, starts.map(fit::minimise).toList(), true, run);
    }

    private static List<Optimum> judged(Problem problem, Outcome outcome) {
        LocalFit fit = new LocalFit(problem);
        List<Optimum> optima = outcome.candidates().stream().map(fit::at).toList();
        if (optima.stream().noneMatch(optimum -> Double.isFinite(optimum.cost()))) {
            throw new NoResultException("the solver found no parameters at which the model can be evaluated ("
                    + outcome.termination() + "); change the start or the bounds, or use the solver 'search'");
        }
        return optima;
    }
}
