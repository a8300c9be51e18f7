package org.tanfit.analysis.fit;

/**
 * What a {@code Combination} shows.
 *
 * @param std the standard error; NaN if nothing shows the noise level
 */
public record FixedCombination(String expression, double value, double std) {}
