package org.tanfit.backend.ejml;

import org.tanfit.linalg.LinearAlgebra;
import org.tanfit.testkit.LinearAlgebraContract;

class EjmlBackendTest extends LinearAlgebraContract {
    @Override
    protected LinearAlgebra backend() {
        return new EjmlBackend();
    }
}
