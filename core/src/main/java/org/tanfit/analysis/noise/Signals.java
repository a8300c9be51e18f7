package org.tanfit.analysis.noise;

import java.util.List;

/** Signals that are tested together, and from how many such sets they were picked to suit the residuals. */
record Signals(List<double[]> columns, double choices) {
    Signals(List<double[]> columns) {
        this(columns, 1);
    }
}
