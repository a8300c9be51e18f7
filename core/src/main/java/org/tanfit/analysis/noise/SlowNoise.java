package org.tanfit.analysis.noise;

import java.util.Arrays;
import java.util.List;
import org.tanfit.recovery.residual.Linearisation;
import org.tanfit.recovery.residual.Track;
import org.tanfit.statistics.Quantiles;

/**
 * Finds a weak, slow part under the white noise of a transient, such as a wandering temperature. It hardly correlates
 * neighbours, and yet it can double the errors. The test is on the variance of sums over a window, as by the method of
 * overlapping batch means (Meketon and Schmeiser, 1984).
 */
final class SlowNoise {
    /** The chance of a false alarm. It is lax, as that only widens the errors. */
    private static final double CHANCE = 0.01;

    /** A track with fewer windows shows too little. */
    private static final int FEWEST_WINDOWS = 5;

    /** A smaller factor on the variance changes an error by less than a tenth. */
    private static final double WEAKEST = 1.2;

    private SlowNoise() {}

    /** The variance of a sum of so many residuals over that of independent ones; 1 unless it is clearly more. */
    static double inflation(Linearisation fit, int set, int window) {
        List<Track> tracks = fit.tracks(set).stream()
                .filter(track -> track.length() >= FEWEST_WINDOWS * window)
                .toList();
        if (tracks.isEmpty() || fit.blocks().get(set).data().transientRecord().isEmpty()) {
            return 1;
        }
        double[] residuals = fit.residuals();
        double[][] basis = fit.space().basis();
        double count = tracks.size() == fit.tracks(set).size()
                ? fit.blocks().get(set).size()
                : tracks.stream().flatMapToInt(Track::all).count();
        double seen =
                windowSquares(tracks, residuals, window) * fit.degreesOfFreedom(set) / fit.squares(residuals, set);
        // The fit takes at most one window's worth for each parameter.
        if (!(seen > WEAKEST * (count - window * basis.length))) {
            return 1;
        }
        double expected = count
                - Arrays.stream(basis)
                        .mapToDouble(q -> windowSquares(tracks, q, window))
                        .sum();
        // Overlapping windows give 1.5 times the degrees of freedom of separate ones.
        double freedom = 1.5 * expected / window;
        double ratio = seen / expected;
        return ratio > WEAKEST && Quantiles.tail(freedom, Double.POSITIVE_INFINITY, freedom * ratio) < CHANCE
                ? ratio
                : 1;
    }

    /** The sum of the squared sums over all windows that meet a track, over the length of one. */
    private static double windowSquares(List<Track> tracks, double[] x, int window) {
        double squares = 0;
        for (Track track : tracks) {
            int[] at = track.indices();
            double sum = 0;
            for (int i = 0; i < at.length + window; i++) {
                sum += i < at.length && at[i] >= 0 ? x[at[i]] : 0;
                sum -= i >= window && at[i - window] >= 0 ? x[at[i - window]] : 0;
                squares += sum * sum;
            }
        }
        return squares / window;
    }
}
