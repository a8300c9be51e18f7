package org.tanfit;

import java.util.List;
import java.util.Map;
import org.tanfit.analysis.Comparison;
import org.tanfit.analysis.Result;
import org.tanfit.input.InputException;
import org.tanfit.lft.Model;
import org.tanfit.linalg.LinearAlgebra;
import org.tanfit.recovery.NoResultException;
import org.tanfit.recovery.Problem;
import org.tanfit.recovery.Run;
import org.tanfit.recovery.Solver;
import org.tanfit.rtim.Data;

/**
 * Finds a model's parameters with one solver and one backend. Immutable.
 *
 * <pre>{@code
 * Result result = Recovery.with(new SearchSolver(), new EjmlBackend()).recover(model, data);
 * }</pre>
 */
public final class Recovery {
    private final Solver solver;
    private final LinearAlgebra algebra;
    private final Run run;

    private Recovery(Solver solver, LinearAlgebra algebra, Run run) {
        this.solver = solver;
        this.algebra = algebra;
        this.run = run;
    }

    /** With this solver and backend, and {@link Run#defaults}. */
    public static Recovery with(Solver solver, LinearAlgebra algebra) {
        return new Recovery(solver, algebra, Run.defaults());
    }

    /** With another seed, threads, time limit, cancellation or listener. */
    public Recovery run(Run how) {
        return new Recovery(solver, algebra, how);
    }

    /** Fits all these data together. */
    public Result recover(Model model, Data... data) {
        return recover(model, List.of(data));
    }

    /**
     * Fits all these data together, each with its own noise level.
     *
     * @throws InputException if the data do not suit the model
     * @throws NoResultException if the solver reached nothing usable
     */
    public Result recover(Model model, List<Data> data) {
        return Result.of(solver, Problem.of(model, data, algebra), run);
    }

    /** Ranks named models on the same data, as {@link Comparison#of} does. */
    public Comparison compare(Map<String, ? extends Model> models, List<Data> data) {
        return Comparison.of(models, data, solver, algebra, run);
    }
}
