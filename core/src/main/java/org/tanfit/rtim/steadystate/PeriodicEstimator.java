package org.tanfit.rtim.steadystate;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.tanfit.input.InputException;
import org.tanfit.input.shared.Words;
import org.tanfit.linalg.Matrix;
import org.tanfit.linalg.SparseMatrix;

/** Estimates Pi and Gamma from whole periods of even samples: the spectrum of their mean, at the excited lines. */
public final class PeriodicEstimator {
    private static final String CHECK_PERIOD = "check the number of samples in a period";

    /** How far a time may be off the even grid, in steps. One missing row puts some time half a step off. */
    private static final double MOST_DRIFT = 0.4;

    /**
     * Up to this many steps the times count as rounded, with no warning: the phase at half the rate is then off by 9
     * degrees at most.
     */
    private static final double UNREPORTED_DRIFT = 0.05;

    /**
     * The share of an input's power that the excited lines must hold. It is low because the weak lines of a broadband
     * input are rightly passed over.
     */
    private static final double LEAST_EXPLAINED_INPUT = 0.75;

    private final SampledSignals record;
    private final int period;
    private final int periods;
    private final List<String> warnings = new ArrayList<>();

    private PeriodicEstimator(SampledSignals record, int period) {
        this.record = record;
        this.period = period;
        periods = record.size() / period;
        if (periods == 0) {
            throw new InputException("the record has " + record.size() + " samples, less than one period of " + period
                    + "; " + CHECK_PERIOD + ", or skip less");
        }
    }

    /** The record is in the order of time. Its last whole periods are used, as they are nearest to steady state. */
    public static RtimEstimate of(SampledSignals record, int period) {
        return new PeriodicEstimator(record, period).estimate();
    }

    private RtimEstimate estimate() {
        double step = samplingInterval();
        Fft fft = new Fft(period);
        double[][] residuals = Arrays.stream(record.channels())
                .map(x -> Arrays.copyOfRange(x, x.length - periods * period, x.length))
                .toArray(double[][]::new);
        double[][][] spectra = Arrays.stream(residuals)
                .map(x -> fft.amplitudes(removeMeanPeriod(x)))
                .toArray(double[][][]::new);
        SpectralNoise betweenPeriods = SpectralNoise.betweenPeriods(residuals, period, fft);
        int[] clear = ExcitedLines.excited(spectra, record.u(), betweenPeriods, false);
        boolean broadband = ExcitedLines.isBroadband(spectra, record.inputs(), clear);
        int[] lines = broadband ? ExcitedLines.excited(spectra, record.u(), betweenPeriods, true) : clear;
        if (lines.length == 0) {
            throw new InputException(
                    "the input shows no line that repeats; " + CHECK_PERIOD + ", and the columns that were read");
        }
        warn(residuals, spectra, lines);
        PeriodicCovariance errors = new PeriodicCovariance(record, spectra, lines);
        SparseMatrix covariance = errors.of(
                        betweenPeriods, broadband ? SpectralNoise.none() : SpectralNoise.atIdleLines(spectra, lines))
                .orElse(null);
        if (covariance == null) {
            warnings.add("there is no second period and no idle line nearby to show the noise, "
                    + NoiseStatistics.NO_COVARIANCE);
        }
        ResidualChecks.noisyInputs(errors.inputShare()).ifPresent(warnings::add);
        Matrix amplitudes = Matrix.of(spectra.length, 2 * lines.length, (c, j) -> spectra[c][j % 2][lines[j / 2]]);
        SparseMatrix xi = GeneratorSignals.rotations(Arrays.stream(lines)
                .mapToDouble(k -> 2 * Math.PI * k / (period * step))
                .toArray());
        return new RtimEstimate(
                xi,
                amplitudes.block(0, 0, record.inputs(), xi.rows()),
                amplitudes.block(record.inputs(), 0, record.outputs(), xi.rows()),
                covariance,
                warnings);
    }

    /** The time between samples, from a straight line through all times, which averages their rounding out. */
    private double samplingInterval() {
        double[] t = record.t();
        int n = t.length;
        double middle = (n - 1) / 2.0;
        double mean = Arrays.stream(t).map(time -> time - t[0]).average().orElseThrow();
        double step = IntStream.range(0, n)
                        .mapToDouble(k -> (k - middle) * (t[k] - t[0] - mean))
                        .sum()
                / (n * ((double) n * n - 1) / 12);
        double drift = IntStream.range(0, n)
                .mapToDouble(k -> Math.abs((t[k] - t[0] - mean) / step - (k - middle)))
                .max()
                .orElseThrow();
        if (!(drift <= MOST_DRIFT)) {
            int worst = IntStream.range(1, n)
                    .reduce((a, b) -> Math.abs(t[b] - t[b - 1] - step) > Math.abs(t[a] - t[a - 1] - step) ? b : a)
                    .orElseThrow();
            throw new InputException("a period in samples needs even times, but the step "
                    + Words.number(t[worst - 1] - t[0]) + " s after the start is "
                    + Words.rounded(t[worst] - t[worst - 1], 4)
                    + " s and the mean is " + Words.rounded(step, 4)
                    + " s; restore missing rows or digits, or name the tones (--tones-hz), which takes any times");
        }
        if (drift > UNREPORTED_DRIFT) {
            warnings.add("the times are off an even grid by up to " + Math.round(100 * drift)
                    + " % of a step and are taken as rounded; if they are exact, name the tones (--tones-hz)");
        }
        return step;
    }

    /** Takes the mean period off each period of x, and gives it without its own mean. */
    private double[] removeMeanPeriod(double[] x) {
        double origin = x[0];
        double[] mean = new double[period];
        for (int k = 0; k < x.length; k++) {
            mean[k % period] += x[k] - origin;
        }
        Arrays.setAll(mean, k -> mean[k] / periods);
        Arrays.setAll(x, k -> x[k] - origin - mean[k % period]);
        double offset = Arrays.stream(mean).average().orElseThrow();
        return Arrays.stream(mean).map(value -> value - offset).toArray();
    }

    private void warn(double[][] residuals, double[][][] spectra, int[] lines) {
        int unused = record.size() - periods * period;
        if (unused > 1) {
            warnings.add("the first " + unused + " samples are left out, as they make no whole period");
        }
        double explained = IntStream.range(0, record.inputs())
                .filter(j -> NoiseStatistics.variance(record.u()[j]) > 0)
                .mapToDouble(j -> Arrays.stream(lines)
                                .mapToDouble(k -> ExcitedLines.power(spectra[j], k) / 2)
                                .sum()
                        / NoiseStatistics.variance(record.u()[j]))
                .max()
                .orElse(1);
        if (explained < LEAST_EXPLAINED_INPUT) {
            warnings.add(ResidualChecks.unexplainedInput(1 - explained, CHECK_PERIOD));
        }
        if (periods > 1) {
            ResidualChecks.transientInOutput(record, residuals).ifPresent(warnings::add);
        } else {
            warnings.add(
                    "one period cannot show a transient or a wrong period; the record is taken to be in steady state");
        }
    }
}
