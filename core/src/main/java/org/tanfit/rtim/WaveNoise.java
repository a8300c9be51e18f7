package org.tanfit.rtim;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.tanfit.linalg.Matrix;

/**
 * The noise of a regression's channels: their covariance, and where residuals are correlated in time, its level near
 * each block's frequency. That level is the scatter of the block's amplitude over consecutive batches of the record.
 */
final class WaveNoise {
    private static final int BATCHES = 32;
    private static final int LEAST_BATCH = 16;
    private static final double LEAST_KEPT = 0.1;
    private static final double LEAST_LEVEL = 1e-6;

    private final double[][] covariance;
    private final double[][] colours;

    WaveNoise(TimeRecord record, Regression fit) {
        double[][] residuals = fit.residuals;
        int n = fit.design.rows();
        int freedom = n - fit.design.columns();
        double scale = Noise.caution(freedom) / freedom;
        covariance = Matrix.of(
                        residuals.length, residuals.length, (c, d) -> scale * Design.dot(residuals[c], residuals[d], n))
                .toArray();
        colours = Matrix.of(fit.design.blocks.size(), residuals.length, (b, c) -> 1)
                .toArray();
        int[] coloured = IntStream.range(0, residuals.length)
                .filter(c -> Noise.coloured(residuals[c], 0))
                .toArray();
        int batches = Math.min(BATCHES, n / LEAST_BATCH);
        if (coloured.length > 0 && batches >= Noise.LEAST_FREEDOM) {
            measureColours(fit, coloured, batches, record.t[n - 1] - record.t[0]);
        }
    }

    private void measureColours(Regression fit, int[] channels, int batches, double seconds) {
        Design design = fit.design;
        double[][] residuals =
                Arrays.stream(channels).mapToObj(c -> fit.residuals[c]).toArray(double[][]::new);
        double[][] power = new double[design.blocks.size()][channels.length];
        long n = design.rows();
        for (int batch = 0; batch < batches; batch++) {
            double[][] sums = design.project(residuals, (int) (n * batch / batches), (int) (n * (batch + 1) / batches));
            for (int c = 0; c < channels.length; c++) {
                for (int j = 0; j < design.columns(); j++) {
                    power[design.blockOf(j)][c] +=
                            sums[c][j] * sums[c][j] / fit.group(j).square(j);
                }
            }
        }
        double caution = Noise.caution(2.0 * (batches - 1));
        double[] hertz = design.blocks.stream().mapToDouble(Waves::hertz).toArray();
        for (int b = 0; b < hertz.length; b++) {
            // A batch sees a band of frequencies, and the fit has emptied the residual at each tone within it.
            double own = hertz[b];
            double emptied = Arrays.stream(hertz)
                    .map(f -> leak((f - own) * seconds / batches))
                    .sum();
            double kept = Math.max(LEAST_KEPT, 1 - emptied / batches)
                    * design.blocks.get(b).size();
            for (int c = 0; c < channels.length; c++) {
                double level = caution * power[b][c] / kept / covariance[channels[c]][channels[c]];
                colours[b][channels[c]] = Math.sqrt(Math.max(LEAST_LEVEL, level));
            }
        }
    }

    /** The power that a batch takes in from a tone this many cycles a batch away. */
    private static double leak(double cycles) {
        double angle = Math.PI * Math.abs(cycles);
        return angle == 0 ? 1 : angle > 100 ? 0 : Math.pow(Math.sin(angle) / angle, 2);
    }

    /** The covariance of two channels' samples. */
    double covariance(int first, int second) {
        return covariance[first][second];
    }

    /** The factor on a channel's standard deviation near a block's frequency; 1 for white noise. */
    double colour(int block, int channel) {
        return colours[block][channel];
    }
}
