package org.tanfit.analysis.fit;

import org.jspecify.annotations.Nullable;
import org.tanfit.analysis.Estimate.Kind;
import org.tanfit.analysis.Interval;
import org.tanfit.lft.Parameter;

/**
 * What an {@code Estimate} shows.
 *
 * @param std the standard error; NaN where none would be honest
 * @param interval the 95 % interval; null if there is none
 */
public record ParameterEstimate(
        Parameter parameter,
        double value,
        Kind kind,
        double std,
        @Nullable Interval interval) {
    ParameterEstimate withoutErrors() {
        return new ParameterEstimate(parameter, value, kind, Double.NaN, null);
    }

    /** True if the value is on a bound, or beyond it. */
    boolean isAtBound() {
        return value <= parameter.min() || value >= parameter.max();
    }
}
