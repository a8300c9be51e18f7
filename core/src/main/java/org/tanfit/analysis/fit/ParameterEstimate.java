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
    /** The factor between the linear and the profile interval at which the standard error misleads. */
    private static final double DISAGREEMENT = 2;

    /**
     * The estimate with this interval, whose ends are open where the bounds set them and not the data. The standard
     * error must not tell another story than the interval does.
     */
    static ParameterEstimate of(
            Parameter parameter,
            double value,
            double std,
            double quantile,
            Interval interval,
            boolean openBelow,
            boolean openAbove) {
        if (openBelow && openAbove) {
            return new ParameterEstimate(parameter, value, Kind.UNDETERMINED, Double.NaN, null);
        }
        double reach = openBelow
                ? interval.high() - value
                : openAbove ? value - interval.low() : (interval.high() - interval.low()) / 2;
        boolean agrees = reach < DISAGREEMENT * quantile * std && quantile * std < DISAGREEMENT * reach;
        return openBelow || openAbove
                ? new ParameterEstimate(
                        parameter,
                        value,
                        openBelow ? Kind.UPPER_LIMIT : Kind.LOWER_LIMIT,
                        agrees ? std : Double.NaN,
                        interval)
                : new ParameterEstimate(parameter, value, Kind.DETERMINED, agrees ? std : reach / quantile, interval);
    }

    /** The same estimate of another parameter. */
    ParameterEstimate of(Parameter other) {
        return new ParameterEstimate(other, value, kind, std, interval);
    }

    /** The estimate of the parameter with the other sign. */
    ParameterEstimate negated() {
        return new ParameterEstimate(
                Parameter.of(parameter.name(), -parameter.max(), -parameter.min()),
                -value,
                kind == Kind.UPPER_LIMIT ? Kind.LOWER_LIMIT : kind == Kind.LOWER_LIMIT ? Kind.UPPER_LIMIT : kind,
                std,
                interval == null ? null : new Interval(-interval.high(), -interval.low()));
    }

    ParameterEstimate withoutErrors() {
        return new ParameterEstimate(parameter, value, kind, Double.NaN, null);
    }

    /** True if the value is on a bound, or beyond it. */
    boolean isAtBound() {
        return value <= parameter.min() || value >= parameter.max();
    }
}
