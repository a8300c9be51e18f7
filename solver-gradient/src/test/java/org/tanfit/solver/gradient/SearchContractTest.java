package org.tanfit.solver.gradient;

import org.tanfit.backend.ejml.EjmlBackend;
import org.tanfit.linalg.LinearAlgebra;
import org.tanfit.recovery.Solver;
import org.tanfit.testkit.SolverContract;

class SearchContractTest extends SolverContract {
    @Override
    protected Solver solver() {
        return new SearchSolver();
    }

    @Override
    protected LinearAlgebra backend() {
        return new EjmlBackend();
    }
}
