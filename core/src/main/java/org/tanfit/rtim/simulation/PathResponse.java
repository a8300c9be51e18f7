package org.tanfit.rtim.simulation;

/** The workspace in which one path of a model is simulated. */
interface PathResponse {
    /** Takes new parameters; false if the path is not defined there. */
    boolean load(double[] theta, boolean withDerivatives);

    /** Adds the response, and if the readings have further columns, its derivative by each parameter. */
    void add(Timeline line, double[] delayRates, Readings readings);
}
