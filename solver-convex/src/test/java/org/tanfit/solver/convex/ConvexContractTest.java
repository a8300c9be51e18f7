package org.tanfit.solver.convex;

import org.tanfit.backend.ejml.EjmlBackend;
import org.tanfit.linalg.LinearAlgebra;
import org.tanfit.recovery.Solver;
import org.tanfit.testkit.SolverContract;

class ConvexContractTest extends SolverContract {
    @Override
    protected Solver solver() {
        return new ConvexSolver();
    }

    @Override
    protected LinearAlgebra backend() {
        return new EjmlBackend();
    }
}
