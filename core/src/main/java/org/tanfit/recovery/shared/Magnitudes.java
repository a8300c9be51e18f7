package org.tanfit.recovery.shared;

import java.util.random.RandomGenerator;
import org.tanfit.lft.Parameter;

/** Draws values for parameters whose bounds include zero, and so say little of their size. */
public final class Magnitudes {
    /** Such a parameter may be far smaller than its bounds: down to a billionth is tried. */
    public static final double MAX_DECADES_TO_ZERO = 9;

    private Magnitudes() {}

    /** The value at a fraction of the bounds; if they include zero, it is moved towards that by up to so many decades. */
    public static double draw(Parameter parameter, double fraction, double decades, RandomGenerator random) {
        return parameter.isLogarithmic()
                ? parameter.at(fraction)
                : parameter.at(fraction) * Math.pow(10, -decades * random.nextDouble());
    }
}
