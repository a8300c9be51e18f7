package org.tanfit.analysis.noise;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.tanfit.linalg.shared.Columns;
import org.tanfit.recovery.residual.ColumnSpace;
import org.tanfit.recovery.residual.Linearisation;
import org.tanfit.recovery.residual.Track;
import org.tanfit.statistics.Quantiles;

/**
 * Tells a wrong model of a transient from correlated noise. Both leave smooth residuals, but only the model's are
 * explained by an {@link Omission}'s signals. This is the likelihood ratio of two {@link SerialRegression}s, with and
 * without them, and with Bonferroni's correction for all that is tried.
 */
public final class LackOfFit {
    /** A misfit below this share of the data is an integrator's or a file's rounding, which is smooth too. */
    public static final double NEGLIGIBLE = 1e-4;

    /** Residuals are in doubt if chance would give them this rarely. */
    static final double UNLIKELY = 1e-3;

    /** The chance that makes a fault. It is strict, as it comes out too low for noise that is slow for its record. */
    private static final double IMPLAUSIBLE = 1e-6;

    /** A doubt is a fault too if the signals leave less than this share of the sum of squares. */
    private static final double LITTLE_LEFT = 0.2;

    /** The degrees of freedom for each signal. Where they are too few for all, the best signals are chosen. */
    private static final int FREEDOM_PER_SIGNAL = 4;

    /** The samples on each side from which the local variance is taken. */
    private static final int NEIGHBOURS = 8;

    /** The deviance that a signal is charged when omissions are compared, and how near the best another must come. */
    private static final double PRICE = 2;

    private static final double AS_GOOD = 10;

    /** {@code merit} is the gain in deviance, less the signals' price; {@code left} is a share of the sum of squares. */
    private record Finding(OutputTrace trace, Omission omission, double chance, double merit, double left) {}

    private final List<Finding> findings = new ArrayList<>();

    /** The test of one output. */
    LackOfFit(Linearisation fit, int set, Track track) {
        for (OutputTrace trace : OutputTrace.of(fit, set, track)) {
            SerialRegression plain = SerialRegression.of(trace.residuals(), trace.adjusted());
            for (Omission omission : Omission.values()) {
                omission.signals(trace, plain.order() > 0).forEach(signals -> test(trace, plain, omission, signals));
            }
        }
    }

    /** Whether the residuals of any transient in a fit are unlikely to be noise. */
    public static boolean isIn(Linearisation fit) {
        return IntStream.range(0, fit.sets())
                .anyMatch(set -> tracks(fit, set).stream()
                        .anyMatch(track -> new LackOfFit(fit, set, track).chance() < UNLIKELY));
    }

    /** Those that can be tested: none of a spectrum, or of a record whose stated covariance has mixed its residuals. */
    static List<Track> tracks(Linearisation fit, int set) {
        var data = fit.blocks().get(set).data();
        return data.transientRecord().isPresent()
                        && data.covariance().filter(c -> c.count() > c.rows()).isEmpty()
                ? fit.tracks(set)
                : List.of();
    }

    /** The probability that noise alone would be explained so well. */
    double chance() {
        return findings.isEmpty() ? 1 : findings.size() * strongest().chance;
    }

    /** Whether the residuals are clearly not noise. */
    boolean isClear() {
        return chance() < IMPLAUSIBLE || (chance() < UNLIKELY && strongest().left < LITTLE_LEFT);
    }

    private Finding strongest() {
        return Collections.min(findings, Comparator.comparingDouble(Finding::chance));
    }

    /** The omissions that explain the residuals best. Under a single step, all look much alike. */
    List<Omission> likeliest() {
        OutputTrace trace = strongest().trace;
        List<Finding> rivals =
                findings.stream().filter(finding -> finding.trace.equals(trace)).toList();
        double best = rivals.stream().mapToDouble(Finding::merit).max().orElseThrow();
        return rivals.stream()
                .filter(finding -> finding.merit >= best - AS_GOOD)
                .map(Finding::omission)
                .distinct()
                .toList();
    }

    private void test(OutputTrace trace, SerialRegression plain, Omission omission, Signals set) {
        List<double[]> signals = set.columns();
        int most = (trace.length() - plain.unknowns()) / FREEDOM_PER_SIGNAL;
        if (signals.size() <= most) {
            compare(trace, plain, omission, signals, set.choices());
            return;
        }
        List<double[]> chosen = new ArrayList<>();
        double choices = set.choices();
        for (int count = 1; count <= most; count++) {
            chosen.add(Collections.min(signals, Comparator.comparingDouble(signal -> left(trace, chosen, signal))));
            choices *= (signals.size() - count + 1.0) / count;
            compare(trace, plain, omission, chosen, choices);
        }
    }

    /** The sum of squares that is left with one more signal. */
    private static double left(OutputTrace trace, List<double[]> chosen, double[] signal) {
        double[] rest = new ColumnSpace(Stream.of(trace.adjusted(), chosen, List.of(signal))
                        .flatMap(List::stream)
                        .map(double[]::clone)
                        .toArray(double[][]::new))
                .remainder(trace.residuals());
        return squares(rest);
    }

    private static double squares(double[] series) {
        return Columns.dot(series, series, series.length);
    }

    /** The gain is turned into the ratio of an F test, which is exact for independent noise. */
    private void compare(
            OutputTrace trace, SerialRegression plain, Omission omission, List<double[]> signals, double choices) {
        SerialRegression fuller = SerialRegression.of(
                trace.residuals(),
                Stream.concat(trace.adjusted().stream(), signals.stream()).toList());
        int freedom = trace.length() - Math.max(plain.unknowns(), fuller.unknowns());
        double gain = plain.deviance() - fuller.deviance();
        if (!signals.isEmpty() && freedom > 0 && !Double.isNaN(gain)) {
            double ratio = freedom * Math.expm1(gain / trace.length()) / loudness(plain, fuller);
            findings.add(new Finding(
                    trace,
                    omission,
                    choices * Quantiles.tail(signals.size(), freedom, ratio),
                    gain - PRICE * signals.size(),
                    squares(fuller.rest()) / squares(trace.residuals())));
        }
    }

    /** The variance of the noise where the signals act, over its mean; at least 1. Loud noise is no lack of fit. */
    private static double loudness(SerialRegression plain, SerialRegression fuller) {
        double[] noise = fuller.innovations();
        int n = noise.length;
        double[] sums = new double[n + 1];
        for (int k = 0; k < n; k++) {
            sums[k + 1] = sums[k] + noise[k] * noise[k];
        }
        double effect = 0;
        double weighted = 0;
        for (int k = 0; k < n; k++) {
            int from = Math.max(0, k - NEIGHBOURS);
            int to = Math.min(n, k + NEIGHBOURS + 1);
            double change = plain.rest()[k] - fuller.rest()[k];
            effect += change * change;
            weighted += change * change * (sums[to] - sums[from]) / (to - from);
        }
        double ratio = weighted / effect / (sums[n] / n);
        return ratio > 1 ? ratio : 1;
    }
}
