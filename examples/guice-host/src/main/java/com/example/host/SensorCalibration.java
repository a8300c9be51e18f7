package com.example.host;

import jakarta.inject.Inject;
import org.tanfit.Models;
import org.tanfit.Recovery;
import org.tanfit.analysis.Result;
import org.tanfit.analysis.Verdict;
import org.tanfit.lft.Model;
import org.tanfit.rtim.Data;

/** A service of the application. Any number of threads may call it. */
final class SensorCalibration {
    private static final Model SENSOR = Models.transferFunction("gain/(tau*s + 1)")
            .parameter("gain", 1e-3, 1e3)
            .parameter("tau", 1e-4, 100)
            .build();

    private final Recovery recovery;

    @Inject
    SensorCalibration(Recovery recovery) {
        this.recovery = recovery;
    }

    double timeConstant(Data response) {
        Result result = recovery.recover(SENSOR, response);
        if (result.verdict() != Verdict.UNIQUE || result.poorFit()) {
            throw new IllegalStateException(result.conclusion());
        }
        return result.best().value("tau");
    }
}
