package org.tanfit.rtim;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.tanfit.input.InputException;
import org.tanfit.lft.Probe;
import org.tanfit.linalg.Complex;
import org.tanfit.linalg.SparseMatrix;
import org.tanfit.linalg.shared.Factorial;
import org.tanfit.linalg.shared.SchurParlett;
import org.tanfit.rtim.TangentialSamples.Sample;

/**
 * An experiment as a real linear map from probes of H to the measured numbers. Every kind of experiment has this form,
 * or takes the magnitudes of the probes, so a model has only to give derivatives of H at points. Immutable.
 *
 * <p>It takes the model to be real, {@code H(conj s) = conj H(s)}: in tangential samples and in an RTIM, a point below
 * the real axis is read from its mirror image, and H is taken to be real on that axis.
 */
public final class Readout {
    private final List<Probe> probes;
    private final @Nullable SparseMatrix map;
    private final int[] samples;

    private final boolean phase;

    private Readout(List<Probe> probes, @Nullable SparseMatrix map, int[] samples, boolean phase) {
        this.phase = phase;
        this.probes = probes;
        this.map = map;
        this.samples = samples;
    }

    /**
     * The readout of an experiment on a model of this size.
     *
     * @throws InputException if the experiment does not fit that size
     */
    public static Readout of(Experiment experiment, int outputs, int inputs) {
        if (experiment instanceof FrequencyResponse response) {
            for (Probe row : response.rows()) {
                if (row.output() >= outputs || row.input() >= inputs) {
                    throw new InputException("a row is for output " + (row.output() + 1) + " and input "
                            + (row.input() + 1) + ", but the model has " + outputs + " and " + inputs
                            + "; remove such rows, or extend the model");
                }
            }
            int rows = response.rows().size();
            return new Readout(
                    response.rows(),
                    null,
                    response.hasPhase()
                            ? samplesOfPairs(2 * rows)
                            : IntStream.range(0, rows).toArray(),
                    response.hasPhase());
        }
        return experiment instanceof Rtim rtim
                ? of(rtim, outputs, inputs)
                : of(((TangentialSamples) experiment).samples(), outputs, inputs);
    }

    private static Readout of(List<Sample> samples, int outputs, int inputs) {
        MapBuilder terms = new MapBuilder();
        int row = 0;
        for (Sample sample : samples) {
            int length = sample.left() ? outputs : inputs;
            if (sample.direction().size() != length) {
                throw new InputException("a direction has " + sample.direction().size() + " entries; give it " + length
                        + ", one for each " + (sample.left() ? "output" : "input") + " of the model");
            }
            for (int i = 0; i < sample.entries(outputs, inputs); i++, row += 2) {
                for (int j = 0; j < length; j++) {
                    Probe probe = new Probe(sample.s(), sample.order(), sample.left() ? j : i, sample.left() ? i : j);
                    terms.add(row, sample.direction().get(j), probe);
                    // Im(z) = Re(-i z).
                    terms.add(row + 1, sample.direction().get(j).times(new Complex(0, -1)), probe);
                }
            }
        }
        return terms.readout(samplesOfPairs(row));
    }

    private static Readout of(Rtim rtim, int outputs, int inputs) {
        if (rtim.pi().rows() != inputs) {
            throw new InputException(
                    "'pi' has " + rtim.pi().rows() + " rows; give it " + inputs + ", one for each input of the model");
        }
        MapBuilder terms = new MapBuilder();
        for (int[] block : rtim.xi().diagonalBlocks()) {
            Complex[][] pi = new Complex[inputs][];
            Arrays.setAll(
                    pi,
                    j -> Arrays.stream(block)
                            .mapToObj(c -> new Complex(rtim.pi().get(j, c), 0))
                            .toArray(Complex[]::new));
            for (SchurParlett.Mode mode :
                    SchurParlett.of(rtim.xi().select(block, block).toDense())) {
                Complex[][] directions = SchurParlett.product(pi, mode.v());

                for (int k = 0; k < mode.rightFactors().size(); k++) {
                    terms.add(
                            block,
                            outputs,
                            mode.point(),
                            k,
                            SchurParlett.product(directions, mode.rightFactors().get(k)),
                            1 / Factorial.of(k));
                }
            }
        }
        return terms.readout(samplesOfGamma(rtim.xi(), outputs));
    }

    private static int[] samplesOfPairs(int size) {
        return IntStream.range(0, size).map(i -> i / 2).toArray();
    }

    /** Columns of Gamma that Xi mixes both ways, as a rotation does, make one sample for each output. */
    private static int[] samplesOfGamma(SparseMatrix xi, int outputs) {
        var mutual = SparseMatrix.builder(xi.rows(), xi.rows());
        for (int k = 0; k < xi.count(); k++) {
            mutual.add(xi.row(k), xi.column(k), xi.get(/* row= */ xi.column(k), /* column= */ xi.row(k)));
        }
        int[] samples = new int[xi.rows() * outputs];
        for (int[] block : mutual.build().diagonalBlocks()) {
            for (int column : block) {
                for (int i = 0; i < outputs; i++) {
                    samples[column * outputs + i] = block[0] * outputs + i;
                }
            }
        }
        return samples;
    }

    /** The number of measured real numbers. */
    public int size() {
        return samples.length;
    }

    /** What the model is asked for. */
    public List<Probe> probes() {
        return probes;
    }

    /** False if the numbers are the magnitudes of the probes, so that there is no {@link #map}. */
    public boolean hasPhase() {
        return phase;
    }

    /**
     * The map, whose columns 2k and 2k + 1 take the real and the imaginary part of probe k.
     *
     * @throws InputException if the numbers are magnitudes
     */
    public SparseMatrix map() {
        if (!phase) {
            throw new InputException(
                    "magnitudes without phase are not linear in the frequency response; give the phase too");
        }
        return map == null ? SparseMatrix.identity(size()) : map;
    }

    /** Which sample a number belongs to, as a label below {@link #size}. The parts of a complex number share one. */
    public int sample(int number) {
        return samples[number];
    }

    /** The numbers that can differ from zero. The imaginary part of H at a real point cannot, and tells nothing. */
    public int[] informative() {
        IntPredicate canBeNonZero = column ->
                !phase || column % 2 == 0 || probes.get(column / 2).s().im() != 0;
        SparseMatrix terms = map;
        return terms == null
                ? IntStream.range(0, size()).filter(canBeNonZero).toArray()
                : IntStream.range(0, terms.count())
                        .filter(k -> canBeNonZero.test(terms.column(k)))
                        .map(terms::row)
                        .sorted()
                        .distinct()
                        .toArray();
    }

    boolean isIdentity() {
        return map == null;
    }

    /** Collects the terms {@code Re(weight * probe)} of each number. */
    private static final class MapBuilder {
        private record Entry(int row, int probe, Complex weight) {}

        private final Map<Probe, Integer> numbers = new LinkedHashMap<>();
        private final List<Entry> terms = new ArrayList<>();

        /** A probe below the real axis becomes its mirror image, which assumes {@code H(conj s) = conj H(s)}. */
        void add(int row, Complex weight, Probe probe) {
            if (probe.s().im() < 0) {
                add(
                        row,
                        weight.conjugate(),
                        new Probe(probe.s().conjugate(), probe.order(), probe.output(), probe.input()));
            } else if (!weight.equals(Complex.ZERO)) {
                terms.add(new Entry(row, numbers.computeIfAbsent(probe, key -> numbers.size()), weight));
            }
        }

        /** Adds {@code factor * H^(order)(point) * weights} to these columns of Gamma. */
        void add(int[] columns, int outputs, Complex point, int order, Complex[][] weights, double factor) {
            for (int j = 0; j < weights.length; j++) {
                for (int i = 0; i < outputs; i++) {
                    Probe probe = new Probe(point, order, i, j);
                    for (int c = 0; c < columns.length; c++) {
                        add(columns[c] * outputs + i, weights[j][c].times(factor), probe);
                    }
                }
            }
        }

        Readout readout(int[] samples) {
            var map = SparseMatrix.builder(samples.length, 2 * numbers.size());
            terms.forEach(term -> map.add(term.row, 2 * term.probe, term.weight.re())
                    .add(term.row, 2 * term.probe + 1, -term.weight.im()));
            return new Readout(List.copyOf(numbers.keySet()), map.build(), samples, true);
        }
    }
}
