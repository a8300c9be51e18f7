package org.tanfit.analysis.noise;

import java.util.Arrays;
import java.util.List;
import org.tanfit.linalg.shared.Columns;
import org.tanfit.recovery.residual.ColumnSpace;

/**
 * A linear regression whose noise is an autoregression of unknown order. Least squares on the whitened series
 * alternates with an estimate of the noise, as in Cochrane and Orcutt (1949).
 *
 * @param deviance minus twice the exact Gaussian log-likelihood, less a constant, plus a price for the order
 * @param rank the number of independent columns
 * @param order that of the noise
 * @param rest the series less its fitted part
 * @param innovations the same, whitened
 */
@SuppressWarnings("ArrayRecordComponent") // Never changed, and never compared.
record SerialRegression(double deviance, int rank, int order, double[] rest, double[] innovations) {
    /** A shorter series is taken as independent, as the errors of a fit take it. */
    static final int SHORTEST_CORRELATED = 30;

    /** Enough for slow noise beneath white noise, or for the smoothing of an instrument. */
    private static final int HIGHEST_ORDER = 12;

    private static final int SAMPLES_PER_ORDER = 12;

    /** What a coefficient must gain: the price of Hannan and Quinn (1979) at a few hundred samples. */
    private static final double PRICE = 3.5;

    /** The rounds end when one gains less deviance than this, which takes two or three. */
    private static final double SETTLED = 0.3;

    private static final int MOST_ROUNDS = 6;

    /** The regression of a series on some columns, which it leaves as they are. */
    static SerialRegression of(double[] series, List<double[]> columns) {
        SerialRegression best = under(Predictors.NONE, series, columns);
        for (int round = 0; round < MOST_ROUNDS && series.length >= SHORTEST_CORRELATED; round++) {
            Predictors noise = Predictors.of(best.rest);
            if (noise.order() == 0) {
                break;
            }
            SerialRegression next = under(noise, series, columns);
            double gain = best.deviance - next.deviance;
            best = gain > 0 ? next : best;
            if (!(gain > SETTLED)) {
                break;
            }
        }
        return best;
    }

    /** The coefficients of the columns and of the noise. */
    int unknowns() {
        return rank + order;
    }

    private static SerialRegression under(Predictors noise, double[] series, List<double[]> columns) {
        ColumnSpace space =
                new ColumnSpace(columns.stream().map(noise::whitened).toArray(double[][]::new));
        double[] innovations = space.remainder(noise.whitened(series));
        int n = series.length;
        return new SerialRegression(
                n * Math.log(Columns.dot(innovations, innovations, n)) + noise.logDeterminant() + PRICE * noise.order(),
                space.basis().length,
                noise.order(),
                noise.coloured(innovations),
                innovations);
    }

    /** The best linear predictor of each order up to the process's own, and the variance that it leaves. */
    @SuppressWarnings("ArrayRecordComponent") // Private, and never changed.
    private record Predictors(double[][] coefficients, double[] variances) {
        static final Predictors NONE = new Predictors(new double[1][0], new double[] {1});

        /** By Burg's method, which unlike that of Yule and Walker is accurate for a root near the unit circle. */
        static Predictors of(double[] series) {
            int n = series.length;
            int highest = Math.min(HIGHEST_ORDER, n / SAMPLES_PER_ORDER);
            double[][] coefficients = new double[highest + 1][0];
            double[] variances = new double[highest + 1];
            variances[0] = 1;
            double[] forward = series.clone();
            double[] backward = series.clone();
            int order = 0;
            for (int m = 1; m <= highest; m++) {
                double partial = reflect(forward, backward, m);
                double[] before = coefficients[m - 1];
                coefficients[m] = new double[m];
                Arrays.setAll(
                        coefficients[m],
                        j -> j == before.length ? partial : before[j] - partial * before[before.length - 1 - j]);
                variances[m] = variances[m - 1] * (1 - partial * partial);
                if (!(variances[m] > 0)) {
                    break;
                }
                order = n * Math.log(variances[order] / variances[m]) > PRICE * (m - order) ? m : order;
            }
            return new Predictors(Arrays.copyOf(coefficients, order + 1), Arrays.copyOf(variances, order + 1));
        }

        /** Takes the errors of prediction to order m, and gives the partial correlation at that lag. */
        private static double reflect(double[] forward, double[] backward, int m) {
            double product = 0;
            double squares = 0;
            for (int t = m; t < forward.length; t++) {
                product += forward[t] * backward[t - m];
                squares += forward[t] * forward[t] + backward[t - m] * backward[t - m];
            }
            double partial = 2 * product / squares;
            for (int t = m; t < forward.length; t++) {
                double ahead = forward[t];
                forward[t] -= partial * backward[t - m];
                backward[t - m] -= partial * ahead;
            }
            return partial;
        }

        int order() {
            return variances.length - 1;
        }

        double logDeterminant() {
            return Arrays.stream(variances)
                    .map(variance -> Math.log(variance / variances[order()]))
                    .sum();
        }

        /** The first samples have fewer before them, and so a larger error. */
        private double scale(int t) {
            return t < order() ? Math.sqrt(variances[t] / variances[order()]) : 1;
        }

        private double predicted(double[] x, int t) {
            double[] phi = coefficients[Math.min(t, order())];
            double sum = 0;
            for (int j = 0; j < phi.length; j++) {
                sum += phi[j] * x[t - 1 - j];
            }
            return sum;
        }

        double[] whitened(double[] x) {
            double[] white = x.clone();
            for (int t = 0; order() > 0 && t < x.length; t++) {
                white[t] = (x[t] - predicted(x, t)) / scale(t);
            }
            return white;
        }

        double[] coloured(double[] white) {
            double[] x = white.clone();
            for (int t = 0; order() > 0 && t < x.length; t++) {
                x[t] = predicted(x, t) + scale(t) * white[t];
            }
            return x;
        }
    }
}
