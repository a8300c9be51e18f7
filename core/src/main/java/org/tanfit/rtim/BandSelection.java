package org.tanfit.rtim;

import java.util.Arrays;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.tanfit.input.InputException;
import org.tanfit.lft.Probe;
import org.tanfit.linalg.Complex;
import org.tanfit.linalg.Matrix;
import org.tanfit.linalg.shared.SchurParlett;
import org.tanfit.rtim.TangentialSamples.Sample;

/** The part of an experiment within a band of frequencies. */
final class BandSelection {
    /** A frequency at an edge stays inside, although it went from hertz to radians, or through an eigensolver. */
    private static final double EDGE_TOLERANCE = 1e-12;

    private final Experiment experiment;
    private final int[] kept;

    private BandSelection(Experiment experiment, int[] kept) {
        this.experiment = experiment;
        this.kept = kept;
    }

    /** Selects from an experiment with {@code size} values; the edges are in radians per second. */
    static BandSelection of(Experiment experiment, int size, double low, double high) {
        Predicate<Complex> inside =
                s -> Math.abs(s.im()) >= low * (1 - EDGE_TOLERANCE) && Math.abs(s.im()) <= high * (1 + EDGE_TOLERANCE);
        if (experiment instanceof FrequencyResponse response) {
            List<Probe> rows = response.rows();
            int[] chosen = requireAny(IntStream.range(0, rows.size())
                    .filter(i -> inside.test(rows.get(i).s())));
            return new BandSelection(
                    response.withRows(Arrays.stream(chosen).mapToObj(rows::get).toList()),
                    valueIndices(chosen, response.hasPhase() ? 2 : 1));
        }
        return experiment instanceof Rtim rtim
                ? of(rtim, size, inside)
                : of(((TangentialSamples) experiment).samples(), size, inside);
    }

    private static BandSelection of(List<Sample> samples, int size, Predicate<Complex> inside) {
        int outputs = samples.stream()
                .filter(Sample::left)
                .mapToInt(s -> s.direction().size())
                .findAny()
                .orElse(size / 2 / samples.size());
        int inputs = samples.stream()
                .filter(s -> !s.left())
                .mapToInt(s -> s.direction().size())
                .findAny()
                .orElse(size / 2 / samples.size());
        IntStream.Builder kept = IntStream.builder();
        int start = 0;
        for (Sample sample : samples) {
            int end = start + 2 * sample.entries(outputs, inputs);
            if (inside.test(sample.s())) {
                IntStream.range(start, Math.min(end, size)).forEach(kept);
            }
            start = end;
        }
        return new BandSelection(
                TangentialSamples.of(
                        samples.stream().filter(s -> inside.test(s.s())).toList()),
                requireAny(kept.build()));
    }

    private static BandSelection of(Rtim rtim, int size, Predicate<Complex> inside) {
        IntStream.Builder columns = IntStream.builder();
        for (int[] block : rtim.xi().diagonalBlocks()) {
            List<SchurParlett.Mode> modes =
                    SchurParlett.of(rtim.xi().select(block, block).toDense());
            if (modes.stream().allMatch(mode -> inside.test(mode.point()))) {
                Arrays.stream(block).forEach(columns);
            } else if (modes.stream().anyMatch(mode -> inside.test(mode.point()))) {
                throw new InputException(
                        "the band cuts through a block of 'xi'; widen the band, or make 'xi' block-diagonal");
            }
        }
        int[] chosen = requireAny(columns.build().sorted());
        Matrix pi =
                Matrix.of(rtim.pi().rows(), chosen.length, (i, j) -> rtim.pi().get(i, chosen[j]));
        return new BandSelection(
                Rtim.of(rtim.xi().select(chosen, chosen), pi),
                valueIndices(chosen, size / rtim.xi().rows()));
    }

    private static int[] requireAny(IntStream indices) {
        int[] chosen = indices.toArray();
        if (chosen.length == 0) {
            throw new InputException("no frequency lies in the band; widen it, and check that it is in hertz");
        }
        return chosen;
    }

    /** The numbers of the values of the chosen items, where each item has {@code length} values in a row. */
    private static int[] valueIndices(int[] chosen, int length) {
        return IntStream.range(0, chosen.length * length)
                .map(i -> chosen[i / length] * length + i % length)
                .toArray();
    }

    Experiment experiment() {
        return experiment;
    }

    /** The numbers of the values that stay. */
    int[] kept() {
        return kept;
    }
}
