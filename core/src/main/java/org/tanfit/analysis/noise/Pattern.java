package org.tanfit.analysis.noise;

import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.tanfit.recovery.residual.Alignment;
import org.tanfit.recovery.residual.Series;
import org.tanfit.statistics.Quantiles;

/**
 * What residuals look like along their series. A wrong model leaves a smooth curve under independent noise, often in one
 * part of the band. Correlated noise is rough, is alike all along, and forgets. Where both would do, the model is doubted.
 */
enum Pattern {
    /** Neighbours are not clearly alike. */
    NONE,
    /** They are alike as correlated noise is, and as no smooth curve is. */
    CORRELATED,
    /** They are alike, and it could be either. */
    UNCLEAR,
    /** They follow a smooth curve. */
    TREND;

    /** An autoregression must lead a smooth curve by this much deviance. In trials, 1 wrong model in 100 got so far. */
    private static final double ROUGH_LEAD = 2;

    /** A smooth curve that leads by this much is certain: the odds are 20 to 1. */
    private static final double SMOOTH_LEAD = 6;

    /** Noise is alike all along if its fourth moment is within this factor of a Gaussian's. */
    private static final double EVEN_KURTOSIS = 1.5;

    /** What an autoregression leaves is not white if chance would correlate it so much this rarely. */
    private static final double NOT_WHITE = 1e-3;

    /** The lags of that test. */
    private static final int WHITENESS_LAGS = 10;

    /** Noise must forget within this share of a series. A model's misfit has fewer bends than that leaves room for. */
    private static final double SHORT_MEMORY = 0.04;

    /** A correlation below this is forgotten. */
    private static final double FORGOTTEN = 0.15;

    /** It bounds the work on a long series. */
    private static final int LONGEST_MEMORY = 100;

    /** Later correlations may have this many times the mean square that Bartlett's formula gives for chance. */
    private static final double ECHO = 3;

    /** A smooth curve's correlation lengths, as shares of the series. A misfit has from two to some ten bends. */
    private static final double[] BENDS = {0.25, 0.12, 0.06, 0.03};

    /** In samples. A shorter correlation length would make a curve as rough as noise. */
    private static final double SHORTEST_BEND = 1.5;

    /** A smooth curve's variance over that of the noise is tried from the first to the second, by this factor. */
    private static final double WEAKEST_TREND = 0.25;

    private static final double STRONGEST_TREND = 1e5;
    private static final double TREND_STEP = 3;

    /** An estimated correlation is kept this near to zero, so that the process is stationary. */
    private static final double HIGHEST_CORRELATION = 0.99;

    /** Fewer samples have no shape. */
    private static final int SHORTEST = 3;

    /** Whether the model is to be doubted. */
    boolean isPoor() {
        return this == UNCLEAR || this == TREND;
    }

    /** The pattern of these series together. */
    static Pattern of(List<Series> all) {
        if (!Alignment.of(all).isClear()) {
            return NONE;
        }
        List<Series> series = all.stream()
                .filter(one -> one.length() >= SHORTEST && one.meanSquare() > 0)
                .map(Series::standardised)
                .toList();
        if (series.isEmpty()) {
            return UNCLEAR;
        }
        double rho = Math.min(
                HIGHEST_CORRELATION,
                sum(series, one -> one.lagProduct(1))
                        / sum(
                                series,
                                one -> one.lagProduct(0)
                                        - (one.dot(0, 0) + one.dot(one.length() - 1, one.length() - 1)) / 2));
        List<Series> innovations = series.stream().map(one -> one.filtered(rho)).toList();
        double lead = smoothDeviance(series) - sum(series, one -> roughDeviance(one, rho));
        boolean even = isEven(series) && isEven(innovations);
        if (even && ((lead > ROUGH_LEAD && isWhite(innovations)) || forgetsSoon(series))) {
            return CORRELATED;
        }
        return lead < -SMOOTH_LEAD ? TREND : UNCLEAR;
    }

    private static double sum(List<Series> series, ToDoubleFunction<Series> term) {
        return series.stream().mapToDouble(term).sum();
    }

    /** Minus twice the log-likelihood of a stationary autoregression of the first order, less a constant. */
    private static double roughDeviance(Series series, double rho) {
        int count = series.values().length;
        double squares = series.filtered(rho).lagProduct(0) + (1 - rho * rho) * series.dot(0, 0);
        return count * Math.log(squares / count) - series.width() * Math.log(1 - rho * rho);
    }

    /** The same for the smooth curve under white noise that suits all the series best. */
    private static double smoothDeviance(List<Series> series) {
        double least = Double.POSITIVE_INFINITY;
        for (double bend : BENDS) {
            for (double ratio = WEAKEST_TREND; ratio < STRONGEST_TREND; ratio *= TREND_STEP) {
                double strength = ratio;
                least = Math.min(
                        least,
                        sum(
                                series,
                                one -> smoothDeviance(one, Math.max(SHORTEST_BEND, bend * one.length()), strength)));
            }
        }
        return least;
    }

    /**
     * By Kalman's filter (Harvey 1989). The curve is noise that has passed two equal lags, {@code u' = a u + e} and
     * {@code x' = a x + u'}, and the noise on top of it has unit variance.
     */
    private static double smoothDeviance(Series series, double length, double strength) {
        int width = series.width();
        double a = Math.exp(-1 / length);
        double[] x = new double[width];
        double[] u = new double[width];
        double xx = strength;
        double xu = xx * (1 - a * a) / (1 + a * a);
        double uu = xu * (1 - a * a);
        double drive = uu * (1 - a * a);
        double squares = 0;
        double logarithms = 0;
        for (int t = 0; t < series.length(); t++) {
            double variance = xx + 1;
            for (int k = 0; k < width; k++) {
                double error = series.values()[width * t + k] - x[k];
                squares += error * error / variance;
                u[k] = a * (u[k] + xu / variance * error);
                x[k] = a * (x[k] + xx / variance * error) + u[k];
            }
            logarithms += width * Math.log(variance);
            uu = a * a * (uu - xu * xu / variance) + drive;
            xx = a * a * (xx + 2 * xu) / variance + uu;
            xu = a * a * xu / variance + uu;
        }
        int count = series.values().length;
        return count * Math.log(squares / count) + logarithms;
    }

    private static boolean isEven(List<Series> series) {
        double kurtosis = sum(
                        series,
                        one -> IntStream.range(0, one.length())
                                .mapToDouble(i -> Math.pow(one.dot(i, i) / one.meanSquare(), 2)
                                        / (one.width() * (one.width() + 2)))
                                .sum())
                / sum(series, Series::length);
        return kurtosis < EVEN_KURTOSIS;
    }

    private static double correlation(List<Series> series, int lag) {
        return sum(series, one -> one.lagProduct(lag)) / sum(series, one -> one.lagProduct(0));
    }

    /** The portmanteau test of Box and Pierce (1970). */
    private static boolean isWhite(List<Series> innovations) {
        double statistic = sum(innovations, one -> one.values().length)
                * IntStream.rangeClosed(1, WHITENESS_LAGS)
                        .mapToDouble(lag -> Math.pow(correlation(innovations, lag), 2))
                        .sum();
        return Quantiles.tail(WHITENESS_LAGS - 1, Double.POSITIVE_INFINITY, statistic) > NOT_WHITE;
    }

    /** As an instrument's smoothing leaves it. The correlation of a ripple dies too, but comes back. */
    private static boolean forgetsSoon(List<Series> series) {
        double longest = Math.min(LONGEST_MEMORY, SHORT_MEMORY * sum(series, Series::length) / series.size());
        double spread = 1;
        for (int lag = 1; lag <= longest; lag++) {
            double correlation = correlation(series, lag);
            if (correlation < FORGOTTEN) {
                double later = IntStream.range(lag, 4 * lag + WHITENESS_LAGS)
                        .mapToDouble(k -> Math.pow(correlation(series, k), 2))
                        .average()
                        .orElseThrow();
                return later < ECHO * spread / sum(series, one -> one.values().length);
            }
            spread += 2 * correlation * correlation;
        }
        return false;
    }
}
