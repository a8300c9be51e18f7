package org.tanfit.rtim.steadystate;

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

/**
 * Estimates Pi and Gamma by least squares on the signals of a generator, at any times. For tones this is the sine fit
 * at known frequencies of IEEE Std 1057.
 */
public final class RegressionEstimator {
    private static final String CHECK_FREQUENCIES = "check the frequencies or 'xi', and that the times are in seconds";

    /**
     * By how much the Wald statistic of a block's amplitudes must exceed its mean under noise alone, the block's size.
     * Noise does so at one tone in a thousand.
     */
    private static final double WALD_MARGIN = 12;

    /** The variance inflation factor that gets a warning: the standard error is then ten times as large. */
    private static final double MOST_VARIANCE_INFLATION = 100;

    /** In radians, from the rounding of the times. It is an error of 1 % in a sample, which rivals usual noise. */
    private static final double MOST_PHASE_ERROR = 1e-2;

    private final SampledSignals record;
    private final double seconds;
    private final List<String> warnings = new ArrayList<>();

    private RegressionEstimator(SampledSignals record) {
        this.record = record;
        seconds = record.t()[record.size() - 1] - record.t()[0];
    }

    /** The record is in the order of time. */
    public static RtimEstimate of(SampledSignals record, SparseMatrix xi, LinearAlgebra algebra) {
        return new RegressionEstimator(record).estimate(xi, algebra);
    }

    private RtimEstimate estimate(SparseMatrix xi, LinearAlgebra algebra) {
        Regression fit = new Regression(regressors(xi), record.channels());
        RegressorMatrix regressors = fit.regressors;
        int freedom = regressors.rows() - regressors.columns();
        RegressionNoise noise = freedom < NoiseStatistics.LEAST_NOISE_FREEDOM ? null : new RegressionNoise(record, fit);
        int[] kept = excited(fit, noise);
        warnOfAliasing(fit);
        warnOfTimes(regressors);
        ResidualChecks.unexplainedInput(record, fit.residuals, CHECK_FREQUENCIES)
                .ifPresent(warnings::add);
        ResidualChecks.transientInOutput(record, fit.residuals).ifPresent(warnings::add);

        // For each column of xi that stays, in their order: its number there, and its regressor.
        SortedMap<Integer, Integer> places = new TreeMap<>();
        for (int b : kept) {
            int[] columns = regressors.blocks.get(b).columns;
            IntStream.range(0, columns.length).forEach(k -> places.put(columns[k], regressors.starts[b] + k));
        }
        int[] chosen = places.keySet().stream().mapToInt(k -> k).toArray();
        int[] order = places.values().stream().mapToInt(k -> k).toArray();
        Matrix pi = Matrix.of(record.inputs(), order.length, (i, j) -> fit.coefficients[i][order[j]]);
        Matrix gamma =
                Matrix.of(record.outputs(), order.length, (i, j) -> fit.coefficients[record.inputs() + i][order[j]]);
        SparseMatrix covariance = null;
        if (noise == null) {
            warnings.add("there are too few samples to show the noise, " + NoiseStatistics.NO_COVARIANCE);
        } else {
            RegressionCovariance errors = new RegressionCovariance(record, fit, noise, algebra);
            covariance = errors.of(kept, order);
            ResidualChecks.noisyInputs(errors.inputShare(kept)).ifPresent(warnings::add);
        }
        return new RtimEstimate(xi.select(chosen, chosen), pi, gamma, covariance, warnings);
    }

    private RegressorMatrix regressors(SparseMatrix xi) {
        if (seconds == 0 && record.size() > 1) {
            throw new InputException("all samples have the same time; check the column of times and its digits");
        }
        List<GeneratorSignals> blocks = xi.diagonalBlocks().stream()
                .map(columns -> new GeneratorSignals(
                        columns, xi.select(columns, columns).toDense()))
                .sorted(Comparator.comparingDouble(GeneratorSignals::hertz))
                .collect(Collectors.toCollection(ArrayList::new));
        if (blocks.stream().anyMatch(block -> block.hasConstant(seconds))) {
            warnings.add(
                    "'xi' has a constant signal, so no offset is fitted; a sensor's offset will count as response");
        } else {
            blocks.add(0, GeneratorSignals.offset());
        }
        RegressorMatrix regressors = new RegressorMatrix(blocks, record.t());
        if (regressors.rows() < regressors.columns()) {
            throw new InputException(regressors.rows() + " samples cannot give " + regressors.columns()
                    + " amplitudes (two for each tone, and the offset); record more, or skip less");
        }
        return regressors;
    }

    /** The blocks that stand out of the noise in some input. The others tell nothing, and are named and left out. */
    private int[] excited(Regression fit, @Nullable RegressionNoise noise) {
        List<GeneratorSignals> blocks = fit.regressors.blocks;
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
            throw new InputException(
                    "the input shows nothing above its noise at " + Words.list(absent) + "; " + CHECK_FREQUENCIES);
        }
        if (!absent.isEmpty()) {
            warnings.add("left out, as the input shows nothing above its noise there: " + Words.list(absent));
        }
        return present.stream().mapToInt(b -> b).toArray();
    }

    /** Wald's test of a block's amplitudes in one input against zero, without their correlations. */
    private boolean standsOut(Regression fit, @Nullable RegressionNoise noise, int block, int input) {
        double level =
                noise == null ? 0 : noise.covariance(input, input) * Math.pow(noise.deviationFactor(block, input), 2);
        double floor = NoiseStatistics.RELATIVE_FLOOR * NoiseStatistics.RELATIVE_FLOOR * fit.squares[input];
        double ratio = 0;
        for (int j = fit.regressors.starts[block]; j < fit.regressors.starts[block + 1]; j++) {
            GramBlock group = fit.group(j);
            ratio += Math.pow(fit.coefficients[input][j], 2)
                    / (level * fit.inflation * group.inverse(j, j) + floor / group.sumOfSquares(j));
        }
        return ratio > WALD_MARGIN + fit.regressors.blocks.get(block).size();
    }

    private void warnOfAliasing(Regression fit) {
        List<String> inflated = IntStream.range(0, fit.regressors.columns())
                .filter(j -> fit.group(j).inverse(j, j) * fit.group(j).sumOfSquares(j) > MOST_VARIANCE_INFLATION)
                .mapToObj(j -> fit.regressors.blocks.get(fit.regressors.blockOf(j)))
                .filter(GeneratorSignals::isTone)
                .map(GeneratorSignals::label)
                .distinct()
                .toList();
        if (!inflated.isEmpty()) {
            warnings.add("aliasing or a short record makes the error at " + Words.list(inflated)
                    + " over ten times as large; sample at another rate, unevenly or for longer");
        }
    }

    private void warnOfTimes(RegressorMatrix regressors) {
        double resolution = Math.ulp(Math.max(Math.abs(record.t()[0]), Math.abs(record.t()[record.size() - 1])));
        GeneratorSignals fastest = regressors.blocks.get(regressors.blocks.size() - 1);
        if (2 * Math.PI * fastest.hertz() * resolution > MOST_PHASE_ERROR) {
            warnings.add("times this large resolve only " + Words.rounded(resolution, 2)
                    + " s, which blurs the phase at " + fastest.label() + "; count them from the record's start");
        }
    }
}
