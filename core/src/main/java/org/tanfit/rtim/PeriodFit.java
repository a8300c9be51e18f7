package org.tanfit.rtim;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.tanfit.input.InputException;
import org.tanfit.input.shared.Words;
import org.tanfit.linalg.Matrix;
import org.tanfit.linalg.SparseMatrix;

/** Estimates Pi and Gamma from whole periods of even samples: the spectrum of their mean, at the excited lines. */
final class PeriodFit {
    private static final String CURE = "check the number of samples in a period";
    private static final double MOST_DRIFT = 0.4;
    private static final double QUIET_DRIFT = 0.05;
    private static final double LEAST_EXPLAINED = 0.75;

    private final TimeRecord record;
    private final int period;
    private final int periods;
    private final List<String> warnings = new ArrayList<>();

    private PeriodFit(TimeRecord record, int period) {
        this.record = record;
        this.period = period;
        periods = record.size() / period;
        if (periods == 0) {
            throw new InputException("the record has " + record.size() + " samples, less than one period of " + period
                    + "; " + CURE + ", or skip less");
        }
    }

    /** The record is in the order of time. Its last whole periods are used, as they are nearest to steady state. */
    static RecordEstimate of(TimeRecord record, int period) {
        return new PeriodFit(record, period).estimate();
    }

    private RecordEstimate estimate() {
        double step = step();
        Fourier fourier = new Fourier(period);
        double[][] residuals = Arrays.stream(record.channels())
                .map(x -> Arrays.copyOfRange(x, x.length - periods * period, x.length))
                .toArray(double[][]::new);
        double[][][] spectra = Arrays.stream(residuals)
                .map(x -> fourier.amplitudes(removeMeanPeriod(x)))
                .toArray(double[][][]::new);
        LineScatter scatter = LineScatter.between(residuals, period, fourier);
        int[] clear = Lines.excited(spectra, record.u, scatter, false);
        boolean broadband = Lines.broadband(spectra, record.inputs(), clear);
        int[] lines = broadband ? Lines.excited(spectra, record.u, scatter, true) : clear;
        if (lines.length == 0) {
            throw new InputException(
                    "the input shows no line that repeats; " + CURE + ", and the columns that were read");
        }
        warn(residuals, spectra, lines);
        LineCovariance errors = new LineCovariance(record, spectra, lines);
        SparseMatrix covariance = errors.of(scatter, broadband ? LineScatter.none() : LineScatter.idle(spectra, lines))
                .orElse(null);
        if (covariance == null) {
            warnings.add("there is no second period and no idle line nearby to show the noise, " + Noise.UNKNOWN);
        }
        Noise.noisyInputs(errors.inputShare()).ifPresent(warnings::add);
        Matrix amplitudes = Matrix.of(spectra.length, 2 * lines.length, (c, j) -> spectra[c][j % 2][lines[j / 2]]);
        SparseMatrix xi = Waves.rotations(Arrays.stream(lines)
                .mapToDouble(k -> 2 * Math.PI * k / (period * step))
                .toArray());
        return new RecordEstimate(
                Rtim.of(xi, amplitudes.block(0, 0, record.inputs(), xi.rows())),
                amplitudes.block(record.inputs(), 0, record.outputs(), xi.rows()),
                covariance,
                warnings,
                record.name());
    }

    /** The time between samples, from a straight line through all times, which averages their rounding out. */
    private double step() {
        double[] t = record.t;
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
        if (drift > QUIET_DRIFT) {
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
                .filter(j -> Noise.variance(record.u[j]) > 0)
                .mapToDouble(j -> Arrays.stream(lines)
                                .mapToDouble(k -> Lines.power(spectra[j], k) / 2)
                                .sum()
                        / Noise.variance(record.u[j]))
                .max()
                .orElse(1);
        if (explained < LEAST_EXPLAINED) {
            warnings.add(Noise.unexplained(1 - explained, CURE));
        }
        if (periods > 1) {
            Noise.transientPart(record, residuals).ifPresent(warnings::add);
        } else {
            warnings.add(
                    "one period cannot show a transient or a wrong period; the record is taken to be in steady state");
        }
    }
}
