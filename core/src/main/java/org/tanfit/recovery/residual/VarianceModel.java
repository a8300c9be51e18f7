package org.tanfit.recovery.residual;

import java.util.Map;
import org.tanfit.statistics.VarianceFunction;

/**
 * The variance of a data set's noise as a function of the fitted magnitude, in the data's units.
 *
 * @param perCurve whether each curve has a function of its own
 * @param curves the function of each curve, by its name
 */
public record VarianceModel(boolean perCurve, Map<String, VarianceFunction> curves) {}
