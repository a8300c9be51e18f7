package org.tanfit.analysis;

import java.util.OptionalDouble;

/** A product or a sum of undetermined parameters that the data do fix. Immutable. */
public final class Combination {
    private final String expression;
    private final double value;
    private final double std;

    Combination(String expression, double value, double std) {
        this.expression = expression;
        this.value = value;
        this.std = std;
    }

    /** Such as {@code k/m} or {@code Ra + Rb}. */
    public String expression() {
        return expression;
    }

    /** Its value. */
    public double value() {
        return value;
    }

    /** Its standard error; empty if nothing shows the noise level. */
    public OptionalDouble std() {
        return Double.isFinite(std) ? OptionalDouble.of(std) : OptionalDouble.empty();
    }
}
