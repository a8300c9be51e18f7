package org.tanfit.analysis.design;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.tanfit.lft.Evaluator;
import org.tanfit.lft.Model;
import org.tanfit.lft.Probe;
import org.tanfit.linalg.Complex;
import org.tanfit.linalg.LinearAlgebra;
import org.tanfit.recovery.Run;
import org.tanfit.rtim.NoiseModel;

/**
 * The response of a model and its sensitivities at one frequency. The data along any direction d follow: the two
 * columns of Gamma for order k are the real and the imaginary part of {@code H^(k)(s) d / k!}.
 *
 * @param position the frequency, as a position in the band
 * @param derivatives for each scenario, the derivatives by each relative parameter and then the values. Each holds the
 *     real and the imaginary part of {@code H^(k) / k!} by order, then output, then input.
 */
@SuppressWarnings("ArrayRecordComponent") // Internal, and never changed.
record FrequencySensitivity(int position, double[][][] derivatives) {
    /**
     * Noise in proportion to a number vanishes with it, and a search would seek out such zeros. So the noise is never
     * taken to be below that of this share of the largest size that any direction could give the number.
     */
    private static final double NOISE_FLOOR = 0.05;

    /** Within this factor of the floor, a number counts as on it: a search ends near the floor, not exactly there. */
    private static final double NEAR_FLOOR = 1.1;

    /** Evaluates many frequencies at once. */
    static List<FrequencySensitivity> of(
            int[] positions,
            Model model,
            Measurement measurement,
            DiscreteBand band,
            List<Scenario> scenarios,
            LinearAlgebra algebra,
            Run run) {
        if (positions.length == 0) {
            return List.of();
        }
        List<Probe> probes = new ArrayList<>();
        int channels = model.outputs() * model.inputs();
        for (int position : positions) {
            Complex s = new Complex(measurement.realPart(), band.omega(position));
            for (int k = 0; k < (measurement.order() + 1) * channels; k++) {
                probes.add(new Probe(s, k / channels, k % channels / model.inputs(), k % model.inputs()));
            }
        }
        Supplier<Evaluator> prepared = model.prepare(probes, algebra);
        List<double[][]> all = run.map(scenarios.size(), k -> evaluate(prepared.get(), probes, scenarios.get(k)));
        int width = 2 * probes.size() / positions.length;
        return IntStream.range(0, positions.length)
                .mapToObj(k -> new FrequencySensitivity(
                        positions[k],
                        all.stream()
                                .map(columns -> Arrays.stream(columns)
                                        .map(column -> Arrays.copyOfRange(column, k * width, (k + 1) * width))
                                        .toArray(double[][]::new))
                                .toArray(double[][][]::new)))
                .toList();
    }

    private static double[][] evaluate(Evaluator evaluator, List<Probe> probes, Scenario scenario) {
        int p = scenario.theta().length;
        double[][] columns = new double[p + 1][evaluator.size()];
        evaluator.evaluate(scenario.theta(), columns[p], Arrays.copyOf(columns, p));
        for (int n = 0; n < evaluator.size(); n++) {
            double factorial = 1;
            for (int k = probes.get(n / 2).order(); k > 1; k--) {
                factorial *= k;
            }
            for (int i = 0; i <= p; i++) {
                columns[i][n] *= (i < p ? scenario.scales()[i] : 1) / factorial;
            }
        }
        return columns;
    }

    /** The same for only these scenarios. */
    FrequencySensitivity keeping(int[] scenarios) {
        return new FrequencySensitivity(
                position, Arrays.stream(scenarios).mapToObj(k -> derivatives[k]).toArray(double[][][]::new));
    }

    /** The whitened Jacobian along a direction: measured numbers by parameters. On a pole a row is zero. */
    double[][] jacobian(int scenario, List<Complex> direction, NoiseModel noise) {
        double[][] columns = derivatives[scenario];
        int p = columns.length - 1;
        double[][] rows = new double[columns[p].length / direction.size()][p];
        for (int n = 0; n < rows.length; n++) {
            double deviation = noise == NoiseModel.ABSOLUTE
                    ? 1
                    : Math.max(
                            noiseScale(columns[p], n, direction, noise), noiseFloor(columns[p], n, direction.size()));
            boolean finite = true;
            for (int i = 0; i < p; i++) {
                rows[n][i] = measured(columns[i], n, direction) / deviation;
                finite &= Double.isFinite(rows[n][i]);
            }
            if (!finite) {
                Arrays.fill(rows[n], 0);
            }
        }
        return rows;
    }

    /** Whether, in the first scenario, the noise of a number is at its floor or close to it. */
    boolean isNearNoiseFloor(List<Complex> direction, NoiseModel noise) {
        double[] values = derivatives[0][derivatives[0].length - 1];
        return noise != NoiseModel.ABSOLUTE
                && IntStream.range(0, values.length / direction.size())
                        .anyMatch(n -> noiseScale(values, n, direction, noise)
                                < NEAR_FLOOR * noiseFloor(values, n, direction.size()));
    }

    /** The largest change of the response or a derivative towards another frequency, as a share of their size. */
    double relativeChange(FrequencySensitivity other) {
        double largest = 0;
        for (int i = 0; i < derivatives[0].length; i++) {
            double difference = 0;
            double sum = 0;
            for (int n = 0; n < derivatives[0][i].length; n++) {
                difference += Math.abs(derivatives[0][i][n] - other.derivatives[0][i][n]);
                sum += Math.abs(derivatives[0][i][n]) + Math.abs(other.derivatives[0][i][n]);
            }
            largest = Math.max(largest, sum == 0 ? 0 : 2 * difference / sum);
        }
        return Double.isNaN(largest) ? Double.POSITIVE_INFINITY : largest;
    }

    /** What the noise of measured number n is in proportion to: itself, or the magnitude of its complex sample. */
    private static double noiseScale(double[] values, int n, List<Complex> direction, NoiseModel noise) {
        double own = measured(values, n, direction);
        return noise == NoiseModel.ENTRYWISE ? Math.abs(own) : Math.hypot(own, measured(values, n ^ 1, direction));
    }

    /** The least noise scale of measured number n; see {@link #NOISE_FLOOR}. */
    private static double noiseFloor(double[] values, int n, int inputs) {
        double squares = 0;
        for (int k = n / 2 * 2 * inputs; k < (n / 2 + 1) * 2 * inputs; k++) {
            squares += values[k] * values[k];
        }
        return NOISE_FLOOR * Math.sqrt(2 * squares);
    }

    /** Measured number n: the real part of a sample if n is even, else its imaginary part. */
    private static double measured(double[] entries, int n, List<Complex> direction) {
        double sum = 0;
        int k = n / 2 * 2 * direction.size();
        for (Complex d : direction) {
            sum += n % 2 == 0
                    ? entries[k] * d.re() - entries[k + 1] * d.im()
                    : entries[k] * d.im() + entries[k + 1] * d.re();
            k += 2;
        }
        return sum;
    }
}
