package org.tanfit.cli.report;

import java.math.BigDecimal;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.tanfit.formats.results.Digits;

/**
 * The range of one side of a chart.
 *
 * @param low where it begins: a value, or its logarithm to base 10
 * @param high where it ends
 */
record Axis(double low, double high, boolean logarithmic) {
    /** The share of the range that is added at each end, so that markers clear the frame. */
    private static final double MARGIN = 0.04;

    /** A logarithmic axis over fewer decades would have too few round values. */
    private static final double FEWEST_DECADES = 0.9;

    /** Values that differ by a smaller share differ by rounding, and are drawn as equal. */
    private static final double ROUNDING = 1e-9;

    /** A constant has no range, so its axis extends by a tenth of its size. */
    private static final double CONSTANT_MARGIN_DIVISOR = 10;

    /** Characters of space that keep neighbouring labels apart. */
    private static final int LABEL_GAP = 2;

    /** Enough to tell ticks apart on the narrowest axis, which {@link #ROUNDING} sets. */
    private static final int LABEL_DIGITS = 12;

    record Tick(double value, String label) {}

    /** The range of the finite values; of the positive ones, if it is logarithmic. */
    static Axis of(double[] values, boolean preferLogarithm) {
        DoubleSummaryStatistics logs = finite(DoubleStream.of(values).map(Math::log10));
        boolean logarithmic = preferLogarithm && logs.getMax() - logs.getMin() >= FEWEST_DECADES;
        DoubleSummaryStatistics range = logarithmic ? logs : finite(DoubleStream.of(values));
        double size = range.getCount() == 0 ? 0 : Math.max(Math.abs(range.getMin()), Math.abs(range.getMax()));
        if (size == 0) {
            return new Axis(-1, 1, false);
        }
        double width = range.getMax() - range.getMin();
        double margin = width > ROUNDING * size ? MARGIN * width : size / CONSTANT_MARGIN_DIVISOR;
        return new Axis(range.getMin() - margin, range.getMax() + margin, logarithmic);
    }

    private static DoubleSummaryStatistics finite(DoubleStream values) {
        return values.filter(Double::isFinite).summaryStatistics();
    }

    double width() {
        return high - low;
    }

    /** With the same middle. */
    Axis widenedTo(double width) {
        return new Axis((low + high - width) / 2, (low + high + width) / 2, logarithmic);
    }

    /** From 0 to 1 along the axis; not finite for a value that has no place on it. */
    double position(double value) {
        return ((logarithmic ? Math.log10(value) : value) - low) / width();
    }

    /** Round values with their labels: as many as fit, given the room that one label with so many characters needs. */
    List<Tick> ticks(double pixels, double perTick, double perCharacter) {
        for (int most = (int) (pixels / perTick); ; most--) {
            List<Tick> ticks = logarithmic ? logarithmicTicks(most) : linearTicks(most);
            int longest =
                    ticks.stream().mapToInt(tick -> tick.label.length()).max().orElse(0);
            if (most <= 2 || (longest + LABEL_GAP) * perCharacter * ticks.size() <= pixels) {
                return ticks;
            }
        }
    }

    /** Ticks at powers of ten, and at 2 and 5 or at 3 times them where there is room. */
    private List<Tick> logarithmicTicks(int most) {
        int stride = (int) Math.ceil(width() / most);
        List<Integer> leading = 3 * width() <= most ? List.of(1, 2, 5) : width() < 2 ? List.of(1, 3) : List.of(1);
        return IntStream.rangeClosed((int) Math.floor(low), (int) Math.ceil(high))
                .filter(power -> power % stride == 0)
                .boxed()
                .flatMap(power -> leading.stream().map(digit -> tick(BigDecimal.valueOf(digit, -power))))
                .filter(tick -> position(tick.value) >= 0 && position(tick.value) <= 1)
                .toList();
    }

    /** Ticks at the multiples of a step of 1, 2 or 5 times a power of ten. */
    private List<Tick> linearTicks(int most) {
        int power = (int) Math.floor(Math.log10(width() / most));
        double rough = width() / most / Math.pow(10, power);
        BigDecimal step = BigDecimal.valueOf(rough <= 1 ? 1 : rough <= 2 ? 2 : rough <= 5 ? 5 : 10, -power);
        return LongStream.rangeClosed(
                        (long) Math.ceil(low / step.doubleValue()), (long) Math.floor(high / step.doubleValue()))
                .mapToObj(k -> tick(step.multiply(BigDecimal.valueOf(k))))
                .toList();
    }

    private static Tick tick(BigDecimal value) {
        return new Tick(
                value.doubleValue(),
                Digits.significant(value.doubleValue(), LABEL_DIGITS).replace("-", "\u2212"));
    }
}
