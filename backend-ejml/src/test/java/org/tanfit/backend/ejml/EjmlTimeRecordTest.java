package org.tanfit.backend.ejml;

import org.tanfit.linalg.LinearAlgebra;
import org.tanfit.testkit.suites.TimeRecordSuite;

class EjmlTimeRecordTest extends TimeRecordSuite {
    @Override
    protected LinearAlgebra backend() {
        return new EjmlBackend();
    }
}
