package org.tanfit.backend.ejml;

import org.tanfit.linalg.LinearAlgebra;
import org.tanfit.testkit.suites.ExperimentDesignSuite;

class EjmlExperimentDesignTest extends ExperimentDesignSuite {
    @Override
    protected LinearAlgebra backend() {
        return new EjmlBackend();
    }
}
