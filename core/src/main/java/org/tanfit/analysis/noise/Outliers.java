package org.tanfit.analysis.noise;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.tanfit.recovery.Problem;
import org.tanfit.recovery.residual.Blocks;
import org.tanfit.recovery.residual.Linearisation;
import org.tanfit.statistics.Quantiles;

/**
 * Finds the samples that stand alone, far outside the noise. A robust fit proposes them, and a plain fit without them
 * decides. A sample among others that are far off too is no outlier: that is a noisy stretch, or the model's fault.
 */
final class Outliers {
    /** The chance that Gaussian noise gives an outlier anywhere in the data. */
    private static final double CHANCE = 1e-3;

    /** The same for a suspect. It is lax, as an outlier draws the fit towards itself. */
    private static final double SUSPECT_CHANCE = 1e-2;

    /** The chance that a sample of a noisy stretch stands out so far from its neighbours on one side. */
    private static final double LOCAL_CHANCE = 1e-4;

    /** A side is a noisy stretch if its variance is this many times the group's. */
    private static final double NOISY = 2;

    /** An outlier's square is this many times its nearest neighbours'. A model's misfit grows by smaller steps. */
    private static final double ABRUPT = 2.5 * 2.5;

    /** A sample whose magnitude is this many times above or below those on both sides can ruin a search. */
    private static final double GROSS = 3;

    /** More than this share are not outliers but another kind of data. */
    private static final double LARGEST_SHARE = 0.3;

    /** A large outlier can mask smaller ones, and be the cause of the weights that mask them. */
    private static final int MOST_ROUNDS = 3;

    /** In samples. A shorter group's median costs less than a quantile. */
    private static final int LONG = 2000;

    private final WeightedFit plain;
    private final Function<Problem, double[]> solver;
    private final Samples samples;

    /**
     * For a fit under the data's own noise models.
     *
     * @param solver gives the best point of a problem
     */
    Outliers(WeightedFit plain, Function<Problem, double[]> solver) {
        this.plain = plain;
        this.solver = solver;
        samples = new Samples(plain.linearisation());
    }

    /** The fit without the outliers of {@code all}, with its noise tested anew; empty if there are none. */
    Optional<WeightedFit> removedFrom(WeightedFit all) {
        BitSet suspects = farOut(all.linearisation(), new BitSet(), SUSPECT_CHANCE);
        if (suspects.isEmpty() && !all.isPoor()) {
            return Optional.empty();
        }
        BitSet gross = all.isPoor() ? gross() : new BitSet();
        double[] start = !gross.isEmpty() && leavesEnough(gross) && !all.stop.getAsBoolean()
                ? solver.apply(samples.without(plain.blocks(), gross).into(plain.problem))
                : all.theta();
        double[] theta = new RobustFit(all, samples, start).theta();
        Blocks weights = all.blocks();
        BitSet outliers = new BitSet();
        BitSet cleared = new BitSet();
        WeightedFit clean = all;
        for (int round = 0; round < MOST_ROUNDS && !all.stop.getAsBoolean(); round++) {
            Linearisation judged = judged(weights, theta);
            BitSet more = farOut(judged, outliers, SUSPECT_CHANCE);
            more.andNot(cleared);
            more = standingAlone(more, outliers, judged);
            if (more.isEmpty()) {
                break;
            }
            more.or(outliers);
            for (BitSet tried = new BitSet(); !more.equals(tried) && !more.isEmpty() && leavesEnough(more); ) {
                tried = more;
                clean = VarianceChoice.of(plain.settled(samples.without(plain.blocks(), tried), theta), solver);
                more = confirmed(tried, judged(clean.blocks(), clean.theta()));
                cleared.or(tried);
            }
            if (more.isEmpty() || !leavesEnough(more)) {
                return Optional.empty();
            }
            outliers = more;
            weights = clean.blocks();
            theta = clean.theta();
        }
        return outliers.isEmpty() || all.stop.getAsBoolean() ? Optional.empty() : Optional.of(clean);
    }

    /** The residuals of all samples, the outliers among them. */
    private Linearisation judged(Blocks weights, double[] theta) {
        return Linearisation.of(RobustFit.judging(samples.without(weights, new BitSet()), theta), theta);
    }

    private boolean leavesEnough(BitSet outliers) {
        int lost = outliers.stream().map(samples::width).sum();
        return outliers.cardinality() <= LARGEST_SHARE * samples.count()
                && plain.problem.size() - lost > 2 * plain.problem.parameters().size()
                && IntStream.range(0, plain.problem.data().size())
                        .allMatch(set -> IntStream.range(0, samples.count())
                                .anyMatch(k -> samples.set(k) == set && !outliers.get(k)));
    }

    /** Dropouts and spikes that show in the magnitudes alone. A sharp resonance is among them, and is cleared later. */
    private BitSet gross() {
        BitSet gross = new BitSet();
        double[][] values =
                plain.problem.data().stream().map(data -> data.values()).toArray(double[][]::new);
        double[] sizes = new double[samples.count()];
        for (int k = 0; k < sizes.length; k++) {
            for (int number : samples.numbers(k)) {
                sizes[k] += Math.pow(values[samples.set(k)][number], 2);
            }
        }
        for (int k = 0; k < sizes.length; k++) {
            int[] near = samples.adjacent(k);
            double size = sizes[k];
            gross.set(
                    k,
                    near.length > 0
                            && (Arrays.stream(near).allMatch(j -> GROSS * GROSS * size < sizes[j])
                                    || Arrays.stream(near).allMatch(j -> size > GROSS * GROSS * sizes[j])));
        }
        return gross;
    }

    /** Those beyond the noise that the median of their group shows, but for the known ones. */
    private BitSet farOut(Linearisation fit, BitSet known, double chance) {
        double[] squares = samples.squares(fit.studentised());
        BitSet found = new BitSet();
        for (int[] group : samples.groups()) {
            if (group.length > LONG && isWithinNoise(squares, group, chance)) {
                continue;
            }
            double variance = Math.max(leastVariance(fit, group[0]), RobustFit.variance(samples, squares, group));
            double bound =
                    -Math.log(chance / samples.count()); // Exact for a complex sample, and too low for a real one.
            for (int k : group) {
                if (squares[k] > bound * variance && !known.get(k)) {
                    int width = samples.width(k);
                    double tail = Quantiles.tail(width, Double.POSITIVE_INFINITY, width * squares[k] / variance);
                    found.set(k, samples.count() * tail < chance);
                }
            }
        }
        return found;
    }

    /** Whether the median is too high for even the largest square to be far out. Counting shows that sooner. */
    private boolean isWithinNoise(double[] squares, int[] group, double chance) {
        int largest = group[0];
        int width = samples.width(largest);
        for (int k : group) {
            largest = squares[k] > squares[largest] ? k : largest;
            if (samples.width(k) != width) {
                return false;
            }
        }
        double farOut = Quantiles.ofSquares(width, Double.POSITIVE_INFINITY, chance / samples.count()) / width;
        double median = squares[largest] / farOut * RobustFit.MEDIANS[width - 1];
        long above = 0;
        for (int k : group) {
            above += Double.doubleToRawLongBits(median - squares[k]) >>> 63; // A branch would be mispredicted.
        }
        return above > group.length / 2;
    }

    private double leastVariance(Linearisation fit, int sample) {
        var block = fit.blocks().get(samples.set(sample));
        return block.noiseKnown() ? 1 : Math.pow(GoodnessOfFit.EXACT * block.rms(), 2);
    }

    /** Those that are also far beyond the median of each side. */
    private BitSet standingAlone(BitSet suspects, BitSet known, Linearisation fit) {
        double[] squares = samples.squares(fit.residuals());
        BitSet alone = new BitSet();
        suspects.stream()
                .filter(k -> IntStream.of(-1, 1)
                        .mapToObj(direction -> samples.side(k, direction, j -> !known.get(j)))
                        .allMatch(side -> side.length < 3
                                || squares[k] > -Math.log(LOCAL_CHANCE) * RobustFit.variance(samples, squares, side)))
                .forEach(alone::set);
        return alone;
    }

    /** Those that a fit without them does not predict: the test of externally studentised residuals. */
    private BitSet confirmed(BitSet suspects, Linearisation fit) {
        double[] squares = samples.squares(fit.studentised());
        BitSet kept = new BitSet();
        for (int[] group : samples.groups()) {
            int[] others = Arrays.stream(group).filter(k -> !suspects.get(k)).toArray();
            double variance = Math.max(leastVariance(fit, group[0]), mean(squares, others));
            double freedom = Arrays.stream(others)
                    .flatMap(k -> Arrays.stream(samples.indices(k)))
                    .mapToDouble(fit::freedom)
                    .sum();
            for (int k : Arrays.stream(group).filter(suspects::get).toArray()) {
                // The error of a prediction adds to the noise what the leverage would have taken from it.
                double excess = Arrays.stream(samples.indices(k))
                        .mapToDouble(i -> Math.pow(fit.residuals()[i], 2) * fit.freedom(i))
                        .sum();
                kept.set(
                        k,
                        freedom >= 1
                                && samples.count() * Quantiles.tail(samples.width(k), freedom, excess / variance)
                                        < CHANCE
                                && IntStream.of(-1, 1)
                                        .allMatch(direction -> standsOut(
                                                k,
                                                excess,
                                                samples.side(k, direction, j -> !suspects.get(j)),
                                                squares,
                                                variance)));
            }
        }
        return kept;
    }

    private boolean standsOut(int sample, double excess, int[] side, double[] squares, double variance) {
        int width = samples.width(sample);
        double local = mean(squares, side);
        return side.length == 0
                || (excess > ABRUPT * width * squares[side[0]]
                        && (side.length < 3
                                || local < NOISY * variance
                                || Quantiles.tail(width, width * side.length, excess / local) < LOCAL_CHANCE));
    }

    private static double mean(double[] squares, int[] chosen) {
        return Arrays.stream(chosen).mapToDouble(k -> squares[k]).average().orElse(0);
    }
}
