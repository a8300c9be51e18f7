package org.tanfit.analysis.identifiability;

import java.util.List;
import java.util.stream.Stream;
import org.tanfit.recovery.LocalFit;
import org.tanfit.recovery.NoResultException;
import org.tanfit.recovery.Outcome;
import org.tanfit.recovery.Outcome.Reach;
import org.tanfit.recovery.Problem;
import org.tanfit.recovery.Run;
import org.tanfit.recovery.Solver;

/**
 * Wraps a solver for data that were simulated at known parameters. Unless the solver found them and proved its answer,
 * they are added to its candidates, and these are refined. If it searched the whole box and missed them, its search no
 * longer counts as finished.
 */
final class TruthSeededSolver implements Solver {
    /** A cost within this many confidence margins of zero is an exact fit: solvers stop short of the noise floor. */
    private static final double FOUND_MARGINS = 1e3;

    private final Solver solver;
    private final double[] truth;

    TruthSeededSolver(Solver solver, double[] truth) {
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
        boolean found = outcome.candidates().stream()
                .anyMatch(theta -> fit.at(theta).cost() <= FOUND_MARGINS * problem.margin(0));
        if (found && outcome.reach() == Reach.PROVEN) {
            return outcome;
        }
        boolean missed = !found && (outcome.reach() == Reach.SEARCHED || outcome.reach() == Reach.PROVEN);
        Stream<double[]> refined =
                outcome.candidates().stream().map(theta -> fit.minimise(theta).theta());
        Outcome seeded = new Outcome(
                Stream.concat(Stream.of(truth), refined).toList(),
                missed ? Reach.INTERRUPTED : outcome.reach(),
                outcome.termination(),
                outcome.iterations());
        for (String warning : outcome.warnings()) {
            seeded = seeded.withWarning(warning);
        }
        return missed
                ? seeded.withWarning("the solver '" + id() + "' did not find the parameters that made the data,"
                        + " so it may miss twins too; narrow the bounds, or try another seed or solver")
                : seeded;
    }
}
