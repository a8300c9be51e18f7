package org.tanfit.analysis.noise;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.tanfit.recovery.residual.Alignment;
import org.tanfit.recovery.residual.Linearisation;
import org.tanfit.recovery.residual.Track;
import org.tanfit.statistics.Quantiles;

/** Tests whether the weighted residuals have one variance, and measures it along each track where they do not. */
final class Unevenness {
    /** For each of the two tests, so that even noise fails one of them once in a thousand. */
    private static final double CHANCE = 5e-4;

    /** A variance that is less than this many times the usual one changes an error by less than a quarter. */
    static final double CLEAR_RATIO = 1.25 * 1.25;

    /** The samples on each side from which a local level is taken: enough to know it to a fifth. */
    private static final int NEIGHBOURS = 3;

    /** A loud part drags the fit off in the quiet one, so its level shows only in a fit with better weights. */
    private static final int REFITS = 2;

    /** No local level is below this share of its data set's, so that no sample takes all the weight. */
    private static final double QUIETEST = 1e-3;

    private Unevenness() {}

    /** Whether a data set has a loud stretch, or is loud just where it decides a parameter. */
    static boolean isClear(Linearisation fit, int set) {
        double[] residuals = fit.studentised();
        double redundancy = Alignment.of(fit.tracks(set).stream()
                        .map(track -> track.series(residuals))
                        .toList())
                .redundancy();
        int[] indices = fit.indices(set).toArray();
        double level = fit.squares(residuals, set) / indices.length;
        double[] squares = new double[residuals.length];
        for (int i = 0; i < squares.length; i++) {
            squares[i] = residuals[i] * residuals[i] / level;
        }
        return hasLoudStretch(fit.tracks(set), squares, indices.length, redundancy)
                || raisesAnError(fit.space().influences(), squares, indices, redundancy);
    }

    /** Likelihood ratios of windows of all sizes against the rest, with Bonferroni's correction. */
    private static boolean hasLoudStretch(List<Track> tracks, double[] squares, int count, double redundancy) {
        int windows = 0;
        double highest = 0;
        for (Track track : tracks) {
            int n = track.length();
            double[] sums = new double[n + 1];
            int[] counts = new int[n + 1];
            int[] at = track.indices();
            double total = 0;
            for (int k = 1, i = 0, numbers = 0; k <= n; k++) {
                for (; i < k * track.width(); i++) {
                    total += at[i] < 0 ? 0 : squares[at[i]];
                    numbers += at[i] < 0 ? 0 : 1;
                }
                sums[k] = total;
                counts[k] = numbers;
            }
            for (int size = n; size >= 2; size = 2 * size / 3) {
                int step = Math.max(1, size / 3);
                for (int start = 0; start < n - size + step; start += step, windows++) {
                    int from = Math.min(start, n - size);
                    double sum = sums[from + size] - sums[from];
                    int inside = counts[from + size] - counts[from];
                    // The ratio is below (sum - inside) / rest, which rules out nearly all windows at no cost.
                    if ((sum - inside) * (count - inside) <= highest * (count - sum)) {
                        continue;
                    }
                    double rest = Math.max(Math.ulp(sum), count - sum) / (count - inside);
                    if (sum / inside > CLEAR_RATIO * rest) {
                        highest =
                                Math.max(highest, -inside * Math.log(sum / inside) - (count - inside) * Math.log(rest));
                    }
                }
            }
        }
        return highest > 0 && windows * Quantiles.tail(1, Double.POSITIVE_INFINITY, highest / redundancy) / 2 < CHANCE;
    }

    /** Each parameter's sandwich variance over its usual one, against a chi-squared with Satterthwaite's freedom. */
    private static boolean raisesAnError(double[][] influences, double[] squares, int[] indices, double redundancy) {
        for (double[] influence : influences) {
            double usual = 0;
            double sandwich = 0;
            double spread = 0;
            for (int i : indices) {
                double weight = influence[i] * influence[i];
                usual += weight;
                sandwich += weight * squares[i];
                spread += weight * weight;
            }
            double freedom = usual * usual / spread / redundancy;
            if (sandwich > CLEAR_RATIO * usual
                    && influences.length * Quantiles.tail(freedom, Double.POSITIVE_INFINITY, freedom * sandwich / usual)
                            < CHANCE) {
                return true;
            }
        }
        return false;
    }

    /** The standard deviation of each residual, from its neighbours. */
    static double[] localLevels(Linearisation fit) {
        double[] levels = smoothed(fit, fit.studentised());
        for (int k = 0; k < REFITS; k++) {
            levels = smoothed(fit, inOldWeights(fit.refitted(levels), levels));
        }
        return levels;
    }

    /** The studentised residuals of a fit with these levels, times the levels. */
    static double[] inOldWeights(Linearisation refitted, double[] levels) {
        double[] residuals = refitted.studentised();
        Arrays.setAll(residuals, i -> residuals[i] * levels[i]);
        return residuals;
    }

    private static double[] smoothed(Linearisation fit, double[] residuals) {
        double[] levels = new double[residuals.length];
        for (int set = 0; set < fit.sets(); set++) {
            double whole = Math.max(Double.MIN_NORMAL, meanSquare(residuals, fit.indices(set)));
            for (Track track : fit.tracks(set)) {
                for (int k = 0; k < track.length(); k++) {
                    int reach = NEIGHBOURS * 2 / track.width();
                    IntStream window = IntStream.range(Math.max(0, k - reach), Math.min(track.length(), k + reach + 1))
                            .flatMap(track::sample);
                    double level = Math.sqrt(
                            track.length() <= reach
                                    ? whole
                                    : Math.max(QUIETEST * QUIETEST * whole, meanSquare(residuals, window)));
                    track.sample(k).forEach(i -> levels[i] = level);
                }
            }
        }
        return levels;
    }

    static double meanSquare(double[] values, IntStream indices) {
        return indices.mapToDouble(i -> values[i] * values[i]).average().orElse(0);
    }
}
