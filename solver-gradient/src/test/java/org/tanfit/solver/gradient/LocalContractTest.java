package org.tanfit.solver.gradient;

import org.tanfit.backend.ojalgo.OjalgoBackend;
import org.tanfit.linalg.LinearAlgebra;
import org.tanfit.recovery.Solver;
import org.tanfit.testkit.SolverContract;

class LocalContractTest extends SolverContract {
    @Override
    protected Solver solver() {
        return new LocalSolver();
    }

    @Override
    protected LinearAlgebra backend() {
        return new OjalgoBackend();
    }
}
