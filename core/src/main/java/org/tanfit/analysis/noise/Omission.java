package org.tanfit.analysis.noise;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** What the model of a transient may lack, each with signals that would then explain its residuals. */
enum Omission {
    /** The input through a bank of lags and through a resonance, and its latest values as in a test of cross-correlation. */
    DYNAMICS("the input", "a missing lag, resonance or dead time"),

    /** Powers of the output, as in Ramsey's (1969) RESET, and kinks near the ends of its range. */
    NONLINEARITY("the level of the output", "a nonlinearity"),

    /** A constant and powers of the time; and parameters that change in proportion to the time. */
    DRIFT("a trend over time", "an offset or a drift");

    /** Lags that are nearer than this factor add little to each other. */
    private static final double LAG_RATIO = 2.5;

    private static final int MOST_LAGS = 12;
    private static final int LATEST_VALUES = 12;

    /** On a range of -1 to 1. */
    private static final double[] KINKS = {0.5, 0.8};

    /** What the residuals follow, and what would cause that. */
    final String followed;

    final String cause;

    Omission(String followed, String cause) {
        this.followed = followed;
        this.cause = cause;
    }

    /** The sets of signals. A resonance is sought only in residuals that are correlated, as any that ring are. */
    List<Signals> signals(OutputTrace trace, boolean correlated) {
        return switch (this) {
            case DYNAMICS ->
                IntStream.range(0, trace.areas().size())
                        .mapToObj(trace::input)
                        .flatMap(input -> Stream.concat(
                                Stream.of(lags(trace, input), latest(trace, input))
                                        .map(Signals::new),
                                correlated ? Resonance.of(trace, input).stream() : Stream.empty()))
                        .toList();
            case NONLINEARITY -> List.of(new Signals(bends(trace)));
            case DRIFT -> trends(trace).stream().map(Signals::new).toList();
        };
    }

    private static List<double[]> lags(OutputTrace trace, double[] input) {
        double span = trace.times()[trace.length() - 1];
        double shortest = span;
        for (int k = 0; k < input.length; k++) {
            shortest = trace.interval(k) > 0 ? Math.min(shortest, trace.interval(k)) : shortest;
        }
        double ratio = Math.max(LAG_RATIO, Math.pow(2 * span / shortest, 1.0 / MOST_LAGS));
        List<double[]> columns = new ArrayList<>();
        for (double lag = shortest / 2; lag > 0 && lag < span; lag *= ratio) {
            double[] state = new double[input.length];
            for (int k = 0; k < state.length; k++) {
                double before = k == 0 ? 0 : state[k - 1];
                state[k] = input[k] + (before - input[k]) * Math.exp(-trace.interval(k) / lag);
            }
            columns.add(trace.column(k -> state[k]));
        }
        return columns;
    }

    private static List<double[]> latest(OutputTrace trace, double[] input) {
        return IntStream.range(0, trace.length() < SerialRegression.SHORTEST_CORRELATED ? 0 : LATEST_VALUES)
                .mapToObj(lag -> trace.column(k -> k < lag ? 0 : input[k - lag]))
                .toList();
    }

    private static List<double[]> bends(OutputTrace trace) {
        double[] x = scaled(trace.fitted());
        List<double[]> columns = new ArrayList<>(powers(trace, x, 3));
        for (double kink : KINKS) {
            columns.add(trace.column(k -> Math.max(0, x[k] - kink)));
            columns.add(trace.column(k -> Math.max(0, -x[k] - kink)));
        }
        return columns;
    }

    private static List<List<double[]>> trends(OutputTrace trace) {
        double[] t = scaled(trace.times());
        return List.of(
                powers(trace, t, 2),
                trace.adjusted().stream()
                        .map(q -> trace.column(k -> t[k] * q[k] / trace.weights()[k]))
                        .toList());
    }

    private static List<double[]> powers(OutputTrace trace, double[] x, int highest) {
        List<double[]> columns = new ArrayList<>(List.of(trace.weights()));
        for (int power = 1; power <= highest; power++) {
            double[] last = columns.get(power - 1);
            double[] next = new double[x.length];
            Arrays.setAll(next, k -> last[k] * x[k]);
            columns.add(next);
        }
        return columns;
    }

    /** On a range of -1 to 1. */
    private static double[] scaled(double[] values) {
        var range = Arrays.stream(values).summaryStatistics();
        double half = (range.getMax() - range.getMin()) / 2;
        return Arrays.stream(values)
                .map(value -> half > 0 ? (value - range.getMin()) / half - 1 : 0)
                .toArray();
    }
}
