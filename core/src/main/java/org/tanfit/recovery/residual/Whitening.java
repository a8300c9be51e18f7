package org.tanfit.recovery.residual;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import org.tanfit.input.InputException;
import org.tanfit.linalg.SparseMatrix;
import org.tanfit.linalg.shared.Cholesky;
import org.tanfit.rtim.Data;
import org.tanfit.rtim.NoiseModel;

/** Turns the errors of one data set into independent ones of equal variance. Immutable. */
final class Whitening {
    /** A part that passes through zero would take all the weight, so it counts as this share of its sample at least. */
    private static final double SMALLEST_SHARE = 1e-6;

    /** Correlations across the diagonal may differ by this much, as those of a file with seven digits do. */
    private static final double ASYMMETRY = 1e-6;

    /** A smaller pivot of a correlation matrix is a rounding error. */
    private static final double SMALLEST_PIVOT = 1e-13;

    /** The dense factor of so many coupled numbers takes 100 MB. */
    private static final int LARGEST_GROUP = 5000;

    /** Correlated residuals, and the Cholesky factor of their correlation. */
    @SuppressWarnings("ArrayRecordComponent") // Private, and never changed.
    private record Group(int[] members, double[][] factor) {}

    /** How many numbers the data set has, and which of them give a residual. */
    private final int count;

    private final int[] rows;
    private final double[] weights;
    private final Group[] groups;

    /** Whether it changes nothing. */
    private final boolean identity;

    /** The factor by which the deviations have been scaled. */
    private final double level;

    private Whitening(int count, int[] rows, double[] weights, Group[] groups) {
        this(count, rows, weights, groups, 1);
    }

    private Whitening(int count, int[] rows, double[] weights, Group[] groups, double level) {
        this.level = level;
        this.count = count;
        this.rows = rows;
        this.weights = weights;
        this.groups = groups;
        int ones = 0;
        while (ones < weights.length && weights[ones] == 1) {
            ones++;
        }
        identity = ones == count && groups.length == 0;
    }

    /** From the covariance, or else the noise model; entrywise noise starts as relative, until a fit is known. */
    static Whitening of(Observation observation) {
        Data data = observation.data();
        double[] values = data.values();
        int[] rows = observation.informative();
        if (data.covariance().isPresent()) {
            return of(values.length, rows, data.covariance().get().select(rows, rows));
        }
        double[] weights = new double[rows.length];
        if (data.noise() == NoiseModel.ABSOLUTE) {
            Arrays.fill(weights, 1);
        } else {
            double[] sizes = magnitudes(values, observation);
            Arrays.setAll(weights, i -> 1 / sizes[rows[i]]);
        }
        return new Whitening(values.length, rows, weights, new Group[0]);
    }

    /** Each number's noise in proportion to its fitted value. */
    static Whitening entrywise(double[] fitted, Observation observation) {
        int[] rows = observation.informative();
        double[] sizes = magnitudes(fitted, observation);
        return new Whitening(
                fitted.length,
                rows,
                Arrays.stream(rows)
                        .mapToDouble(i -> 1 / Math.max(Math.abs(fitted[i]), SMALLEST_SHARE * sizes[i]))
                        .toArray(),
                new Group[0]);
    }

    /** The size of the output that each number belongs to, with which all outputs weigh the same whatever their units. */
    static double[] outputSizes(Observation observation) {
        double[] signal = observation.signal();
        double[] sizes = new double[signal.length];
        for (Track track : observation.tracks()) {
            double size = Math.sqrt(track.all()
                    .mapToDouble(k -> signal[k] * signal[k])
                    .average()
                    .orElseThrow());
            track.all().forEach(k -> sizes[k] = size);
        }
        double least = Arrays.stream(sizes).filter(size -> size > 0).min().orElse(1);
        return Arrays.stream(sizes).map(size -> Math.max(least, size)).toArray();
    }

    /** The magnitude of each number's sample. A sample of exactly zero counts as the smallest other one. */
    static double[] magnitudes(double[] values, Observation observation) {
        double[] squares = new double[values.length];
        for (int i = 0; i < values.length; i++) {
            squares[observation.sample(i)] += values[i] * values[i];
        }
        double least = Double.POSITIVE_INFINITY;
        for (double square : squares) {
            least = square > 0 && square < least ? square : least;
        }
        double[] sizes = new double[values.length];
        for (int i = 0; i < sizes.length; i++) {
            double square = squares[observation.sample(i)];
            sizes[i] = Math.sqrt(square != 0 ? square : Double.isFinite(least) ? least : 1);
        }
        return sizes;
    }

    private static Whitening of(int count, int[] rows, SparseMatrix covariance) {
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
                count,
                rows,
                weights,
                coupled.stream()
                        .filter(members -> members.length > 1)
                        .map(members -> new Group(members, cholesky(covariance, members, weights)))
                        .toArray(Group[]::new));
    }

    private static double[][] cholesky(SparseMatrix covariance, int[] members, double[] weights) {
        if (members.length > LARGEST_GROUP) {
            throw new InputException("the covariance couples " + members.length + " numbers, above the limit of "
                    + LARGEST_GROUP + "; make it block-diagonal");
        }
        double[][] factor = new double[members.length][];
        for (int i = 0; i < members.length; i++) {
            factor[i] = new double[i + 1];
            boolean symmetric = true;
            for (int j = 0; j <= i; j++) {
                double scale = weights[members[i]] * weights[members[j]];
                factor[i][j] = scale * covariance.get(members[i], members[j]);
                symmetric &= Math.abs(factor[i][j] - scale * covariance.get(members[j], members[i])) <= ASYMMETRY;
            }
            if (!symmetric || !(Cholesky.factoriseRow(factor, i) > SMALLEST_PIVOT)) {
                throw new InputException("the covariance is not symmetric and positive definite (see row "
                        + (members[i] + 1) + "); correct it, or leave it out");
            }
        }
        return factor;
    }

    /** For independent numbers with these deviations. */
    Whitening with(double[] deviations) {
        return new Whitening(
                count,
                rows,
                Arrays.stream(rows).mapToDouble(i -> 1 / deviations[i]).toArray(),
                new Group[0]);
    }

    /** For the other numbers of these data alone. */
    Whitening without(BitSet numbers, Data data) {
        int[] places = IntStream.range(0, rows.length)
                .filter(i -> !numbers.get(rows[i]))
                .toArray();
        int[] kept = Arrays.stream(places).map(i -> rows[i]).toArray();
        return groups.length > 0
                ? of(count, kept, data.covariance().orElseThrow().select(kept, kept))
                : new Whitening(
                        count,
                        kept,
                        Arrays.stream(places).mapToDouble(i -> weights[i]).toArray(),
                        groups);
    }

    /** The measured number that gives this residual. */
    int number(int residual) {
        return rows[residual];
    }

    /** For noise that is this many times as large. */
    Whitening scaled(double factor) {
        return new Whitening(
                count, rows, Arrays.stream(weights).map(w -> w / factor).toArray(), groups, level * factor);
    }

    double level() {
        return level;
    }

    int count() {
        return count;
    }

    int size() {
        return rows.length;
    }

    /** The standard deviation that it assumes for each number; infinite for those left out. */
    double[] deviations() {
        double[] deviations = new double[count];
        if (rows.length == count) { // The usual case, which the JIT vectorises.
            for (int i = 0; i < count; i++) {
                deviations[i] = 1 / weights[i];
            }
            return deviations;
        }
        Arrays.fill(deviations, Double.POSITIVE_INFINITY);
        for (int i = 0; i < rows.length; i++) {
            deviations[rows[i]] = 1 / weights[i];
        }
        return deviations;
    }

    /** Writes the whitened {@code errors} into {@code target} from {@code offset} on; in place if it leaves no number out. */
    void apply(double[] errors, double[] target, int offset) {
        if (errors == target && identity) {
            return;
        }
        if (offset == 0 && rows.length == count) { // The usual case, which the JIT vectorises.
            for (int i = 0; i < weights.length; i++) {
                target[i] = weights[i] * errors[i];
            }
        } else {
            for (int i = 0; i < rows.length; i++) {
                target[offset + i] = weights[i] * errors[rows[i]];
            }
        }
        for (Group group : groups) {
            for (int i = 1; i < group.members.length; i++) {
                double[] row = group.factor[i];
                double rest = target[offset + group.members[i]];
                for (int j = 0; j < i; j++) {
                    rest -= row[j] * target[offset + group.members[j]];
                }
                target[offset + group.members[i]] = rest / row[i];
            }
        }
    }
}
