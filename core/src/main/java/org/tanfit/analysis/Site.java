package org.tanfit.analysis;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.tanfit.analysis.ExperimentDesign.Reading;
import org.tanfit.lft.Evaluator;
import org.tanfit.lft.Model;
import org.tanfit.lft.Probe;
import org.tanfit.linalg.Complex;
import org.tanfit.linalg.LinearAlgebra;
import org.tanfit.recovery.Run;
import org.tanfit.rtim.NoiseModel;

/**
 * The response of a model at one frequency of a band, from which the data along any direction d follow: the two
 * columns of Gamma for order k are the real and the imaginary part of {@code H^(k)(s) d / k!}.
 *
 * @param place the frequency, on the band's lattice
 * @param slopes for each scenario, the derivatives by each relative parameter and then the values. Each holds the real
 *     and the imaginary part of {@code H^(k) / k!} by order, then output, then input.
 */
@SuppressWarnings("ArrayRecordComponent") // Internal, and never changed.
record Site(int place, double[][][] slopes) {
    /**
     * Noise in proportion to a number is none where it vanishes, and a search would seek out such places. So there the
     * noise stays at this share of what the number could be.
     */
    private static final double LEAST_SHARE = 0.05;

    /** Evaluates many frequencies at once. */
    static List<Site> of(
            int[] places,
            Model model,
            Reading reading,
            Lattice band,
            List<Scenario> scenarios,
            LinearAlgebra algebra,
            Run run) {
        if (places.length == 0) {
            return List.of();
        }
        List<Probe> probes = new ArrayList<>();
        int channels = model.outputs() * model.inputs();
        for (int place : places) {
            Complex s = new Complex(reading.realPart(), band.omega(place));
            for (int k = 0; k < (reading.order() + 1) * channels; k++) {
                probes.add(new Probe(s, k / channels, k % channels / model.inputs(), k % model.inputs()));
            }
        }
        Supplier<Evaluator> prepared = model.prepare(probes, algebra);
        List<double[][]> all = run.map(scenarios.size(), k -> evaluate(prepared.get(), probes, scenarios.get(k)));
        int width = 2 * probes.size() / places.length;
        return IntStream.range(0, places.length)
                .mapToObj(k -> new Site(
                        places[k],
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

    /** This site for some of its scenarios. */
    Site keeping(int[] scenarios) {
        return new Site(place, Arrays.stream(scenarios).mapToObj(k -> slopes[k]).toArray(double[][][]::new));
    }

    /** The whitened Jacobian along a direction: measured numbers by parameters. On a pole a row is zero. */
    double[][] jacobian(int scenario, List<Complex> direction, NoiseModel noise) {
        double[][] columns = slopes[scenario];
        int p = columns.length - 1;
        double[][] rows = new double[columns[p].length / direction.size()][p];
        for (int n = 0; n < rows.length; n++) {
            double deviation = noise == NoiseModel.ABSOLUTE
                    ? 1
                    : Math.max(size(columns[p], n, direction, noise), floor(columns[p], n, direction.size()));
            boolean finite = true;
            for (int i = 0; i < p; i++) {
                rows[n][i] = number(columns[i], n, direction) / deviation;
                finite &= Double.isFinite(rows[n][i]);
            }
            if (!finite) {
                Arrays.fill(rows[n], 0);
            }
        }
        return rows;
    }

    /** Whether, in the first scenario, the noise of a number is at its floor or close to it. */
    boolean cancels(List<Complex> direction, NoiseModel noise) {
        double[] values = slopes[0][slopes[0].length - 1];
        return noise != NoiseModel.ABSOLUTE
                && IntStream.range(0, values.length / direction.size())
                        .anyMatch(n -> size(values, n, direction, noise) < 1.1 * floor(values, n, direction.size()));
    }

    /** The largest change of the response or a derivative towards another site, as a share of their size. */
    double change(Site other) {
        double largest = 0;
        for (int i = 0; i < slopes[0].length; i++) {
            double difference = 0;
            double sum = 0;
            for (int n = 0; n < slopes[0][i].length; n++) {
                difference += Math.abs(slopes[0][i][n] - other.slopes[0][i][n]);
                sum += Math.abs(slopes[0][i][n]) + Math.abs(other.slopes[0][i][n]);
            }
            largest = Math.max(largest, sum == 0 ? 0 : 2 * difference / sum);
        }
        return Double.isNaN(largest) ? Double.POSITIVE_INFINITY : largest;
    }

    private static double size(double[] values, int n, List<Complex> direction, NoiseModel noise) {
        double own = number(values, n, direction);
        return noise == NoiseModel.ENTRYWISE ? Math.abs(own) : Math.hypot(own, number(values, n ^ 1, direction));
    }

    private static double floor(double[] values, int n, int inputs) {
        double squares = 0;
        for (int k = n / 2 * 2 * inputs; k < (n / 2 + 1) * 2 * inputs; k++) {
            squares += values[k] * values[k];
        }
        return LEAST_SHARE * Math.sqrt(2 * squares);
    }

    /** Measured number n: the real part of a sample if n is even, else its imaginary part. */
    private static double number(double[] entries, int n, List<Complex> direction) {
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
