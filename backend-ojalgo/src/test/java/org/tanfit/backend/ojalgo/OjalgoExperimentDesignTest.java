package org.tanfit.backend.ojalgo;

import org.tanfit.linalg.LinearAlgebra;
import org.tanfit.testkit.suites.ExperimentDesignSuite;

class OjalgoExperimentDesignTest extends ExperimentDesignSuite {
    @Override
    protected LinearAlgebra backend() {
        return new OjalgoBackend();
    }
}
