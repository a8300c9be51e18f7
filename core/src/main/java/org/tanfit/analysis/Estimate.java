package org.tanfit.analysis;

import java.util.Optional;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;
import org.tanfit.lft.Parameter;

/** One parameter of one solution, with its uncertainty. Immutable. */
public final class Estimate {
    /** How far the data determine a parameter. */
    public enum Kind {
        /** From both sides. */
        DETERMINED,
        /** Only from above: the interval reaches the lower bound. */
        UPPER_LIMIT,
        /** Only from below: the interval reaches the upper bound. */
        LOWER_LIMIT,
        /** Not at all; the value is one of many that fit. */
        UNDETERMINED
    }

    private final Parameter parameter;
    private final double value;
    private final Kind kind;
    private final double std;
    private final @Nullable Interval interval;

    Estimate(Parameter parameter, double value, Kind kind, double std, @Nullable Interval interval) {
        this.parameter = parameter;
        this.value = value;
        this.kind = kind;
        this.std = std;
        this.interval = interval;
    }

    /** The parameter. */
    public Parameter parameter() {
        return parameter;
    }

    /** Its fitted value. */
    public double value() {
        return value;
    }

    /** How far the data determine it. */
    public Kind kind() {
        return kind;
    }

    /** The standard error; empty where none would be honest. */
    public OptionalDouble std() {
        return Double.isFinite(std) ? OptionalDouble.of(std) : OptionalDouble.empty();
    }

    /** The 95 % interval; empty for an undetermined parameter, or if nothing shows the noise level. */
    public Optional<Interval> interval() {
        return Optional.ofNullable(interval);
    }
}
