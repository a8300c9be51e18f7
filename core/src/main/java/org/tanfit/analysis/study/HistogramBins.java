package org.tanfit.analysis.study;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.stream.IntStream;

/**
 * Bins whose edges are multiples of 1, 2 or 5 times a power of ten (Heckbert's "nice numbers", Graphics Gems, 1990).
 */
public final class HistogramBins {
    /** Few enough to fit a table's row, and to leave some trials in each. */
    private static final int MOST_BINS = 5;

    /**
     * The bins are sized for the values up to this quantile, so that a few outliers do not leave most of them empty.
     */
    private static final double BULK_QUANTILE = 0.98;

    private HistogramBins() {}

    /**
     * The edges for these sizes, which are sorted. The bins are equally wide, but the last reaches past the largest.
     */
    public static double[] edges(double[] sizes) {
        double bulk = sizes[(int) Math.ceil(BULK_QUANTILE * (sizes.length - 1))];
        double range = bulk > sizes[0] ? bulk - sizes[0] : bulk;
        double rough = range > 0 ? range / (2 * MOST_BINS) : 1;
        int power = (int) Math.floor(Math.log10(rough));
        double leading = rough / Math.pow(10, power);
        BigDecimal unit = BigDecimal.valueOf(leading >= 5 ? 5 : leading >= 2 ? 2 : 1, -power);
        BigDecimal start = units(sizes[0], unit);
        long span = units(bulk, unit).subtract(start).longValue();
        long width = span / MOST_BINS + 1;
        double largest = sizes[sizes.length - 1];
        int count = (int) Math.min(MOST_BINS, (largest - sizes[0]) / (width * unit.doubleValue()) + 1);
        double[] edges = IntStream.rangeClosed(0, count)
                .mapToDouble(k ->
                        start.add(BigDecimal.valueOf(k * width)).multiply(unit).doubleValue())
                .toArray();
        double beyond = units(largest, unit).add(BigDecimal.ONE).multiply(unit).doubleValue();
        edges[count] = Math.max(edges[count], Math.max(beyond, Math.nextUp(largest)));
        return edges;
    }

    private static BigDecimal units(double size, BigDecimal unit) {
        return BigDecimal.valueOf(size).divide(unit, 0, RoundingMode.FLOOR);
    }
}
