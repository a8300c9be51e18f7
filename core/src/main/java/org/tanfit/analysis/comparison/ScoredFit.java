package org.tanfit.analysis.comparison;

import org.tanfit.analysis.Result;

/** A model's fit under the common weights, with its criteria. */
public record ScoredFit(String name, Result result, boolean poorFit, double aicc, double bic) {}
