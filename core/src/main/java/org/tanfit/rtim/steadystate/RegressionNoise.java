package org.tanfit.rtim.steadystate;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.tanfit.linalg.Matrix;
import org.tanfit.linalg.shared.Columns;

/**
 * The noise of a regression's channels: their covariance, and where residuals are correlated in time, its level near
 * each block's frequency. That level is the mean periodogram of consecutive batches of the residuals (Bartlett, 1948).
 */
final class RegressionNoise {
    /** More batches give a steadier level, but over a wider band. These give a variance to 18 %. */
    private static final int MOST_BATCHES = 32;

    /** The fewest samples in a batch; a shorter one hardly tells frequencies apart. */
    private static final int LEAST_BATCH_LENGTH = 16;

    /** The least share of a band's noise that the fit is taken to leave, so that the correction is tenfold at most. */
    private static final double LEAST_KEPT_SHARE = 0.1;

    /** The lowest level, as a share of that of white noise, so that no tone gets an unbounded weight. */
    private static final double LEAST_LEVEL = 1e-6;

    /** Beyond this angle the leakage is below 1e-4, and its sine is not worth computing. */
    private static final double FARTHEST_LEAKAGE = 100;

    private final double[][] covariance;
    private final double[][] deviationFactors;

    RegressionNoise(SampledSignals record, Regression fit) {
        double[][] residuals = fit.residuals;
        int n = fit.regressors.rows();
        int freedom = n - fit.regressors.columns();
        double scale = NoiseStatistics.studentFactor(freedom) / freedom;
        covariance = Matrix.of(
                        residuals.length,
                        residuals.length,
                        (c, d) -> scale * Columns.dot(residuals[c], residuals[d], n))
                .toArray();
        deviationFactors = Matrix.of(fit.regressors.blocks.size(), residuals.length, (b, c) -> 1)
                .toArray();
        int[] coloured = IntStream.range(0, residuals.length)
                .filter(c -> ResidualChecks.isAutocorrelated(residuals[c], 0))
                .toArray();
        int batches = Math.min(MOST_BATCHES, n / LEAST_BATCH_LENGTH);
        if (coloured.length > 0 && batches >= NoiseStatistics.LEAST_NOISE_FREEDOM) {
            averagePeriodograms(fit, coloured, batches, record.t()[n - 1] - record.t()[0]);
        }
    }

    private void averagePeriodograms(Regression fit, int[] channels, int batches, double seconds) {
        RegressorMatrix regressors = fit.regressors;
        double[][] residuals =
                Arrays.stream(channels).mapToObj(c -> fit.residuals[c]).toArray(double[][]::new);
        double[][] power = new double[regressors.blocks.size()][channels.length];
        long n = regressors.rows();
        for (int batch = 0; batch < batches; batch++) {
            double[][] sums =
                    regressors.project(residuals, (int) (n * batch / batches), (int) (n * (batch + 1) / batches));
            for (int c = 0; c < channels.length; c++) {
                for (int j = 0; j < regressors.columns(); j++) {
                    power[regressors.blockOf(j)][c] +=
                            sums[c][j] * sums[c][j] / fit.group(j).sumOfSquares(j);
                }
            }
        }
        double studentFactor = NoiseStatistics.studentFactor(2.0 * (batches - 1));
        double[] hertz =
                regressors.blocks.stream().mapToDouble(GeneratorSignals::hertz).toArray();
        for (int b = 0; b < hertz.length; b++) {
            // A batch sees a band of frequencies, and the fit has emptied the residual at each tone within it.
            double own = hertz[b];
            double emptied = Arrays.stream(hertz)
                    .map(f -> leakage((f - own) * seconds / batches))
                    .sum();
            double kept = Math.max(LEAST_KEPT_SHARE, 1 - emptied / batches)
                    * regressors.blocks.get(b).size();
            for (int c = 0; c < channels.length; c++) {
                double level = studentFactor * power[b][c] / kept / covariance[channels[c]][channels[c]];
                deviationFactors[b][channels[c]] = Math.sqrt(Math.max(LEAST_LEVEL, level));
            }
        }
    }

    /**
     * The power that a batch takes in from a tone this many cycles a batch away: the squared sinc of a rectangular
     * window.
     */
    private static double leakage(double cycles) {
        double angle = Math.PI * Math.abs(cycles);
        return angle == 0 ? 1 : angle > FARTHEST_LEAKAGE ? 0 : Math.pow(Math.sin(angle) / angle, 2);
    }

    /** The covariance of two channels' samples. */
    double covariance(int first, int second) {
        return covariance[first][second];
    }

    /** The factor on a channel's standard deviation near a block's frequency; 1 for white noise. */
    double deviationFactor(int block, int channel) {
        return deviationFactors[block][channel];
    }
}
