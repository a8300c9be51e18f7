package org.tanfit.solver.gradient.search;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.tanfit.lft.Model;
import org.tanfit.lft.Probe;
import org.tanfit.lft.shared.Structured;
import org.tanfit.linalg.Complex;
import org.tanfit.recovery.residual.Curve.Sample;
import org.tanfit.recovery.residual.ResidualBlock;
import org.tanfit.rtim.Transient;

/**
 * Rough values of H to the right of the imaginary axis, as the ratio of the Laplace transforms of a transient's output
 * and input. There {@code exp(-s t)} dies out within the record, so its end does not show, and no black box is needed.
 */
final class LaplaceRatio {
    /** The least real part of s times the record's span. What comes after the record then weighs 0.25 %. */
    private static final double DECAY = 6;

    /** The highest frequency times the usual interval. A straight line between samples is then right to some 5 %. */
    private static final double HIGHEST = 0.8;

    /** The share of the intervals that are shorter than the usual one, which suits logarithmic times too. */
    private static final double SHORT_SHARE = 0.1;

    /** Where {@code exp(-s t)} is below exp of minus this, the rest of the record adds nothing. */
    private static final double FADED = 25;

    /** Below this size of {@code s h}, two terms of a series are more exact than the closed form. */
    private static final double SMALL = 1e-4;

    private final Transient record;
    private final int[] rows;
    private final double[] times;
    private final double[][] deviations;
    private final double[] baselines;
    private final double sigma;

    private LaplaceRatio(ResidualBlock block, Transient record, boolean hasBaseline) {
        this.record = record;
        int[] all = record.rowsByTime();
        int onset = Horizons.onset(record);
        boolean recorded = record.drive() == Transient.Drive.RECORDED;
        int first = Math.min(
                all.length - 1, recorded && record.hold() == Transient.Hold.LINEAR ? Math.max(0, onset - 1) : onset);
        rows = Arrays.copyOfRange(all, first, all.length);
        double start = recorded ? record.time(rows[0]) : 0;
        times = Arrays.stream(rows).mapToDouble(row -> record.time(row) - start).toArray();
        deviations = Horizons.deviations(block, record);
        baselines = new double[record.outputs()];
        double noise = 0;
        for (int o = 0; o < baselines.length; o++) {
            double[] y = record.output(o);
            double[] own = deviations[o];
            int[] fitted =
                    Arrays.stream(all).filter(row -> Double.isFinite(own[row])).toArray();
            baselines[o] = !hasBaseline
                    ? 0
                    : Arrays.stream(fitted)
                            .limit(Math.max(1, onset))
                            .mapToDouble(row -> y[row])
                            .average()
                            .orElse(0);
            noise = Math.max(noise, roughness(y, own, fitted));
        }
        sigma = noise;
    }

    /** The whitened noise level, from the median of the second differences. */
    private static double roughness(double[] y, double[] deviations, int[] rows) {
        double[] sizes = IntStream.range(2, rows.length)
                .mapToDouble(k -> Math.abs(y[rows[k]] - 2 * y[rows[k - 1]] + y[rows[k - 2]]) / deviations[rows[k]])
                .sorted()
                .toArray();
        return sizes.length == 0 ? 0 : sizes[sizes.length / 2] / Math.sqrt(6);
    }

    /** Empty unless the block is a transient that one input alone drives, from rest or from an equilibrium. */
    static Optional<LaplaceRatio> of(Model model, ResidualBlock block) {
        Optional<Transient> record = block.data().transientRecord();
        if (record.isEmpty() || model.inputs() > 1 || !(model instanceof Structured structured)) {
            return Optional.empty();
        }
        Transient.Start start = record.get().start();
        return start == Transient.Start.FREE
                        || (start == Transient.Start.REST
                                && structured.dynamics().hasInitialState())
                ? Optional.empty()
                : Optional.of(new LaplaceRatio(
                        block,
                        record.get(),
                        start == Transient.Start.STEADY
                                || record.get().hasOffset()
                                || structured.dynamics().hasOffsets()));
    }

    /** Values for each output at so many frequencies, each moved right by {@code shift} times itself at least. */
    List<Sample> shifted(double shift, int points) {
        double span = times[times.length - 1];
        double[] intervals = IntStream.range(1, times.length)
                .mapToDouble(k -> times[k] - times[k - 1])
                .filter(h -> h > 0)
                .sorted()
                .toArray();
        List<Sample> samples = new ArrayList<>();
        if (intervals.length == 0) {
            return samples;
        }
        double lowest = DECAY / 2 / span;
        double highest = HIGHEST / intervals[(int) (SHORT_SHARE * intervals.length)];
        double[] input = record.input(0);
        double[] doses = record.doses(0);
        for (int o = 0; o < record.outputs() && highest > lowest; o++) {
            double[] output = record.output(o);
            for (int k = 0; k < points; k++) {
                double omega = lowest * Math.pow(highest / lowest, k / (points - 1.0));
                Complex s = new Complex(Math.max(shift * omega, DECAY / span), omega);
                Sample sample = ratio(s, o, output, inputTransform(s, input, doses));
                if (sample.value().abs() > sample.deviation()
                        && Double.isFinite(sample.value().abs())) {
                    samples.add(sample);
                }
            }
        }
        return samples;
    }

    private Complex inputTransform(Complex s, double[] input, double[] doses) {
        if (record.drive() != Transient.Drive.RECORDED) {
            Complex size = new Complex(record.amplitude(), 0);
            return record.drive() == Transient.Drive.STEP ? size.over(s) : size;
        }
        double level = record.start() == Transient.Start.STEADY ? input[record.rowsByTime()[0]] : 0;
        int step = record.hold() == Transient.Hold.LINEAR ? 1 : 0;
        Complex sum = Complex.ZERO;
        for (int k = 0; k + 1 < rows.length && s.re() * times[k] < FADED; k++) {
            Complex[] ends = weights(s, times[k], times[k + 1]);
            sum = sum.plus(ends[0].times(input[rows[k]] - level))
                    .plus(ends[1].times(input[rows[k + step]] - level))
                    .plus(decay(s, times[k]).times(doses[rows[k]]));
        }
        return sum;
    }

    /** The output is held at its first sample until then, and follows straight lines after it. */
    private Sample ratio(Complex s, int output, double[] y, Complex input) {
        Complex sum = Complex.ZERO;
        double variance = 0;
        double before = 0;
        int last = -1;
        for (int k = 0; k < rows.length && s.re() * before < FADED; k++) {
            int row = rows[k];
            if (Double.isFinite(deviations[output][row])) {
                Complex[] ends = weights(s, before, times[k]);
                sum = sum.plus(ends[0].times(y[last < 0 ? row : last] - baselines[output]))
                        .plus(ends[1].times(y[row] - baselines[output]));
                variance += Math.pow(ends[0].plus(ends[1]).abs() * deviations[output][row], 2);
                before = times[k];
                last = row;
            }
        }
        return new Sample(new Probe(s, 0, output, 0), sum.over(input), sigma * Math.sqrt(variance) / input.abs());
    }

    /** The transform of a straight line between two times, as the weights of its two ends. */
    private static Complex[] weights(Complex s, double from, double to) {
        Complex x = s.times(to - from);
        Complex whole;
        Complex late;
        if (Math.abs(x.re()) + Math.abs(x.im()) < SMALL) {
            whole = Complex.ONE.minus(x.times(0.5));
            late = new Complex(0.5, 0).minus(x.times(1.0 / 3));
        } else {
            Complex end = decay(s, to - from);
            whole = Complex.ONE.minus(end).over(x);
            late = whole.minus(end).over(x);
        }
        Complex scale = decay(s, from).times(to - from);
        return new Complex[] {whole.minus(late).times(scale), late.times(scale)};
    }

    private static Complex decay(Complex s, double time) {
        return new Complex(Math.cos(s.im() * time), -Math.sin(s.im() * time)).times(Math.exp(-s.re() * time));
    }
}
