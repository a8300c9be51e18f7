package org.tanfit.lft.system;

import java.math.BigDecimal;

/** A number of about 32 digits, as the sum of two doubles (Dekker, 1971). */
record DoubleDouble(double high, double low) {
    static final DoubleDouble ZERO = new DoubleDouble(0, 0);

    static DoubleDouble of(BigDecimal value) {
        double high = value.doubleValue();
        return new DoubleDouble(
                high,
                Double.isFinite(high) ? value.subtract(new BigDecimal(high)).doubleValue() : 0);
    }

    private static DoubleDouble normalised(double large, double small) {
        double sum = large + small;
        return new DoubleDouble(sum, small - (sum - large));
    }

    DoubleDouble plus(DoubleDouble other) {
        double sum = high + other.high;
        double part = sum - high;
        return normalised(sum, (high - (sum - part)) + (other.high - part) + (low + other.low));
    }

    DoubleDouble minus(DoubleDouble other) {
        return plus(new DoubleDouble(-other.high, -other.low));
    }

    DoubleDouble times(DoubleDouble other) {
        double product = high * other.high;
        return normalised(product, Math.fma(high, other.high, -product) + (high * other.low + low * other.high));
    }

    DoubleDouble over(DoubleDouble other) {
        double first = high / other.high;
        return normalised(first, minus(other.times(new DoubleDouble(first, 0))).high / other.high);
    }
}
