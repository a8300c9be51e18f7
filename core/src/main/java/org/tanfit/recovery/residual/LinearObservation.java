package org.tanfit.recovery.residual;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.tanfit.input.InputException;
import org.tanfit.lft.Evaluator;
import org.tanfit.lft.Model;
import org.tanfit.lft.Probe;
import org.tanfit.linalg.Complex;
import org.tanfit.linalg.LinearAlgebra;
import org.tanfit.linalg.Matrix;
import org.tanfit.linalg.SparseMatrix;
import org.tanfit.recovery.residual.Curve.Sample;
import org.tanfit.rtim.Data;
import org.tanfit.rtim.FrequencyResponse;
import org.tanfit.rtim.Readout;
import org.tanfit.rtim.Simulator;

/** Data that are a linear map of values and derivatives of H: a frequency response, tangential samples or an RTIM. */
public final class LinearObservation implements Observation {
    /** Solving for more coupled values of H than this would cost more than the curves gain. */
    private static final int LARGEST_SYSTEM = 64;

    /** Directions that are parallel to within this share would give values of H with only a few right digits. */
    private static final double PARALLEL = 1e-10;

    private final Model model;
    private final Data data;
    private final LinearAlgebra algebra;
    private final Simulator simulator;
    private final Readout readout;

    /** Whether each pair of numbers is one probe. */
    private final boolean tabular;

    /** Made on first use, as a study never asks for them. Threads that race make equal values. */
    private volatile @Nullable List<Track> tracks;

    /**
     * Prepares the model for these data.
     *
     * @throws InputException if they do not suit it
     */
    public LinearObservation(Model model, Data data, LinearAlgebra algebra) {
        this.model = model;
        this.data = data;
        this.algebra = algebra;
        tabular = data.experiment() instanceof FrequencyResponse;
        simulator = Simulator.of(model, data.experiment(), algebra);
        readout = simulator.readout();
        int given = data.values().length;
        if (given != readout.size()) {
            throw new InputException("there are " + given + " measured numbers, but the model gives " + readout.size()
                    + " in this experiment; match the data to its " + model.outputs() + " outputs and "
                    + model.inputs() + " inputs");
        }
    }

    @Override
    public Data data() {
        return data;
    }

    @Override
    public Evaluator predictor() {
        return simulator.evaluator();
    }

    @Override
    public int[] informative() {
        return model.isReal()
                ? readout.informative()
                : IntStream.range(0, readout.size()).toArray();
    }

    @Override
    public int sample(int number) {
        return readout.sample(number);
    }

    @Override
    public List<Probe> probes() {
        return readout.probes();
    }

    @Override
    public Simulator simulator() {
        return simulator;
    }

    @Override
    public List<Curve> curves(int set, double[] deviations) {
        Map<Long, List<Sample>> channels = new LinkedHashMap<>();
        for (Sample sample : tabular ? rows(deviations) : solvedSamples(deviations)) {
            Probe probe = sample.probe();
            if (probe.order() == 0) {
                channels.computeIfAbsent(
                                (long) probe.output() * model.inputs() + probe.input(), key -> new ArrayList<>())
                        .add(sample);
            }
        }
        List<Curve> curves = new ArrayList<>();
        for (List<Sample> channel : channels.values()) {
            channel.sort(Comparator.comparingDouble(sample -> sample.probe().s().im()));
            curves.add(new Curve(set, List.copyOf(channel)));
        }
        return curves;
    }

    @Override
    public List<Series> series(double[] theta, double[] deviations) {
        List<Curve> curves = curves(0, deviations);
        if (curves.isEmpty()) {
            return List.of();
        }
        // Preparing a large model is most of a fit, so a table's rows come from the simulator that is ready.
        Evaluator response = tabular
                ? predictor()
                : model.prepare(
                                curves.stream()
                                        .flatMap(curve -> curve.probes().stream())
                                        .toList(),
                                algebra)
                        .get();
        double[] fitted = new double[response.size()];
        response.evaluate(theta, fitted, null);
        List<Series> series = new ArrayList<>();
        int next = 0;
        for (Curve curve : curves) {
            double[] values = new double[2 * curve.samples().size()];
            for (int i = 0; i < curve.samples().size(); i++) {
                Sample sample = curve.samples().get(i);
                int k = 2 * (tabular ? sample.row() : next++);
                values[2 * i] = (fitted[k] - sample.value().re()) / sample.deviation();
                values[2 * i + 1] = (fitted[k + 1] - sample.value().im()) / sample.deviation();
            }
            series.add(new Series(2, values));
        }
        return series;
    }

    @Override
    public List<Track> tracks() {
        List<Track> known = tracks;
        if (known == null) {
            known = tabular
                    ? Channel.tracks(informative(), this::sample, number -> probes().get(number / 2))
                    : mixedTracks();
            tracks = known;
        }
        return known;
    }

    /** A number that mixes several entries of H belongs to their common output, or else to their input. */
    private List<Track> mixedTracks() {
        SparseMatrix map = readout.map();
        Channel[] channels = new Channel[map.rows()];
        double[] frequencies = new double[map.rows()];
        for (int k = 0; k < map.count(); k++) {
            Probe probe = probes().get(map.column(k) / 2);
            int number = map.row(k);
            channels[number] = channels[number] == null ? Channel.of(probe) : channels[number].with(probe);
            frequencies[number] = probe.s().im();
        }
        return Track.of(informative(), this::sample, number -> channels[number], number -> frequencies[number], false);
    }

    private List<Sample> rows(double[] deviations) {
        double[] values = data.values();
        return IntStream.range(0, probes().size())
                .filter(k -> Double.isFinite(deviations[2 * k]))
                .mapToObj(k -> new Sample(
                        probes().get(k), new Complex(values[2 * k], values[2 * k + 1]), deviations[2 * k], k))
                .toList();
    }

    /** Inverts the readout's map, one connected group of numbers and probes at a time. */
    private List<Sample> solvedSamples(double[] deviations) {
        double[] values = data.values();
        SparseMatrix map = readout.map();
        int n = map.rows();
        var links = SparseMatrix.builder(n + probes().size(), n + probes().size());
        for (int k = 0; k < map.count(); k++) {
            links.add(map.row(k), n + map.column(k) / 2, Double.isFinite(deviations[map.row(k)]) ? 1 : 0);
        }
        List<Sample> samples = new ArrayList<>();
        for (int[] group : links.build().diagonalBlocks()) {
            int[] rows = Arrays.stream(group).filter(i -> i < n).toArray();
            int[] columns = Arrays.stream(group)
                    .filter(i -> i >= n)
                    .flatMap(i -> IntStream.of(2 * (i - n), 2 * (i - n) + 1))
                    .toArray();
            if (columns.length > 0 && columns.length <= Math.min(rows.length, LARGEST_SYSTEM)) {
                Matrix part = map.select(rows, columns).toDense();
                Matrix white = Matrix.of(rows.length, columns.length, (i, j) -> part.get(i, j) / deviations[rows[i]]);
                Matrix given = Matrix.of(rows.length, 1, (i, j) -> values[rows[i]] / deviations[rows[i]]);
                solve(white, given, columns, samples);
            }
        }
        return samples;
    }

    private void solve(Matrix map, Matrix given, int[] columns, List<Sample> samples) {
        if (algebra.svd(map).rank(PARALLEL) == map.columns()) {
            Matrix inverse = algebra.pseudoInverse(map, PARALLEL);
            Matrix x = algebra.multiply(inverse, given);
            for (int k = 0; k < map.columns(); k += 2) {
                samples.add(new Sample(
                        probes().get(columns[k] / 2),
                        new Complex(x.get(k, 0), x.get(k + 1, 0)),
                        inverse.block(k, 0, 2, map.rows()).norm() / Math.sqrt(2)));
            }
        }
    }
}
