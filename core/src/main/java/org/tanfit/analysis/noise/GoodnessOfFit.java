package org.tanfit.analysis.noise;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.tanfit.input.shared.Words;
import org.tanfit.linalg.shared.Columns;
import org.tanfit.recovery.Problem;
import org.tanfit.recovery.residual.Alignment;
import org.tanfit.recovery.residual.ColumnSpace;
import org.tanfit.recovery.residual.Linearisation;
import org.tanfit.recovery.residual.ResidualBlock;
import org.tanfit.recovery.residual.Series;
import org.tanfit.recovery.residual.Track;
import org.tanfit.recovery.residual.VarianceFit;
import org.tanfit.recovery.residual.VarianceModel;
import org.tanfit.statistics.Quantiles;

/** Whether the model explains the data: all of them together, and each file, sweep and curve. For one thread. */
public final class GoodnessOfFit {
    /** A misfit above this share of the data is no measurement's noise: the model does not describe them. */
    public static final double LARGE_MISFIT = 0.25;

    /** A misfit below this share of the data is the rounding of a file with seven digits. */
    static final double EXACT = 1e-7;

    /** Residuals are not the noise if chance would give them this rarely. */
    private static final double IMPLAUSIBLE = 1e-4;

    /** A part must gain this many noise variances from each parameter of its own. Mild correlation gives less. */
    private static final double DISAGREEMENT = 6;

    /** Those parameters also take up correlated noise, which then seems up to this many times weaker than it is. */
    private static final double ABSORBED_CORRELATION = 4;

    /** A curve that is only noise has no misfit, unless its residuals are this many times those of the usual curve. */
    private static final double LOUDER = 3;

    /** One part in three that is off takes twice the misfit of the others. */
    private static final double WORSE = 1.5;

    private static final String MODEL =
            "the model may lack something, or the bounds may exclude the answer, and the error bars are then too small";

    private final Problem problem;
    private final ResidualTests tests;
    private final Linearisation fit;
    private final double[] data;
    private final List<Pattern> patterns;
    private final List<String> faults = new ArrayList<>();
    private boolean certain;

    GoodnessOfFit(Problem problem, double[] theta, ResidualTests tests) {
        this.problem = problem;
        this.tests = tests;
        fit = tests.fit();
        data = fit.sets() == 1
                ? fit.blocks().get(0).whitenedData()
                : fit.blocks().list().stream()
                        .flatMapToDouble(block -> Arrays.stream(block.whitenedData()))
                        .toArray();
        patterns = IntStream.range(0, fit.sets())
                .mapToObj(set -> patternOf(set, theta))
                .toList();
        ofWhole().ifPresent(fault -> faults.add(fault + "; " + MODEL));
        List<String> named = Part.divisions(fit).stream()
                .flatMap(parts -> ofParts(parts).stream())
                .limit(1)
                .toList();
        if (!named.isEmpty()) {
            faults.clear();
            faults.addAll(named);
        }
    }

    /** Why the fit is poor; empty if it is not. */
    Optional<String> fault() {
        return faults.stream().findFirst();
    }

    /** Whether it is poor in a way that no correlated noise explains. */
    boolean isCertainlyPoor() {
        return certain;
    }

    /** Whether the residuals of a data set are alike as correlated noise is. */
    boolean isCorrelated(int set) {
        return patterns.get(set) == Pattern.CORRELATED;
    }

    /** A data set's misfit as a share of its data. Curves with levels of their own count by their sizes. */
    double misfit(int set) {
        ResidualBlock block = fit.blocks().get(set);
        if (!(block.hasLevelForEachOutput()
                        || block.variance().filter(VarianceModel::perCurve).isPresent())
                || !certain) {
            return shareOfSet(set);
        }
        return Math.sqrt(fit.tracks(set).stream()
                        .mapToDouble(track -> (double) track.all().count()
                                * Math.pow(Math.min(1, share(track.all().toArray())), 2))
                        .sum()
                / fit.blocks().get(set).size());
    }

    /** The misfit of all sets, each counted by its size and not by its weight. */
    double misfit() {
        return Math.sqrt(IntStream.range(0, fit.sets())
                        .mapToDouble(set -> fit.blocks().get(set).size() * Math.pow(misfit(set), 2))
                        .sum()
                / problem.size());
    }

    private double shareOfSet(int set) {
        return share(fit.squares(fit.residuals(), set), fit.squares(data, set));
    }

    private double share(int[] indices) {
        return share(
                Unevenness.meanSquare(fit.residuals(), Arrays.stream(indices)),
                Unevenness.meanSquare(data, Arrays.stream(indices)));
    }

    /** From their squares. Data that are all zero have no size, and count as missed wholly or not at all. */
    private static double share(double misfit, double size) {
        return size > 0 ? Math.sqrt(misfit / size) : Math.signum(misfit);
    }

    /** Sweeps that share a pattern show it when they are merged, and data that mix entries of H when they are solved. */
    private Pattern patternOf(int set, double[] theta) {
        List<Track> tracks = fit.tracks(set);
        if (shareOfSet(set) <= EXACT) {
            return Pattern.NONE;
        }
        if (fit.blocks().get(set).data().transientRecord().isPresent()) {
            // Drift and disturbances make any real record's residuals smooth, so that is no sign of a wrong model.
            return tests.correlation(set).isPresent() ? Pattern.CORRELATED : Pattern.NONE;
        }
        Pattern along = tests.pattern(tracks);
        if (along == Pattern.TREND || tracks.stream().allMatch(track -> track.smooth() && track.sweep() == 0)) {
            return along;
        }
        List<Series> merged = fit.blocks().get(set).series(theta);
        if (tracks.stream().noneMatch(Track::smooth)) {
            return Pattern.of(merged);
        }
        return along == Pattern.NONE
                        && !tests.isUneven(set)
                        && Alignment.of(merged).isClear()
                ? Pattern.TREND
                : along;
    }

    private Optional<String> ofWhole() {
        int freedom = Math.max(1, fit.blocks().spare(problem.parameters().size()));
        double cost = fit.cost();
        if (problem.noiseKnown() && exceedsStatedNoise(cost, freedom, 1)) {
            return certainly("the residuals are " + Words.brief(Math.sqrt(cost / freedom)) + " times the stated noise");
        }
        double share = problem.relativeRms(cost);
        if (share <= EXACT) {
            return Optional.empty();
        }
        if (problem.degreesOfFreedom() == 0 || (!problem.noiseKnown() && share > LARGE_MISFIT)) {
            return certainly("the fit misses the data by " + Words.percent(share));
        }
        Pattern pattern = fit.sets() == 1
                ? patterns.get(0)
                : tests.pattern(IntStream.range(0, fit.sets())
                        .filter(set -> !isCorrelated(set))
                        .boxed()
                        .flatMap(set -> fit.tracks(set).stream())
                        .toList());
        certain = pattern == Pattern.TREND;
        return pattern.isPoor()
                ? Optional.of("the residuals (" + Words.percent(share)
                        + " of the data) are not noise, as they follow a trend over "
                        + (problem.data().stream()
                                        .allMatch(set -> set.transientRecord().isPresent())
                                ? "time"
                                : "frequency"))
                : Optional.empty();
    }

    private Optional<String> certainly(String fault) {
        certain = true;
        return Optional.of(fault);
    }

    private static boolean exceedsStatedNoise(double cost, double freedom, int tries) {
        return cost > freedom && tries * Quantiles.tail(freedom, Double.POSITIVE_INFINITY, cost) < IMPLAUSIBLE;
    }

    /** Names the parts that stand out, worst first. If all of them only show what the whole does, none stands out. */
    private Optional<String> ofParts(List<Part> parts) {
        List<Part> missed = new ArrayList<>();
        boolean disagree = false;
        for (Part part : parts) {
            if (share(part) > EXACT) {
                boolean own = wantsOwnParameters(part, parts.size());
                Pattern pattern =
                        part.kind() == Part.Kind.FILE ? patterns.get(part.set()) : tests.pattern(part.tracks());
                boolean far = pattern == Pattern.TREND || isFarOff(part, parts);
                if (own || far || (pattern.isPoor() && !isCorrelated(part.set()))) {
                    missed.add(part);
                    disagree |= own;
                    certain |= far || (own && !pattern.isPoor());
                }
            }
        }
        missed.sort(Comparator.comparingDouble(part -> -share(part)));
        if (missed.isEmpty()) {
            return Optional.empty();
        }
        // Any wrong model leaves its curves wanting different parameters.
        boolean alike = (!disagree || parts.get(0).kind() == Part.Kind.CURVE)
                && share(missed.get(0)) < WORSE * share(missed.get(missed.size() - 1));
        if (missed.size() == parts.size() && !faults.isEmpty() && alike) {
            return Optional.empty();
        }
        String others = parts.stream()
                .filter(part -> !missed.contains(part))
                .map(this::share)
                .max(Double::compare)
                .map(most -> ", and the rest by " + (parts.size() > missed.size() + 1 ? "at most " : "")
                        + Words.percent(most))
                .orElse("");
        return Optional.of("the fit misses "
                + Words.list(missed.stream()
                        .map(part -> part.name() + " by " + Words.percent(share(part)))
                        .toList())
                + ", which is not noise" + others + "; " + parts.get(0).kind().cure + "; or " + MODEL);
    }

    private double share(Part part) {
        return part.kind() == Part.Kind.FILE
                ? misfit(part.set())
                : share(part.indices().toArray());
    }

    private boolean isFarOff(Part part, List<Part> parts) {
        ResidualBlock block = fit.blocks().get(part.set());
        if (block.noiseKnown()) {
            return exceedsStatedNoise(
                    part.indices()
                            .mapToDouble(i -> Math.pow(fit.residuals()[i], 2))
                            .sum(),
                    (double) part.indices().count(),
                    parts.size());
        }
        if (!(share(part) > LARGE_MISFIT)) {
            return false;
        }
        if (part.kind() != Part.Kind.CURVE) {
            return true;
        }
        if (block.data().transientRecord().isPresent()) {
            // Outputs have their own units, so one that is only noise is told by its independence.
            return Alignment.of(part.tracks().stream()
                            .map(track -> track.series(fit.residuals()))
                            .toList())
                    .isClear();
        }
        double[] deviations = block.deviations();
        double[] sizes = parts.stream()
                .mapToDouble(other -> errorSize(other, deviations))
                .sorted()
                .toArray();
        return errorSize(part, deviations) > LOUDER * sizes[(sizes.length - 1) / 2];
    }

    /** In the data's units. */
    private double errorSize(Part part, double[] deviations) {
        return Math.sqrt(part.indices()
                .mapToDouble(i -> Math.pow(fit.residuals()[i] * deviations[fit.number(part.set(), i)], 2))
                .average()
                .orElse(0));
    }

    /**
     * Chow's (1960) test, to first order: whether parameters of its own would fit the part far better. It finds a
     * disagreement in a part that is too short to show a trend. The noise is what those parameters would leave.
     */
    private boolean wantsOwnParameters(Part part, int tries) {
        int[] indices = part.indices().toArray();
        double[] levels = tests.levels();
        ColumnSpace own = new ColumnSpace(Arrays.stream(fit.space().basis())
                .map(q -> Arrays.stream(indices)
                        .mapToDouble(i -> q[i] / levels[i])
                        .toArray())
                .toArray(double[][]::new));
        int rank = own.basis().length;
        int freedom = indices.length - rank;
        if (rank == 0 || 2 * freedom < VarianceFit.FEWEST_NUMBERS) {
            return false;
        }
        double[] residuals =
                Arrays.stream(indices).mapToDouble(i -> tests.levelled()[i]).toArray();
        double[] rest = own.remainder(residuals);
        double left = Columns.dot(rest, rest, rest.length);
        double gain = (Columns.dot(residuals, residuals, residuals.length) - left) / (left / freedom);
        int width = part.tracks().get(0).width();
        double correlation = Math.max(0, new Series(width, rest).lagProduct(1) / left);
        gain *= (1 - correlation) / (1 + correlation) / (isCorrelated(part.set()) ? ABSORBED_CORRELATION : 1);
        return gain > DISAGREEMENT * rank && tries * Quantiles.tail(rank, freedom, gain) < IMPLAUSIBLE;
    }
}
