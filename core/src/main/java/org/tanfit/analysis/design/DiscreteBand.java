package org.tanfit.analysis.design;

import java.util.stream.IntStream;
import org.tanfit.input.InputException;

/**
 * A frequency band cut into integer positions, about 1e-8 of its width apart, so that spacings compare exactly.
 *
 * @param low its lower end, in radians per second
 * @param high its upper end
 */
public record DiscreteBand(double low, double high) {
    /** The least distance between points: 1 % of the band, and a little more against rounding. */
    static final int GAP = 1 << 20;

    /** The spacing of the grid on which a search begins: about 400 frequencies, four to each least distance. */
    static final int CELL = GAP / 4;

    /** The position of the upper end. It is a little under 100 gaps, which keeps a gap above 1 % despite rounding. */
    static final int LAST = 100 * GAP - 128;

    /** Two decades, whatever the rounding of a band in hertz. */
    private static final double WIDEST_LINEAR = 100.000001;

    /** In a band narrower than this share of its upper end, neighbouring positions would round to one double. */
    private static final double NARROWEST = 1e-8;

    /** Throws an {@link InputException} for a band that is empty or open. */
    public DiscreteBand {
        if (!(low >= 0 && Double.isFinite(high) && high - low > NARROWEST * high)) {
            throw new InputException("the band is empty or open; give both ends, with 0 <= low < high");
        }
    }

    boolean isLogarithmic() {
        return low > 0 && high > WIDEST_LINEAR * low;
    }

    /** The lowest position. In a band from zero, a point keeps its distance from its own conjugate too. */
    int first() {
        return low == 0 ? GAP / 2 : 0;
    }

    /** The frequency at a position, in radians per second. */
    double omega(int position) {
        double share = (double) position / LAST;
        double omega = isLogarithmic() ? low * Math.pow(high / low, share) : low + share * (high - low);
        return position == LAST ? high : Math.min(high, omega);
    }

    /** The positions of the coarse grid, both ends included. */
    int[] grid() {
        return IntStream.rangeClosed(first() / CELL, LAST / CELL + 1)
                .map(k -> Math.min(LAST, k * CELL))
                .toArray();
    }

    /** From end to end; a single point in the middle. */
    int[] even(int count) {
        return IntStream.range(0, count)
                .map(k -> count == 1 ? LAST / 2 : first() + (int) ((long) k * (LAST - first()) / (count - 1)))
                .toArray();
    }
}
