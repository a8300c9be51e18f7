package org.tanfit.analysis.linearity;

import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.tanfit.linalg.Complex;
import org.tanfit.recovery.residual.Curve.Sample;
import org.tanfit.recovery.residual.Series;

/**
 * How a fit misses one curve.
 *
 * @param residuals the whitened residuals, by rising frequency
 * @param unknowns the real numbers that were fitted
 */
record Misses(Series residuals, int unknowns) {
    /** Those of a function of the samples' numbers. */
    static Misses of(List<Sample> samples, IntFunction<Complex> fitted, int unknowns) {
        double[] values = new double[2 * samples.size()];
        for (int k = 0; k < samples.size(); k++) {
            Sample sample = samples.get(k);
            Complex error = fitted.apply(k).minus(sample.value());
            values[2 * k] = error.re() / sample.deviation();
            values[2 * k + 1] = error.im() / sample.deviation();
        }
        return new Misses(new Series(2, values), unknowns);
    }

    /** The variance of a residual, allowing for the unknowns. */
    double variance() {
        int count = residuals.values().length;
        return residuals.meanSquare() * count / Math.max(1, count - unknowns);
    }

    /** Schwarz's criterion, with no credit for a mean square below {@code floor}. */
    double bic(double floor) {
        int count = residuals.values().length;
        return count * Math.log(Math.max(floor, residuals.meanSquare())) + unknowns * Math.log(count);
    }

    /** The mean cosine between neighbours, which is 0 for noise and 1 for a smooth error. */
    double smoothness() {
        return IntStream.range(1, residuals.length())
                .mapToDouble(k -> residuals.dot(k, k - 1) / Math.sqrt(square(k) * square(k - 1)))
                .filter(Double::isFinite)
                .average()
                .orElse(0);
    }

    /** The squared size of one sample's residual. */
    double square(int sample) {
        return residuals.dot(sample, sample);
    }
}
