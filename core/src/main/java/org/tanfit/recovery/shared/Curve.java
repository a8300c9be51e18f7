package org.tanfit.recovery.shared;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.tanfit.lft.Probe;
import org.tanfit.linalg.Complex;
import org.tanfit.linalg.LinearAlgebra;
import org.tanfit.linalg.Matrix;
import org.tanfit.linalg.SparseMatrix;
import org.tanfit.recovery.Problem;
import org.tanfit.rtim.FrequencyResponse;
import org.tanfit.rtim.Readout;

/**
 * Measured values of one entry of H, sorted by frequency, where the data determine them: the rows of a frequency
 * response, and the points of an RTIM or of samples whose directions span the inputs.
 *
 * @param set the number of the data set
 * @param samples its values
 */
public record Curve(int set, List<Sample> samples) {
    private static final int LARGEST_BLOCK = 64;
    private static final double RANK_TOLERANCE = 1e-10;

    /**
     * One measured value.
     *
     * @param probe where it is
     * @param value its value
     * @param deviation the size of its noise, as the problem's weights assume it
     * @param row its row in a frequency response; -1 in other data
     */
    public record Sample(Probe probe, Complex value, double deviation, int row) {
        /** One that is no row of a frequency response. */
        public Sample(Probe probe, Complex value, double deviation) {
            this(probe, value, deviation, -1);
        }
    }

    /** The curves of all data sets. */
    public static List<Curve> of(Problem problem) {
        List<Curve> curves = new ArrayList<>();
        for (int set = 0; set < problem.data().size(); set++) {
            Map<Long, List<Sample>> channels = new LinkedHashMap<>();
            for (Sample sample : samples(problem, set)) {
                if (sample.probe.order() == 0) {
                    channels.computeIfAbsent(
                                    (long) sample.probe.output()
                                                    * problem.model().inputs()
                                            + sample.probe.input(),
                                    key -> new ArrayList<>())
                            .add(sample);
                }
            }
            for (List<Sample> channel : channels.values()) {
                channel.sort(
                        Comparator.comparingDouble(sample -> sample.probe.s().im()));
                curves.add(new Curve(set, List.copyOf(channel)));
            }
        }
        return curves;
    }

    /** Where the samples are. */
    public List<Probe> probes() {
        return samples.stream().map(Sample::probe).toList();
    }

    private static List<Sample> samples(Problem problem, int set) {
        Readout readout = problem.simulator(set).readout();
        double[] values = problem.data().get(set).values();
        double[] deviations = problem.deviations(set);
        List<Probe> probes = readout.probes();
        if (problem.data().get(set).experiment() instanceof FrequencyResponse) {
            return IntStream.range(0, probes.size())
                    .mapToObj(k -> new Sample(
                            probes.get(k), new Complex(values[2 * k], values[2 * k + 1]), deviations[2 * k], k))
                    .toList();
        }
        SparseMatrix map = readout.map();
        int n = map.rows();
        var links = SparseMatrix.builder(n + probes.size(), n + probes.size());
        for (int k = 0; k < map.count(); k++) {
            links.add(map.row(k), n + map.column(k) / 2, Double.isFinite(deviations[map.row(k)]) ? 1 : 0);
        }
        List<Sample> samples = new ArrayList<>();
        for (int[] block : links.build().diagonalBlocks()) {
            int[] rows = Arrays.stream(block).filter(i -> i < n).toArray();
            int[] columns = Arrays.stream(block)
                    .filter(i -> i >= n)
                    .flatMap(i -> IntStream.of(2 * (i - n), 2 * (i - n) + 1))
                    .toArray();
            if (columns.length > 0 && columns.length <= Math.min(rows.length, LARGEST_BLOCK)) {
                Matrix part = map.select(rows, columns).toDense();
                Matrix white = Matrix.of(rows.length, columns.length, (i, j) -> part.get(i, j) / deviations[rows[i]]);
                Matrix given = Matrix.of(rows.length, 1, (i, j) -> values[rows[i]] / deviations[rows[i]]);
                solve(white, given, k -> probes.get(columns[k] / 2), problem.algebra(), samples);
            }
        }
        return samples;
    }

    private static void solve(
            Matrix map, Matrix given, IntFunction<Probe> probeOf, LinearAlgebra algebra, List<Sample> samples) {
        if (algebra.svd(map).rank(RANK_TOLERANCE) == map.columns()) {
            Matrix inverse = algebra.pseudoInverse(map, RANK_TOLERANCE);
            Matrix x = algebra.multiply(inverse, given);
            for (int k = 0; k < map.columns(); k += 2) {
                samples.add(new Sample(
                        probeOf.apply(k),
                        new Complex(x.get(k, 0), x.get(k + 1, 0)),
                        inverse.block(k, 0, 2, map.rows()).norm() / Math.sqrt(2)));
            }
        }
    }
}
