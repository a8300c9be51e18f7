package org.tanfit.benchmarks;

import java.util.List;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.tanfit.Models;
import org.tanfit.lft.FormulaMatrix;
import org.tanfit.lft.Model;
import org.tanfit.lft.Parameter;
import org.tanfit.linalg.LinearAlgebra;
import org.tanfit.linalg.Matrix;
import org.tanfit.recovery.Outcome;
import org.tanfit.recovery.Problem;
import org.tanfit.recovery.Run;
import org.tanfit.recovery.Solver;
import org.tanfit.rtim.Data;
import org.tanfit.rtim.Rtim;
import org.tanfit.solver.gradient.CccpSolver;

/** One {@code cccp} recovery of Zhou and Li's example with their settings. Its peer is {@code peers/cccp.py}. */
@State(Scope.Thread)
@SuppressWarnings("NullAway.Init") // JMH sets the parameter and calls prepare().
public class CccpBenchmark {
    static final Model MODEL = Models.lft(
                    matrix(4, -3, 1, 0, 0, 0, -5, 0, 0, 0, 0, 0, 1, -1, 1, 0, 0),
                    matrix(4, 0, 6, 0, 0),
                    matrix(4, 0, 0, 0, 0, 0, 0, 1, 0),
                    matrix(1, -1, 1, 64, 3.2),
                    matrix(3, 0, 0, 0, -2, 0, 0, 0, 0, 0, 0, -1, 0))
            .matrix("Dyv", FormulaMatrix.of(matrix(1, 1, 0)))
            .matrix("Dzv", FormulaMatrix.of(matrix(3, 0, 0, 0, 1, 0, 0)))
            .parameter(Parameter.of("zeta_p", 0.01, 2).withStart(1))
            .parameter(Parameter.of("omega_p", 0.5, 20).withStart(10))
            .direction("zeta_p", FormulaMatrix.of(matrix(2, 0, 0, 0, 1, 0, 0)))
            .direction("omega_p", FormulaMatrix.of(matrix(2, 0, 1, 0, 0, 0, 1)))
            .build();

    private static final Data DATA = Rtim.of(
                    matrix(4, -0.05, 4.4179, 0, 0, -4.4179, -0.05, 0, 0, 0, 0, -0.05, 4.5306, 0, 0, -4.5306, -0.05),
                    matrix(1, 1, 1, 1, 1))
            .measured(matrix(1, 7.967780350400811, -0.816691611193392, 8.526472745367396, -1.8704053693963412));

    private static final Solver SOLVER = new CccpSolver(CccpSolver.defaults()
            .with("step", "0.05")
            .with("tolerance", "1e-10")
            .with("max_iterations", "2500")
            .with("project", "false"));

    @Param({"ejml", "ojalgo"})
    String backend;

    private LinearAlgebra algebra;

    /** Finds the backend. */
    @Setup
    public void prepare() {
        algebra = Backends.named(backend);
    }

    /** The checks of the input, the lifted equation, its start and all iterations. */
    @Benchmark
    public Outcome recover() {
        return SOLVER.solve(Problem.of(MODEL, List.of(DATA), algebra), Run.defaults());
    }

    private static Matrix matrix(int rows, double... rowAfterRow) {
        return Matrix.ofRowMajor(rows, rowAfterRow.length / rows, rowAfterRow);
    }
}
