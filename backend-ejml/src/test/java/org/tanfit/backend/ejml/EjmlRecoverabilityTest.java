package org.tanfit.backend.ejml;

import org.tanfit.linalg.LinearAlgebra;
import org.tanfit.testkit.suites.RecoverabilitySuite;

class EjmlRecoverabilityTest extends RecoverabilitySuite {
    @Override
    protected LinearAlgebra backend() {
        return new EjmlBackend();
    }
}
