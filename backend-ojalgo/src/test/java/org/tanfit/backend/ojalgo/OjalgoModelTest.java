package org.tanfit.backend.ojalgo;

import org.tanfit.linalg.LinearAlgebra;
import org.tanfit.testkit.suites.ModelSuite;

class OjalgoModelTest extends ModelSuite {
    @Override
    protected LinearAlgebra backend() {
        return new OjalgoBackend();
    }
}
