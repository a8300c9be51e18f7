package org.tanfit.analysis.noise;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import org.tanfit.linalg.Matrix;
import org.tanfit.linalg.shared.Columns;
import org.tanfit.recovery.residual.Linearisation;
import org.tanfit.recovery.residual.NoiseCovariance;
import org.tanfit.recovery.residual.Track;
import org.tanfit.statistics.Autoregression;

/**
 * The autoregression of the noise along the tracks of one data set.
 *
 * @param enlargement the variance of the noise over that of the studentised residuals. A fit takes more from
 *     correlated noise than its leverages say
 * @param capped whether the correlation is at the most that tracks of this length can show
 */
record SerialCorrelation(Autoregression process, double enlargement, boolean capped) {
    /** In standard deviations: independent noise goes so far once in a thousand. */
    private static final double SIGNIFICANT = 3.1;

    /** A weaker correlation changes an error by less than a tenth. */
    private static final double WEAKEST = 0.1;

    /** Enough for the smoothing of an instrument over some ten samples. */
    private static final int HIGHEST_ORDER = 20;

    /** The samples of a track for each coefficient. */
    private static final int SAMPLES_PER_ORDER = 8;

    /** Noise that stays alike for more than a third of a track cannot be told from a constant. */
    private static final double LEAST_INDEPENDENT = 3;

    /** Each round adds what the fit would take from noise of the last estimate; the rounds converge geometrically. */
    private static final int ROUNDS = 8;

    /** Empty unless neighbouring residuals are clearly correlated, or a transient has {@link SlowNoise}. */
    static Optional<SerialCorrelation> of(Linearisation fit, int set, BooleanSupplier stop) {
        List<Track> tracks = fit.tracks(set);
        double[] residuals = fit.residuals();
        double[][] basis = fit.space().basis();
        double count = fit.blocks().get(set).size();
        double pairs = tracks.stream()
                .mapToDouble(track -> track.width() * (track.length() - 1.0))
                .sum();
        double level = fit.squares(residuals, set) / fit.degreesOfFreedom(set);
        double products = lagProduct(tracks, residuals, residuals, 1) / level;
        // The fit takes at most 1 from that sum for each parameter.
        boolean neighbours = products + basis.length > WEAKEST * pairs
                && isClear(
                        products
                                + Arrays.stream(basis)
                                        .mapToDouble(q -> lagProduct(tracks, q, q, 1))
                                        .sum(),
                        pairs);
        double slow = SlowNoise.inflation(fit, set, HIGHEST_ORDER);
        if (!neighbours && slow == 1) {
            return Optional.empty();
        }
        int longest = tracks.stream().mapToInt(Track::length).max().orElseThrow();
        double limit = Math.max(0.5, 1 - LEAST_INDEPENDENT / longest);
        double[] observed = new double[1 + Math.max(1, Math.min(HIGHEST_ORDER, longest / SAMPLES_PER_ORDER))];
        Arrays.setAll(observed, lag -> lagProduct(tracks, residuals, residuals, lag) / count);
        Autoregression process = byInformationCriterion(observed, count, limit);
        if (slow > Math.max(1, process.inflation())) {
            // A weak, slow part adds too little at each lag to pay for its coefficient, but much over all of them.
            process = new Autoregression(observed, observed.length - 1, limit);
        }
        double variance = observed[0];
        for (int round = 0; round < ROUNDS && !stop.getAsBoolean(); round++) {
            double[] corrected = absorbed(tracks, basis, process);
            for (int lag = 0; lag < corrected.length; lag++) {
                corrected[lag] = observed[lag] + variance * corrected[lag] / count;
            }
            if (!(corrected[0] > 0 && corrected[0] < count * observed[0])) {
                // The rounds diverge, as they can on the smooth residuals of a wrong model.
                break;
            }
            process = new Autoregression(corrected, process.order(), limit);
            variance = corrected[0];
        }
        return Optional.of(new SerialCorrelation(
                process,
                variance / Unevenness.meanSquare(fit.studentised(), fit.indices(set)),
                process.correlation(1) >= limit));
    }

    private static boolean isClear(double products, double pairs) {
        return products > WEAKEST * pairs && products > SIGNIFICANT * Math.sqrt(pairs);
    }

    /** The order by the criterion of Hannan and Quinn (1979), and at least 1. */
    private static Autoregression byInformationCriterion(double[] autocovariances, double count, double limit) {
        Autoregression best = new Autoregression(autocovariances, 1, limit);
        for (int order = 2; order < autocovariances.length; order++) {
            Autoregression next = new Autoregression(autocovariances, order, limit);
            double price = 2 * Math.log(Math.log(count)) * (order - best.order());
            best = count * Math.log(best.innovation() / next.innovation()) > price ? next : best;
        }
        return best;
    }

    /**
     * What the sums of lagged products lack, on average, for noise of this process: the pairs beyond each track's end,
     * and what the fit takes. With R the correlation and {@code Z = R Q - Q Q' R Q / 2}, that is {@code Q Z' + Z Q'}.
     */
    private static double[] absorbed(List<Track> tracks, double[][] basis, Autoregression process) {
        NoiseCovariance correlation = new NoiseCovariance(tracks.stream()
                .map(track -> NoiseCovariance.Piece.even(track, 1, process))
                .toList());
        Matrix within = correlation.within(basis);
        double[] sums = new double[process.order() + 1];
        Arrays.setAll(
                sums,
                lag -> process.correlation(lag)
                        * tracks.stream()
                                .mapToInt(track -> track.width() * Math.min(lag, track.length()))
                                .sum());
        for (int j = 0; j < basis.length; j++) {
            double[] z = correlation.times(basis[j]);
            for (int k = 0; k < basis.length; k++) {
                Columns.subtract(z, within.get(k, j) / 2, basis[k]);
            }
            for (int lag = 0; lag < sums.length; lag++) {
                sums[lag] += lagProduct(tracks, basis[j], z, lag) + lagProduct(tracks, z, basis[j], lag);
            }
        }
        return sums;
    }

    private static double lagProduct(List<Track> tracks, double[] a, double[] b, int lag) {
        double sum = 0;
        for (Track track : tracks) {
            int[] at = track.indices();
            for (int i = 0, j = lag * track.width(); j < at.length; i++, j++) {
                sum += at[i] < 0 || at[j] < 0 ? 0 : a[at[i]] * b[at[j]];
            }
        }
        return sum;
    }
}
