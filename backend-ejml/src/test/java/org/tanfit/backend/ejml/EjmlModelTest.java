package org.tanfit.backend.ejml;

import org.tanfit.linalg.LinearAlgebra;
import org.tanfit.testkit.ModelSuite;

class EjmlModelTest extends ModelSuite {
    @Override
    protected LinearAlgebra backend() {
        return new EjmlBackend();
    }
}
