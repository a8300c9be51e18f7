package org.tanfit.recovery.residual;

import java.util.Arrays;
import org.tanfit.linalg.shared.Columns;

/**
 * The residuals of one curve or output over their standard deviations, in the order of frequency or time.
 *
 * @param width the numbers in a sample: 2 if it is complex, 1 if it is real
 * @param values the numbers of one sample after another
 */
@SuppressWarnings("ArrayRecordComponent") // Made for one caller, and never changed.
public record Series(int width, double[] values) {
    /** The number of samples. */
    public int length() {
        return values.length / width;
    }

    /** The inner product of two samples. */
    public double dot(int a, int b) {
        double sum = 0;
        for (int k = 0; k < width; k++) {
            sum += values[width * a + k] * values[width * b + k];
        }
        return sum;
    }

    /** The sum of the inner products of samples that are so far apart. */
    public double lagProduct(int lag) {
        double sum = 0;
        for (int i = lag * width; i < values.length; i++) {
            sum += values[i] * values[i - lag * width];
        }
        return sum;
    }

    /** This series over its root mean square. */
    public Series standardised() {
        double[] scaled = values.clone();
        Columns.divide(scaled, Math.sqrt(meanSquare()));
        return new Series(width, scaled);
    }

    /** Each sample but the first, less rho times the one before. */
    public Series filtered(double rho) {
        double[] rest = new double[values.length - width];
        Arrays.setAll(rest, i -> values[i + width] - rho * values[i]);
        return new Series(width, rest);
    }

    /** The mean square of the numbers. */
    public double meanSquare() {
        return Columns.dot(values, values, values.length) / Math.max(1, values.length);
    }
}
