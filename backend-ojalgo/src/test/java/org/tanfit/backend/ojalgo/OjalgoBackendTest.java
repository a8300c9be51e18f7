package org.tanfit.backend.ojalgo;

import org.tanfit.linalg.LinearAlgebra;
import org.tanfit.testkit.LinearAlgebraContract;

class OjalgoBackendTest extends LinearAlgebraContract {
    @Override
    protected LinearAlgebra backend() {
        return new OjalgoBackend();
    }
}
