package org.tanfit.backend.ejml;

import org.tanfit.linalg.LinearAlgebra;
import org.tanfit.testkit.suites.ModelSuite;

class EjmlModelTest extends ModelSuite {
    @Override
    protected LinearAlgebra backend() {
        return new EjmlBackend();
    }
}
