package org.tanfit.analysis;

import java.util.stream.IntStream;
import org.tanfit.input.InputException;

/**
 * A band as whole numbers, about 1e-8 of its width apart, so that the least distance between points is exact.
 *
 * @param low its lower end, in radians per second
 * @param high its upper end
 */
record Lattice(double low, double high) {
    /** The least distance between points: 1 % of the band, and a little more against rounding. */
    static final int GAP = 1 << 20;

    /** The spacing of the grid on which a search begins. */
    static final int CELL = GAP / 4;

    static final int LAST = 100 * GAP - 128;

    /** Two decades, whatever the rounding of a band in hertz. */
    private static final double WIDEST_LINEAR = 100.000001;

    private static final double NARROWEST = 1e-8;

    Lattice {
        if (!(low >= 0 && Double.isFinite(high) && high - low > NARROWEST * high)) {
            throw new InputException("the band is empty or open; give both ends, with 0 <= low < high");
        }
    }

    boolean isLogarithmic() {
        return low > 0 && high > WIDEST_LINEAR * low;
    }

    /** In a band from zero, a point keeps its distance from its own conjugate too. */
    int first() {
        return low == 0 ? GAP / 2 : 0;
    }

    double omega(int place) {
        double share = (double) place / LAST;
        double omega = isLogarithmic() ? low * Math.pow(high / low, share) : low + share * (high - low);
        return place == LAST ? high : Math.min(high, omega);
    }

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
