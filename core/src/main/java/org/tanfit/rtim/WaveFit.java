package org.tanfit.rtim;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.tanfit.input.InputException;
import org.tanfit.input.shared.Words;
import org.tanfit.linalg.LinearAlgebra;
import org.tanfit.linalg.Matrix;
import org.tanfit.linalg.SparseMatrix;

/** Estimates Pi and Gamma by least squares on the signals of a generator, at any times. */
final class WaveFit {
    private static final String CURE = "check the frequencies or 'xi', and that the times are in seconds";
    private static final double LEAST_SIGNAL = 12;
    private static final double MOST_INFLATION = 100;
    private static final double MOST_PHASE_ERROR = 1e-2;

    private final TimeRecord record;
    private final double seconds;
    private final List<String> warnings = new ArrayList<>();

    private WaveFit(TimeRecord record) {
        this.record = record;
        seconds = record.t[record.size() - 1] - record.t[0];
    }

    /** The record is in the order of time. */
    static RecordEstimate of(TimeRecord record, SparseMatrix xi, LinearAlgebra algebra) {
        return new WaveFit(record).estimate(xi, algebra);
    }

    private RecordEstimate estimate(SparseMatrix xi, LinearAlgebra algebra) {
        Regression fit = new Regression(design(xi), record.channels());
        Design design = fit.design;
        int freedom = design.rows() - design.columns();
        WaveNoise noise = freedom < Noise.LEAST_FREEDOM ? null : new WaveNoise(record, fit);
        int[] kept = excited(fit, noise);
        warnOfAliasing(fit);
        warnOfTimes(design);
        Noise.unexplained(record, fit.residuals, CURE).ifPresent(warnings::add);
        Noise.transientPart(record, fit.residuals).ifPresent(warnings::add);

        // For each column of xi that stays, in their order: its number there, and its column in the design.
        SortedMap<Integer, Integer> places = new TreeMap<>();
        for (int b : kept) {
            int[] columns = design.blocks.get(b).columns;
            IntStream.range(0, columns.length).forEach(k -> places.put(columns[k], design.starts[b] + k));
        }
        int[] chosen = places.keySet().stream().mapToInt(k -> k).toArray();
        int[] order = places.values().stream().mapToInt(k -> k).toArray();
        Matrix pi = Matrix.of(record.inputs(), order.length, (i, j) -> fit.coefficients[i][order[j]]);
        Matrix gamma =
                Matrix.of(record.outputs(), order.length, (i, j) -> fit.coefficients[record.inputs() + i][order[j]]);
        SparseMatrix covariance = null;
        if (noise == null) {
            warnings.add("there are too few samples to show the noise, " + Noise.UNKNOWN);
        } else {
            WaveCovariance errors = new WaveCovariance(record, fit, noise, algebra);
            covariance = errors.of(kept, order);
            Noise.noisyInputs(errors.inputShare(kept)).ifPresent(warnings::add);
        }
        return new RecordEstimate(Rtim.of(xi.select(chosen, chosen), pi), gamma, covariance, warnings, record.name());
    }

    private Design design(SparseMatrix xi) {
        if (seconds == 0 && record.size() > 1) {
            throw new InputException("all samples have the same time; check the column of times and its digits");
        }
        List<Waves> blocks = xi.diagonalBlocks().stream()
                .map(columns -> new Waves(columns, xi.select(columns, columns).toDense()))
                .sorted(Comparator.comparingDouble(Waves::hertz))
                .collect(Collectors.toCollection(ArrayList::new));
        if (blocks.stream().anyMatch(block -> block.hasConstant(seconds))) {
            warnings.add(
                    "'xi' has a constant signal, so no offset is fitted; a sensor's offset will count as response");
        } else {
            blocks.add(0, Waves.offset());
        }
        Design design = new Design(blocks, record.t);
        if (design.rows() < design.columns()) {
            throw new InputException(design.rows() + " samples cannot give " + design.columns()
                    + " amplitudes (two for each tone, and the offset); record more, or skip less");
        }
        return design;
    }

    /** The blocks that stand out of the noise in some input. The others tell nothing, and are named and left out. */
    private int[] excited(Regression fit, @Nullable WaveNoise noise) {
        List<Waves> blocks = fit.design.blocks;
        Map<Boolean, List<Integer>> split = IntStream.range(0, blocks.size())
                .filter(b -> blocks.get(b).columns.length > 0)
                .boxed()
                .collect(Collectors.partitioningBy(
                        b -> IntStream.range(0, record.inputs()).anyMatch(j -> standsOut(fit, noise, b, j))));
        List<Integer> present = split.getOrDefault(true, List.of());
        List<String> absent = split.getOrDefault(false, List.of()).stream()
                .map(b -> blocks.get(b).label())
                .toList();
        if (present.isEmpty()) {
            throw new InputException("the input shows nothing above its noise at " + Words.list(absent) + "; " + CURE);
        }
        if (!absent.isEmpty()) {
            warnings.add("left out, as the input shows nothing above its noise there: " + Words.list(absent));
        }
        return present.stream().mapToInt(b -> b).toArray();
    }

    private boolean standsOut(Regression fit, @Nullable WaveNoise noise, int block, int input) {
        double level = noise == null ? 0 : noise.covariance(input, input) * Math.pow(noise.colour(block, input), 2);
        double floor = Noise.FLOOR * Noise.FLOOR * fit.squares[input];
        double ratio = 0;
        for (int j = fit.design.starts[block]; j < fit.design.starts[block + 1]; j++) {
            Gram group = fit.group(j);
            ratio += Math.pow(fit.coefficients[input][j], 2)
                    / (level * fit.inflation * group.inverse(j, j) + floor / group.square(j));
        }
        return ratio > LEAST_SIGNAL + fit.design.blocks.get(block).size();
    }

    private void warnOfAliasing(Regression fit) {
        List<String> blurred = IntStream.range(0, fit.design.columns())
                .filter(j -> fit.group(j).inverse(j, j) * fit.group(j).square(j) > MOST_INFLATION)
                .mapToObj(j -> fit.design.blocks.get(fit.design.blockOf(j)))
                .filter(Waves::isTone)
                .map(Waves::label)
                .distinct()
                .toList();
        if (!blurred.isEmpty()) {
            warnings.add("aliasing or a short record makes the error at " + Words.list(blurred)
                    + " over ten times as large; sample at another rate, unevenly or for longer");
        }
    }

    private void warnOfTimes(Design design) {
        double resolution = Math.ulp(Math.max(Math.abs(record.t[0]), Math.abs(record.t[record.size() - 1])));
        Waves fastest = design.blocks.get(design.blocks.size() - 1);
        if (2 * Math.PI * fastest.hertz() * resolution > MOST_PHASE_ERROR) {
            warnings.add("times this large resolve only " + Words.rounded(resolution, 2)
                    + " s, which blurs the phase at " + fastest.label() + "; count them from the record's start");
        }
    }
}
