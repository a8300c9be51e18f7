package org.tanfit.backend.ojalgo;

import org.tanfit.linalg.LinearAlgebra;
import org.tanfit.testkit.suites.RecoverabilitySuite;

class OjalgoRecoverabilityTest extends RecoverabilitySuite {
    @Override
    protected LinearAlgebra backend() {
        return new OjalgoBackend();
    }
}
