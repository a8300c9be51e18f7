package org.tanfit.analysis.noise;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.tanfit.recovery.residual.Alignment;
import org.tanfit.recovery.residual.Blocks;
import org.tanfit.recovery.residual.Linearisation;
import org.tanfit.recovery.residual.Series;
import org.tanfit.recovery.residual.Track;
import org.tanfit.recovery.residual.VarianceFit;

/**
 * The tests of evenness, correlation and trend on the residuals of one fit. Where the noise is uneven, the fit is off
 * in the quiet parts by more than their noise, so the other two look at a fit with the local levels for its weights.
 * For one thread.
 */
final class ResidualTests {
    /** A sample is loud if its level is this many times that of the quietest quarter of its track. */
    private static final double LOUD = 3;

    /** A trend that better weights remove still counts if the loud samples are this far from chance: 1 in 100. */
    private static final double LOUD_TREND_SCORE = 2.3;

    private final Linearisation fit;
    private final Linearisation even;
    private final boolean[] uneven;
    private final double[] levels;

    /** The standard deviation of each residual's noise, over what the data's own noise model would make it. */
    private final double[] loudness;

    private final BooleanSupplier stop;
    private final Map<Integer, Optional<SerialCorrelation>> correlations = new HashMap<>();

    ResidualTests(Linearisation fit, double[] theta, BooleanSupplier stop) {
        this.fit = fit;
        this.stop = stop;
        uneven = new boolean[fit.sets()];
        IntStream.range(0, fit.sets())
                .forEach(set -> uneven[set] = showsNoise(fit, set) && Unevenness.isClear(fit, set));
        boolean any = IntStream.range(0, fit.sets()).anyMatch(set -> uneven[set]);
        levels = any ? Unevenness.localLevels(fit) : new double[fit.residuals().length];
        if (!any) {
            Arrays.fill(levels, 1);
        }
        even = any ? fit.refitted(levels) : fit;
        loudness = levels.clone();
        Blocks blocks = fit.blocks();
        for (int k = 0; k < fit.sets(); k++) {
            int set = k;
            if (blocks.get(set).variance().isPresent()) {
                double[] taken = blocks.get(set).deviations();
                double[] assumed = blocks.get(set)
                        .withOwnNoiseModel()
                        .withFittedMagnitudes(theta)
                        .deviations();
                fit.indices(set).forEach(i -> loudness[i] *= taken[fit.number(set, i)] / assumed[fit.number(set, i)]);
            }
        }
    }

    Linearisation fit() {
        return fit;
    }

    /** Whether the fit leaves a data set enough residuals to test. */
    static boolean showsNoise(Linearisation fit, int set) {
        // The leverages add up to the rank, so most data sets need no sum.
        return fit.blocks().get(set).size() - fit.space().basis().length > VarianceFit.FEWEST_NUMBERS
                || fit.degreesOfFreedom(set) >= VarianceFit.FEWEST_NUMBERS;
    }

    boolean isUneven(int set) {
        return uneven[set];
    }

    /** The relative standard deviation of each residual. */
    double[] levels() {
        return levels;
    }

    /** The residuals of the fit with those levels, over them. */
    double[] levelled() {
        return even.residuals();
    }

    /** The best estimate of the noise on each residual. */
    double[] errors() {
        return Unevenness.inOldWeights(even, levels);
    }

    Optional<SerialCorrelation> correlation(int set) {
        return correlations.computeIfAbsent(
                set, key -> showsNoise(fit, set) ? SerialCorrelation.of(even, set, stop) : Optional.empty());
    }

    /** The pattern along these tracks together. */
    Pattern pattern(List<Track> tracks) {
        Pattern overall = overallPattern(tracks);
        return overall == Pattern.NONE
                        && series(tracks, track -> track.series(fit.residuals())).stream()
                                .anyMatch(LocalTrend::isIn)
                ? Pattern.UNCLEAR
                : overall;
    }

    private Pattern overallPattern(List<Track> tracks) {
        Pattern plain = Pattern.of(series(tracks, track -> track.series(fit.residuals())));
        if (plain == Pattern.CORRELATED) {
            return plain;
        }
        // Lower weights must not hide the part of the band that the model misses.
        Alignment loud = Alignment.of(series(tracks, this::loudPart));
        if (plain == Pattern.NONE) {
            return loud.isClear() ? Pattern.UNCLEAR : plain;
        }
        boolean stays = Alignment.of(series(tracks, track -> track.series(even.residuals())))
                .exceeds(LOUD_TREND_SCORE);
        return stays || loud.exceeds(LOUD_TREND_SCORE) ? plain : Pattern.NONE;
    }

    /** Whether the samples that lost weight along these tracks show some trend. */
    boolean hidesTrend(List<Track> tracks) {
        return Alignment.of(series(tracks, this::loudPart)).exceeds(LOUD_TREND_SCORE)
                && pattern(tracks) != Pattern.CORRELATED;
    }

    private static List<Series> series(List<Track> tracks, Function<Track, Series> of) {
        return tracks.stream().filter(Track::smooth).map(of).toList();
    }

    private Series loudPart(Track track) {
        double[] sorted = track.all().mapToDouble(i -> loudness[i]).sorted().toArray();
        double quiet = sorted[sorted.length / 4];
        double[] values = track.series(even.residuals()).values();
        Arrays.setAll(
                values, i -> track.indices()[i] >= 0 && loudness[track.indices()[i]] > LOUD * quiet ? values[i] : 0);
        return new Series(track.width(), values);
    }
}
