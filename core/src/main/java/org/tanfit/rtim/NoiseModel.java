package org.tanfit.rtim;

/** How the noise is spread over the numbers when the data do not state it. Its level comes from the residual. */
public enum NoiseModel {
    /** One variance for all numbers. */
    ABSOLUTE,
    /** In proportion to the measured magnitude of each complex sample. */
    RELATIVE,
    /** In proportion to the true value of each real number. */
    ENTRYWISE
}
