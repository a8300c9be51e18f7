package org.tanfit.rtim;

/** Which real numbers about a transfer matrix are measured. Each kind says in what order they stand. Immutable. */
public sealed interface Experiment permits FrequencyResponse, TangentialSamples, Rtim {}
