package org.tanfit.recovery;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.tanfit.input.InputException;
import org.tanfit.linalg.SparseMatrix;
import org.tanfit.linalg.shared.Columns;
import org.tanfit.rtim.Data;
import org.tanfit.rtim.NoiseModel;
import org.tanfit.rtim.Readout;

/** Turns the errors of one data set into independent ones of equal variance. Immutable. */
final class Whitening {
    private static final double SMALLEST_SHARE = 1e-6;
    private static final double ASYMMETRY = 1e-6;
    private static final double SINGULAR = 1e-13;
    private static final int MAX_BLOCK = 5000;

    /** Correlated residuals, and the Cholesky factor of their correlation. */
    @SuppressWarnings("ArrayRecordComponent") // Private, and never changed.
    private record Block(int[] members, double[][] factor) {}

    private final int[] rows;
    private final double[] weights;
    private final Block[] blocks;

    private Whitening(int[] rows, double[] weights, Block[] blocks) {
        this.rows = rows;
        this.weights = weights;
        this.blocks = blocks;
    }

    /** From the covariance, or else the noise model; entrywise noise starts as relative, until a fit is known. */
    static Whitening of(Data data, Readout readout) {
        int[] rows = readout.informative();
        if (data.covariance().isPresent()) {
            return of(rows, data.covariance().get().select(rows, rows));
        }
        double[] weights = new double[rows.length];
        if (data.noise() == NoiseModel.ABSOLUTE) {
            Arrays.fill(weights, 1);
        } else {
            double[] sizes = magnitudes(data.values(), readout);
            Arrays.setAll(weights, i -> 1 / sizes[rows[i]]);
        }
        return new Whitening(rows, weights, new Block[0]);
    }

    /** Each number's noise in proportion to its fitted value. */
    static Whitening entrywise(double[] fitted, Readout readout) {
        int[] rows = readout.informative();
        double[] sizes = magnitudes(fitted, readout);
        return new Whitening(
                rows,
                Arrays.stream(rows)
                        .mapToDouble(i -> 1 / Math.max(Math.abs(fitted[i]), SMALLEST_SHARE * sizes[i]))
                        .toArray(),
                new Block[0]);
    }

    /** The magnitude of each number's sample. A sample of exactly zero counts as the smallest other one. */
    private static double[] magnitudes(double[] values, Readout readout) {
        double[] squares = new double[values.length];
        for (int i = 0; i < values.length; i++) {
            squares[readout.sample(i)] += values[i] * values[i];
        }
        double least = Arrays.stream(squares).filter(x -> x > 0).min().orElse(1);
        return IntStream.range(0, values.length)
                .mapToDouble(i -> Math.sqrt(Math.max(least, squares[readout.sample(i)])))
                .toArray();
    }

    private static Whitening of(int[] rows, SparseMatrix covariance) {
        double[] weights = new double[rows.length];
        for (int i = 0; i < rows.length; i++) {
            weights[i] = 1 / Math.sqrt(covariance.get(i, i));
            if (!(Double.isFinite(weights[i]) && weights[i] > 0)) {
                throw new InputException("the variance of number " + (rows[i] + 1) + " is " + covariance.get(i, i)
                        + "; give a number above 0");
            }
        }
        List<int[]> coupled = covariance.count() == rows.length ? List.of() : covariance.diagonalBlocks();
        return new Whitening(
                rows,
                weights,
                coupled.stream()
                        .filter(members -> members.length > 1)
                        .map(members -> new Block(members, cholesky(covariance, members, weights)))
                        .toArray(Block[]::new));
    }

    private static double[][] cholesky(SparseMatrix covariance, int[] members, double[] weights) {
        if (members.length > MAX_BLOCK) {
            throw new InputException("the covariance couples " + members.length + " numbers, above the limit of "
                    + MAX_BLOCK + "; make it block-diagonal");
        }
        double[][] factor = new double[members.length][];
        for (int i = 0; i < members.length; i++) {
            factor[i] = new double[i + 1];
            for (int j = 0; j <= i; j++) {
                double scale = weights[members[i]] * weights[members[j]];
                double entry = scale * covariance.get(members[i], members[j]);
                double rest = entry - Columns.dot(factor[i], factor[j], j);
                if (!(Math.abs(entry - scale * covariance.get(members[j], members[i])) <= ASYMMETRY)
                        || (i == j && !(rest > SINGULAR))) {
                    throw new InputException("the covariance is not symmetric and positive definite (see row "
                            + (members[i] + 1) + "); correct it, or leave it out");
                }
                factor[i][j] = i == j ? Math.sqrt(rest) : rest / factor[j][j];
            }
        }
        return factor;
    }

    /** For noise that is this many times as large. */
    Whitening scaled(double level) {
        return new Whitening(rows, Arrays.stream(weights).map(w -> w / level).toArray(), blocks);
    }

    int size() {
        return rows.length;
    }

    /** The standard deviation that it assumes for each of {@code count} numbers; infinite for those left out. */
    double[] deviations(int count) {
        double[] deviations = new double[count];
        Arrays.fill(deviations, Double.POSITIVE_INFINITY);
        for (int i = 0; i < rows.length; i++) {
            deviations[rows[i]] = 1 / weights[i];
        }
        return deviations;
    }

    /** Writes the whitened {@code errors} into {@code target} from {@code offset} on. */
    void apply(double[] errors, double[] target, int offset) {
        if (offset == 0 && rows.length == errors.length) { // The usual case, which the JIT vectorises.
            for (int i = 0; i < weights.length; i++) {
                target[i] = weights[i] * errors[i];
            }
        } else {
            for (int i = 0; i < rows.length; i++) {
                target[offset + i] = weights[i] * errors[rows[i]];
            }
        }
        for (Block block : blocks) {
            for (int i = 1; i < block.members.length; i++) {
                double[] row = block.factor[i];
                double rest = target[offset + block.members[i]];
                for (int j = 0; j < i; j++) {
                    rest -= row[j] * target[offset + block.members[j]];
                }
                target[offset + block.members[i]] = rest / row[i];
            }
        }
    }

    /** The sum of squares of the whitened numbers. */
    double squares(double[] numbers) {
        double[] white = new double[size()];
        apply(numbers, white, 0);
        return Columns.dot(white, white, white.length);
    }
}
