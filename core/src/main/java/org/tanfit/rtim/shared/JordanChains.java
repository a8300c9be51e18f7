package org.tanfit.rtim.shared;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.tanfit.input.InputException;
import org.tanfit.lft.Probe;
import org.tanfit.linalg.Complex;
import org.tanfit.linalg.Matrix;
import org.tanfit.linalg.SparseMatrix;
import org.tanfit.linalg.shared.Factorial;
import org.tanfit.rtim.Data;
import org.tanfit.rtim.FrequencyResponse;
import org.tanfit.rtim.Rtim;
import org.tanfit.rtim.TangentialSamples;
import org.tanfit.rtim.TangentialSamples.Sample;

/**
 * Sorts measured entries and samples by point and direction, and gives the real Jordan block of each.
 *
 * <p>It takes the model to be real, {@code H(conj s) = conj H(s)}: a point below the real axis is mirrored, a block
 * stands for a point and its conjugate together, and the imaginary part of a value at a real point and direction is
 * dropped.
 */
final class JordanChains {
    /** The pair (Xi, Pi) of one Jordan block, and its Gamma. */
    record Block(Rtim rtim, Matrix gamma) {}

    /** A point in the upper half-plane, and a direction from the right. */
    private record Key(Complex s, List<Complex> direction) {}

    /** The measurements at one key, by {@code order * outputs + output}; there may be repeats. */
    private record Chain(String source, TreeMap<Integer, List<Complex>> values) {}

    private final int outputs;
    private final int inputs;
    private final Map<Key, Chain> chains = new LinkedHashMap<>();

    JordanChains(int outputs, int inputs) {
        this.outputs = outputs;
        this.inputs = inputs;
    }

    /** Adds a frequency response or tangential samples, whose size has been checked. */
    void add(Data data) {
        double[] parts = data.values();
        var values = IntStream.range(0, parts.length / 2)
                .mapToObj(k -> new Complex(parts[2 * k], parts[2 * k + 1]))
                .iterator();
        if (data.experiment() instanceof FrequencyResponse response) {
            if (!response.hasPhase()) {
                throw new InputException(
                        data.name(),
                        "magnitudes without phase are no interpolation data, as 'cccp' needs; use the solver 'search' or 'local'");
            }
            for (Probe row : response.rows()) {
                add(data.name(), new Key(row.s(), unitVector(row.input())), row.order(), row.output(), values.next());
            }
            return;
        }
        for (Sample sample : ((TangentialSamples) data.experiment()).samples()) {
            for (int i = 0; i < sample.entries(outputs, inputs); i++) {
                if (sample.left()) {
                    int output = onlyOutput(sample, data.name());
                    Complex entry = values.next().over(sample.direction().get(output));
                    add(data.name(), new Key(sample.s(), unitVector(i)), sample.order(), output, entry);
                } else if (inputs == 1) {
                    Complex entry = values.next().over(sample.direction().get(0));
                    add(data.name(), new Key(sample.s(), unitVector(0)), sample.order(), i, entry);
                } else {
                    add(data.name(), new Key(sample.s(), sample.direction()), sample.order(), i, values.next());
                }
            }
        }
    }

    private void add(String source, Key key, int order, int output, Complex value) {
        if (key.s.im() < 0) {
            List<Complex> mirrored =
                    key.direction.stream().map(Complex::conjugate).toList();
            add(source, new Key(key.s.conjugate(), mirrored), order, output, value.conjugate());
            return;
        }
        chains.computeIfAbsent(key, unused -> new Chain(source, new TreeMap<>()))
                .values
                .computeIfAbsent(order * outputs + output, unused -> new ArrayList<>())
                .add(value);
    }

    private List<Complex> unitVector(int input) {
        return IntStream.range(0, inputs)
                .mapToObj(j -> j == input ? Complex.ONE : Complex.ZERO)
                .toList();
    }

    private int onlyOutput(Sample sample, String source) {
        int[] mixed = IntStream.range(0, outputs)
                .filter(i -> !sample.direction().get(i).equals(Complex.ZERO))
                .toArray();
        if (mixed.length > 1) {
            throw noRtim(source, sample.s(), "a left sample mixes outputs", "sample from the right");
        }
        return mixed[0];
    }

    /** A block for each key, and another for each time that it was measured again. */
    List<Block> blocks() {
        var blocks = new ArrayList<Block>();
        chains.forEach((key, chain) -> {
            int orders = chain.values.lastKey() / outputs + 1;
            List<List<Complex>> slots = IntStream.range(0, orders * outputs)
                    .mapToObj(slot -> measured(key, chain, slot))
                    .toList();
            int repeats = slots.stream().mapToInt(List::size).max().orElseThrow();
            for (int repeat = 0; repeat < repeats; repeat++) {
                blocks.add(block(key, slots, repeat));
            }
        });
        return blocks;
    }

    private List<Complex> measured(Key key, Chain chain, int slot) {
        List<Complex> values = chain.values.get(slot);
        if (values == null) {
            int order = slot / outputs;
            int input = key.direction.indexOf(Complex.ONE);
            String what = (order == 0 ? "the value" : "derivative " + order) + " of output " + (slot % outputs + 1)
                    + (inputs > 1 && key.direction.equals(unitVector(input)) ? " for input " + (input + 1) : "");
            throw noRtim(chain.source, key.s, what + " is missing", "give every output and every lower derivative");
        }
        return values;
    }

    /**
     * The block for one repeat of the measurements. An entry that was measured less often than the rest is used again.
     */
    private Block block(Key key, List<List<Complex>> slots, int repeat) {
        boolean real = key.s.im() == 0 && key.direction.stream().allMatch(z -> z.im() == 0);
        int parts = real ? 1 : 2;
        int last = IntStream.range(0, slots.size())
                .filter(slot -> slots.get(slot).size() > repeat)
                .max()
                .orElseThrow();
        int size = parts * (last / outputs + 1);
        var xi = SparseMatrix.builder(size, size);
        for (int j = 0; j < size; j++) {
            xi.add(j, j, key.s.re());
            if (!real) {
                xi.add(j, j ^ 1, j % 2 == 0 ? key.s.im() : -key.s.im());
            }
            if (j >= parts) {
                xi.add(j - parts, j, 1);
            }
        }
        Matrix pi = Matrix.of(inputs, size, (i, j) -> j < parts ? part(key.direction.get(i), j) : 0);
        Matrix gamma = Matrix.of(outputs, size, (i, j) -> {
            List<Complex> values = slots.get(j / parts * outputs + i);
            return part(values.get(repeat % values.size()), j % parts) / Factorial.of(j / parts);
        });
        return new Block(Rtim.of(xi.build(), pi), gamma);
    }

    private static double part(Complex z, int which) {
        return which == 0 ? z.re() : z.im();
    }

    private static InputException noRtim(String source, Complex s, String cause, String cure) {
        return new InputException(
                source,
                String.format(
                        Locale.ROOT,
                        "these data form no RTIM (xi, pi, gamma): at s = %.6g%+.6gj (%.6g Hz) %s; %s",
                        s.re(),
                        s.im(),
                        s.im() / (2 * Math.PI),
                        cause,
                        cure));
    }
}
