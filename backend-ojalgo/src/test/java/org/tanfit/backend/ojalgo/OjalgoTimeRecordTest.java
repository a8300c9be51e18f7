package org.tanfit.backend.ojalgo;

import org.tanfit.linalg.LinearAlgebra;
import org.tanfit.testkit.suites.TimeRecordSuite;

class OjalgoTimeRecordTest extends TimeRecordSuite {
    @Override
    protected LinearAlgebra backend() {
        return new OjalgoBackend();
    }
}
