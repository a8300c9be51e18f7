package org.tanfit.statistics;

import java.util.Arrays;

/**
 * A stationary process {@code x(t) = phi_1 x(t-1) + ... + phi_q x(t-q) + e(t)} of unit variance, from the Yule-Walker
 * equations by the recursion of Levinson and Durbin. Immutable.
 */
public final class Autoregression {
    /** A filter's response counts as over when it has fallen to this share. */
    private static final double DIED_OUT = 1e-3;

    /** It ends the wait for a root that is all but on the unit circle. */
    private static final int LONGEST_MEMORY = 100_000;

    private final double[] phi;
    private final double innovation;

    /** Its correlations at the lags 0 to q. */
    private final double[] correlations;

    private final int memory;

    /** The fit to autocovariances at the lags 0 to {@code order}, with no partial correlation beyond {@code limit}. */
    public Autoregression(double[] autocovariances, int order, double limit) {
        phi = new double[order];
        correlations = new double[order + 1];
        correlations[0] = 1;
        double variance = 1;
        boolean consistent = true;
        for (int k = 1; k <= order; k++) {
            double predicted = 0;
            for (int j = 1; j < k; j++) {
                predicted += phi[j - 1] * correlations[k - j];
            }
            double partial = (autocovariances[k] / autocovariances[0] - predicted) / variance;
            // No process has a partial correlation beyond 1. Once a limited lag has led to one, the later ones mean
            // nothing.
            consistent &= k == 1 || Math.abs(partial) < 1;
            partial = consistent ? Math.max(-limit, Math.min(limit, partial)) : 0;
            correlations[k] = predicted + partial * variance;
            double[] before = Arrays.copyOf(phi, k - 1);
            for (int j = 1; j < k; j++) {
                phi[j - 1] -= partial * before[k - j - 1];
            }
            phi[k - 1] = partial;
            variance *= 1 - partial * partial;
        }
        innovation = variance;
        memory = memory(phi);
    }

    private static int memory(double[] phi) {
        for (int length = 16 + 2 * phi.length; ; length *= 2) {
            double[] response = new double[length];
            response[0] = 1;
            filter(phi, response);
            if (length > LONGEST_MEMORY
                    || Arrays.stream(response, length / 2, length).allMatch(x -> Math.abs(x) < DIED_OUT)) {
                return length / 2;
            }
        }
    }

    /** The order q. */
    public int order() {
        return phi.length;
    }

    /** The variance of e. */
    public double innovation() {
        return innovation;
    }

    /** The correlation at a lag up to q. */
    public double correlation(int lag) {
        return correlations[lag];
    }

    /** The variance of a long mean over that of independent numbers. */
    public double inflation() {
        return innovation / Math.pow(1 - Arrays.stream(phi).sum(), 2);
    }

    /** The degrees of freedom of that variance, if the process was estimated from so many numbers: the delta method. */
    public double freedom(int numbers) {
        int q = phi.length;
        double spread = q;
        for (int k = 1; k <= q; k++) {
            spread -= (q - 2 * k) * phi[k - 1];
        }
        return numbers / (1 + 2 * spread / (1 - Arrays.stream(phi).sum()));
    }

    /** The correlation matrix times x: a pass of the filter backwards, on past the start, and one forwards. */
    public double[] correlate(double[] x) {
        int n = x.length;
        double[] backwards = new double[n + memory];
        Arrays.setAll(backwards, t -> t < n ? x[n - 1 - t] : 0);
        filter(phi, backwards);
        double[] forwards = new double[n + memory];
        Arrays.setAll(forwards, t -> innovation * backwards[n + memory - 1 - t]);
        filter(phi, forwards);
        return Arrays.copyOfRange(forwards, memory, memory + n);
    }

    private static void filter(double[] phi, double[] x) {
        for (int t = 1; t < x.length; t++) {
            for (int j = 1; j <= Math.min(t, phi.length); j++) {
                x[t] += phi[j - 1] * x[t - j];
            }
        }
    }
}
