package org.tanfit.solver.gradient.cccp;

import org.tanfit.backend.ejml.EjmlBackend;
import org.tanfit.linalg.LinearAlgebra;
import org.tanfit.recovery.Solver;
import org.tanfit.solver.gradient.CccpSolver;
import org.tanfit.testkit.SolverContract;

class CccpContractTest extends SolverContract {
    @Override
    protected Solver solver() {
        return new CccpSolver();
    }

    @Override
    protected LinearAlgebra backend() {
        return new EjmlBackend();
    }
}
