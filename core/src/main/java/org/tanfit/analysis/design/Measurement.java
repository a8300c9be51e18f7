package org.tanfit.analysis.design;

import org.tanfit.rtim.NoiseModel;

/**
 * What is measured at each point.
 *
 * @param order the highest derivative
 * @param realPart the real part of s
 * @param noise how the noise is spread
 */
public record Measurement(int order, double realPart, NoiseModel noise) {}
