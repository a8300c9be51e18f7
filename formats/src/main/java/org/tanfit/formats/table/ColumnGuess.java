package org.tanfit.formats.table;

import java.util.Arrays;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.OptionalInt;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.tanfit.formats.text.Numbers;

/**
 * What the numbers suggest about columns whose headings do not tell. It serves only messages: nothing is read by a
 * guess.
 *
 * @param numeric the columns that hold numbers
 * @param sample the cells of the first rows
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
record ColumnGuess(int[] numeric, List<List<String>> sample) {
    /** Few enough rows to lie within one sweep. */
    private static final int ROWS = 8;

    /** Steps of a sweep differ by less than their mean, even in the sequence 1, 2, 5. */
    private static final double MOST_SPREAD = 1;

    /** Rounded times differ by less than this share of a step. */
    private static final double EVEN_SPREAD = 0.05;

    /** The one of these columns that steps most evenly on a linear or logarithmic scale, other than a row's number. */
    OptionalInt axis(int[] free) {
        if (sample.size() < 3) {
            return free.length <= 3 ? Arrays.stream(free).findFirst() : OptionalInt.empty();
        }
        return Arrays.stream(free)
                .filter(j -> spread(j) < MOST_SPREAD && !(free.length > 3 && isCounter(j)))
                .boxed()
                .min(Comparator.comparingDouble(this::spread))
                .map(OptionalInt::of)
                .orElse(OptionalInt.empty());
    }

    /** Whether a column could hold sampling times. */
    boolean isEven(int column) {
        return sample.size() < 3 || spread(column, x -> x) < EVEN_SPREAD;
    }

    /** Whether a column could hold magnitudes. */
    boolean isPositive(int column) {
        return sample.stream().noneMatch(row -> number(row, column) < 0);
    }

    private boolean isCounter(int column) {
        double[] x = numbers(column);
        return x[0] <= 1 && IntStream.range(0, x.length).allMatch(i -> x[i] == Math.rint(x[0]) + i);
    }

    private double spread(int column) {
        return isPositive(column) ? Math.min(spread(column, x -> x), spread(column, Math::log)) : Double.MAX_VALUE;
    }

    private double spread(int column, DoubleUnaryOperator scale) {
        double[] x = Arrays.stream(numbers(column)).map(scale).toArray();
        DoubleSummaryStatistics steps =
                IntStream.range(1, x.length).mapToDouble(i -> x[i] - x[i - 1]).summaryStatistics();
        double spread = (steps.getMax() - steps.getMin()) / Math.abs(steps.getAverage());
        return Double.isNaN(spread) ? Double.MAX_VALUE : spread;
    }

    private double[] numbers(int column) {
        return sample.stream()
                .limit(ROWS)
                .mapToDouble(row -> number(row, column))
                .toArray();
    }

    static double number(List<String> row, int column) {
        return Numbers.parse(row.get(column).replace(',', '.'));
    }
}
