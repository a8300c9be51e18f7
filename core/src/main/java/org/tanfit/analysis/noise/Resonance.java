package org.tanfit.analysis.noise;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.tanfit.linalg.shared.Columns;

/** The lightly damped mode whose response to an input is most like the residuals of a trace. */
final class Resonance {
    /** The damping ratio of the trial modes, and the factor between their frequencies, which is about their width. */
    private static final double DAMPING = 0.05;

    private static final double SPACING = 1.1;

    /** A mode turns at least so often within the record, or the lags stand for it. */
    private static final double FEWEST_TURNS = 2;

    /** The signals only have to be like a mode's, so intervals that agree to this share count as one. */
    private static final double SAME_INTERVAL = 1e-3;

    private final OutputTrace trace;

    private Resonance(OutputTrace trace) {
        this.trace = trace;
    }

    /** Its response, and that through the same mode twice more, which makes up for an error in the pole. */
    static List<Signals> of(OutputTrace trace, double[] input) {
        Resonance scan = new Resonance(trace);
        double span = trace.times()[trace.length() - 1];
        double[][] drive = {input, new double[input.length]};
        double best = 0;
        double likeness = 0;
        int tried = 0;
        for (double turns = FEWEST_TURNS; span > 0 && 2 * turns < input.length; turns *= SPACING, tried++) {
            double omega = 2 * Math.PI * turns / span;
            double found = scan.likeness(scan.response(omega, drive));
            best = found > likeness ? omega : best;
            likeness = found > likeness ? found : likeness;
        }
        if (best == 0) {
            return List.of();
        }
        double[][] once = scan.response(best, drive);
        double[][] twice = scan.response(best, scan.integral(once));
        double[][] thrice = scan.response(best, scan.integral(twice));
        return List.of(new Signals(
                Stream.of(once, twice, thrice)
                        .flatMap(Arrays::stream)
                        .map(signal -> trace.column(k -> signal[k]))
                        .toList(),
                tried));
    }

    /** The drive whose changes are this signal. */
    private double[][] integral(double[][] signal) {
        double[][] sums = new double[2][trace.length()];
        for (int part = 0; part < sums.length; part++) {
            for (int k = 0; k < trace.length(); k++) {
                sums[part][k] = (k == 0 ? 0 : sums[part][k - 1]) + signal[part][k] * trace.interval(k);
            }
        }
        return sums;
    }

    private double likeness(double[][] response) {
        double products = 0;
        double squares = 0;
        for (double[] part : response) {
            double[] column = trace.column(k -> part[k]);
            products += Math.pow(Columns.dot(column, trace.residuals(), column.length), 2);
            squares += Columns.dot(column, column, column.length);
        }
        return products / squares;
    }

    /** The ringing that the changes of a drive set off; both are given by their real and imaginary parts. */
    private double[][] response(double omega, double[][] drive) {
        double[][] z = new double[2][trace.length()];
        double interval = -1;
        double c = 0;
        double s = 0;
        double x = 0;
        double y = 0;
        for (int k = 0; k < trace.length(); k++) {
            if (Math.abs(trace.interval(k) - interval) > SAME_INTERVAL * interval) {
                interval = trace.interval(k);
                c = Math.exp(-DAMPING * omega * interval) * Math.cos(omega * interval);
                s = Math.exp(-DAMPING * omega * interval) * Math.sin(omega * interval);
            }
            x += drive[0][k] - (k == 0 ? 0 : drive[0][k - 1]);
            y += drive[1][k] - (k == 0 ? 0 : drive[1][k - 1]);
            z[0][k] = c * x - s * y;
            z[1][k] = c * y + s * x;
            x = z[0][k];
            y = z[1][k];
        }
        return z;
    }
}
