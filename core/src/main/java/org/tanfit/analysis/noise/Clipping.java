package org.tanfit.analysis.noise;

import java.util.Optional;
import java.util.stream.Stream;
import org.tanfit.input.shared.Words;
import org.tanfit.recovery.residual.Linearisation;
import org.tanfit.recovery.residual.ResidualBlock;
import org.tanfit.recovery.residual.Track;

/**
 * An end of an output's range at which the data stay, while the model does not.
 *
 * @param rows how many have that value
 * @param gap from it to the nearest other value
 */
record Clipping(double limit, int rows, double gap) {
    /** A sensor's limit holds so many times as many rows as the nearest other value. */
    private static final int CROWDED = 4;

    /** That of a track, at its top or else at its bottom. */
    static Optional<Clipping> of(Linearisation fit, int set, Track track) {
        ResidualBlock block = fit.blocks().get(set);
        double[] all = block.data().values();
        int first = fit.indices(set).findFirst().orElseThrow();
        int[] at = track.indices();
        double[] values = new double[at.length];
        for (int k = 0; k < at.length; k++) {
            values[k] = all[block.number(at[k] - first)];
        }
        return Stream.of(1, -1)
                .flatMap(sign -> crowdedEnd(values, sign).stream())
                .filter(end -> {
                    double[] deviations = block.deviations();
                    double squares = 0;
                    double largest = 0;
                    for (int k = 0; k < at.length; k++) {
                        double error = fit.residuals()[at[k]] * deviations[block.number(at[k] - first)];
                        squares += error * error;
                        largest = values[k] == end.limit ? Math.max(largest, Math.abs(error)) : largest;
                    }
                    // A plateau that is only rounded has a gap of 3.5 times the rounding's root mean square.
                    double usual = Math.sqrt(squares / at.length);
                    return largest > usual / 2 && end.gap < 2 * usual;
                })
                .findFirst();
    }

    private static Optional<Clipping> crowdedEnd(double[] values, int sign) {
        double end = Double.NEGATIVE_INFINITY;
        double next = end;
        int held = 0;
        int near = 0;
        for (double value : values) {
            double y = sign * value;
            if (y > end) {
                next = end;
                near = held;
                end = y;
                held = 1;
            } else if (y == end) {
                held++;
            } else if (y >= next) {
                near = y > next ? 1 : near + 1;
                next = y;
            }
        }
        return held >= CROWDED * near
                ? Optional.of(new Clipping(sign * end + 0.0, held, end - next))
                : Optional.empty();
    }

    /** With the cure. */
    String describe() {
        return "the data stay at " + Words.number(limit) + " in " + rows
                + " rows, as those of a clipped sensor do; the error bars are then too small, so leave the output empty"
                + " in those rows";
    }
}
