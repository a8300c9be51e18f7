package org.tanfit.analysis.noise;

import java.util.stream.IntStream;
import org.tanfit.recovery.residual.Series;

/**
 * A short stretch of a sweep that the model misses, as a missing inductor does at the top of the band. It is too short
 * to move the whole sweep's correlation, and would pass for a noisy stretch, but noise does not change so slowly.
 */
final class LocalTrend {
    /** In squares of the median residual. Even noise exceeds this in one complex sample of 500. */
    private static final double LOUD = 9;

    /** A smooth misfit turns by less than 25 degrees from one sample to the next. */
    private static final double SAME_DIRECTION = 0.9;

    /** And changes by less than this share of its size, even at four samples in a decade. */
    private static final double SMALL_STEP = 0.8;

    /** Independent noise takes such a step once in ten, however loud it is, and so many in a row once in 10,000. */
    private static final int STEPS = 4;

    private LocalTrend() {}

    /** Whether a complex series has a run of large residuals, each near the one before. Real noise would have one too often. */
    static boolean isIn(Series series) {
        if (series.width() < 2 || series.length() <= STEPS) {
            return false;
        }
        double[] squares = IntStream.range(0, series.length())
                .mapToDouble(i -> series.dot(i, i))
                .sorted()
                .toArray();
        double loud = LOUD * squares[squares.length / 2];
        int run = 0;
        for (int i = 1; i < series.length() && run < STEPS; i++) {
            double size = (series.dot(i, i) + series.dot(i - 1, i - 1)) / 2;
            double step = 2 * (size - series.dot(i, i - 1));
            boolean aligned =
                    series.dot(i, i - 1) > SAME_DIRECTION * Math.sqrt(series.dot(i, i) * series.dot(i - 1, i - 1));
            run = size > loud && aligned && step < SMALL_STEP * SMALL_STEP * size ? run + 1 : 0;
        }
        return run == STEPS;
    }
}
