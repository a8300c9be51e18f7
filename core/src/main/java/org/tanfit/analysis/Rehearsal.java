package org.tanfit.analysis;

import java.util.List;
import java.util.stream.Stream;
import org.tanfit.recovery.LocalFit;
import org.tanfit.recovery.NoResultException;
import org.tanfit.recovery.Outcome;
import org.tanfit.recovery.Outcome.Reach;
import org.tanfit.recovery.Problem;
import org.tanfit.recovery.Run;
import org.tanfit.recovery.Solver;

/** A solver for data that were simulated at known parameters, so that it cannot miss them unnoticed. */
final class Rehearsal implements Solver {
    /** A candidate within this share of the data fits them exactly, as far as a solver's own stopping goes. */
    private static final double EXACT = 1e3;

    private final Solver solver;
    private final double[] truth;

    Rehearsal(Solver solver, double[] truth) {
        this.solver = solver;
        this.truth = truth;
    }

    @Override
    public String id() {
        return solver.id();
    }

    @Override
    public Outcome solve(Problem problem, Run run) {
        Outcome outcome;
        try {
            outcome = solver.solve(problem, run);
        } catch (NoResultException e) {
            outcome = new Outcome(List.of(), Reach.INTERRUPTED, String.valueOf(e.getMessage()), 0);
        }
        LocalFit fit = new LocalFit(problem);
        boolean found =
                outcome.candidates().stream().anyMatch(theta -> fit.at(theta).cost() <= EXACT * problem.margin(0));
        if (found && outcome.reach() == Reach.PROVEN) {
            return outcome;
        }
        boolean missed = !found && (outcome.reach() == Reach.SEARCHED || outcome.reach() == Reach.PROVEN);
        Stream<double[]> refined =
                outcome.candidates().stream().map(theta -> fit.minimise(theta).theta());
        Outcome widened = new Outcome(
                Stream.concat(Stream.of(truth), refined).toList(),
                missed ? Reach.INTERRUPTED : outcome.reach(),
                outcome.termination(),
                outcome.iterations());
        for (String warning : outcome.warnings()) {
            widened = widened.withWarning(warning);
        }
        return missed
                ? widened.withWarning("the solver '" + id() + "' did not find the parameters that made the data,"
                        + " so it may miss twins too; narrow the bounds, or try another seed or solver")
                : widened;
    }
}
