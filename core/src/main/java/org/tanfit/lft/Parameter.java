package org.tanfit.lft;

import java.util.List;
import java.util.stream.IntStream;
import org.tanfit.input.InputException;

/** An unknown physical parameter with its bounds. Immutable. */
public final class Parameter {
    private final String name;
    private final double min;
    private final double max;
    private final double start;
    private final String unit;

    private Parameter(String name, double min, double max, double start, String unit) {
        this.name = name;
        this.min = min;
        this.max = max;
        this.start = start;
        this.unit = unit;
    }

    /**
     * A parameter that starts at the middle of its bounds. Equal bounds fix it.
     *
     * @throws InputException if a bound is not finite, or min is above max
     */
    public static Parameter of(String name, double min, double max) {
        if (!Double.isFinite(max - min)) {
            throw new InputException("a bound of '" + name + "' is not finite; give numbers, however far apart");
        }
        if (min > max) {
            throw new InputException("'" + name + "' has min " + min + " above max " + max + "; swap them");
        }
        return new Parameter(name, min, max, new Parameter(name, min, max, min, "").at(0.5), "");
    }

    /**
     * This parameter with the start of local solvers.
     *
     * @throws InputException if it is outside the bounds
     */
    public Parameter withStart(double value) {
        if (!(value >= min && value <= max)) {
            throw new InputException("'" + name + "' starts at " + value + ", outside its bounds " + min + " to " + max
                    + "; move the start or widen the bounds");
        }
        return new Parameter(name, min, max, value, unit);
    }

    /** This parameter with a unit, which is only shown. */
    public Parameter withUnit(String text) {
        return new Parameter(name, min, max, start, text);
    }

    /** The name. */
    public String name() {
        return name;
    }

    /** The lower bound. */
    public double min() {
        return min;
    }

    /** The upper bound. */
    public double max() {
        return max;
    }

    /** Where local solvers start. */
    public double start() {
        return start;
    }

    /** The unit, or empty. */
    public String unit() {
        return unit;
    }

    /** Whether the bounds have one sign, so that the parameter is searched in its logarithm. */
    public boolean isLogarithmic() {
        return min > 0 || max < 0;
    }

    /** The value at a fraction of the way from min (0) to max (1), geometrically if the bounds have one sign. */
    public double at(double fraction) {
        double value = isLogarithmic()
                ? Math.signum(min) * Math.pow(Math.abs(min), 1 - fraction) * Math.pow(Math.abs(max), fraction)
                : min + fraction * (max - min);
        return Math.max(min, Math.min(max, value));
    }

    /** The inverse of {@link #at}. */
    public double fraction(double value) {
        return isLogarithmic() ? Math.log(value / min) / Math.log(max / min) : (value - min) / (max - min);
    }

    /** A point inside the bounds that is special in no way: no round number, and no two parameters alike. */
    public static double[] generic(List<Parameter> parameters) {
        // Multiples of the golden ratio, modulo 1, never repeat. They are kept to the middle 40 % of each range.
        double golden = (Math.sqrt(5) - 1) / 2;
        return IntStream.range(0, parameters.size())
                .mapToDouble(i -> parameters.get(i).at(0.3 + 0.4 * ((i + 1) * golden % 1)))
                .toArray();
    }

    @Override
    public String toString() {
        return name + " in [" + min + ", " + max + "]";
    }
}
