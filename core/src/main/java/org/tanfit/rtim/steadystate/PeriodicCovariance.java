package org.tanfit.rtim.steadystate;

import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;
import org.tanfit.linalg.Complex;
import org.tanfit.linalg.SparseMatrix;

/**
 * The covariance of Gamma given the estimated Pi, line by line. With one input the error of output i is {@code dY_i -
 * H_i dU}, with {@code H_i = Y_i / U}. This is the first-order error of a measured frequency response (Pintelon and
 * Schoukens, 2012, chapter 2).
 */
final class PeriodicCovariance {

    /** Idle (unexcited) lines farther off than eight pools say little of the noise at a line. */
    private static final int FARTHEST_IDLE_LINE = 8 * SpectralNoise.POOLED_FREEDOM;

    /**
     * Idle lines overrule the scatter between periods where an output shows this many times its variance. Two pools of
     * the same noise hardly ever differ so much, so the excess is distortion.
     */
    private static final double DISTORTION_RATIO = 3;

    private final double[][][] spectra;
    private final int[] lines;
    private final int inputs;
    private final int outputs;
    private final double[] varianceFloors;

    /** Each input's variance. */
    private final double[] power;

    private double inputShare;

    PeriodicCovariance(SampledSignals record, double[][][] spectra, int[] lines) {
        this.spectra = spectra;
        this.lines = lines;
        inputs = record.inputs();
        outputs = record.outputs();
        varianceFloors = NoiseStatistics.varianceFloors(record.y());
        power = Arrays.stream(record.u()).mapToDouble(NoiseStatistics::variance).toArray();
    }

    /** The covariance of vec(Gamma); empty if neither the periods nor idle lines show the noise. */
    Optional<SparseMatrix> of(SpectralNoise between, SpectralNoise idle) {
        double betweenFactor = studentFactor(between);
        double idleFactor = studentFactor(idle);
        var covariance = SparseMatrix.builder(2 * lines.length * outputs, 2 * lines.length * outputs);
        for (int n = 0; n < lines.length; n++) {
            int line = lines[n];
            SpectralNoise.Pool beside = idle.near(line);
            boolean idleIsNear = idleFactor > 0 && beside.farthestFrom(line) <= FARTHEST_IDLE_LINE;
            if (betweenFactor == 0 && !idleIsNear) {
                return Optional.empty();
            }
            SpectralNoise.Pool repeated = between.near(line);
            boolean useIdle = betweenFactor == 0 || (idleIsNear && distorted(beside, repeated));
            add(covariance, 2 * n * outputs, line, useIdle ? beside : repeated, useIdle ? idleFactor : betweenFactor);
        }
        return Optional.of(covariance.build());
    }

    /** The mean share of the variance that rests on the approximation for several inputs. */
    double inputShare() {
        return inputShare;
    }

    /** {@link NoiseStatistics#studentFactor} for its pools; 0 if they have too few degrees of freedom to be used. */
    private static double studentFactor(SpectralNoise noise) {
        return noise.pooledFreedom() < NoiseStatistics.LEAST_NOISE_FREEDOM
                ? 0
                : NoiseStatistics.studentFactor(noise.pooledFreedom());
    }

    private boolean distorted(SpectralNoise.Pool idle, SpectralNoise.Pool between) {
        return IntStream.range(inputs, inputs + outputs)
                .anyMatch(c -> idle.get(c, c).re()
                        > DISTORTION_RATIO * between.get(c, c).re());
    }

    /** The error is circular, so its real and its imaginary part each get half of its complex covariance. */
    private void add(SparseMatrix.Builder target, int at, int line, SpectralNoise.Pool pool, double studentFactor) {
        for (int i = 0; i < outputs; i++) {
            double own = pool.get(inputs + i, inputs + i).re();
            for (int k = 0; k < outputs; k++) {
                Complex half = errorCovariance(pool, line, i, k).times(studentFactor / 2);
                double re = half.re() + (i == k ? varianceFloors[i] + NoiseStatistics.VARIANCE_RIDGE * own : 0);
                double im = i == k ? 0 : half.im();
                target.add(at + i, at + k, re)
                        .add(at + outputs + i, at + outputs + k, re)
                        .add(at + outputs + i, at + k, im)
                        .add(at + i, at + outputs + k, -im);
            }
            double inputNoiseVariance = inputs == 1 ? 0 : inputNoiseVariance(pool, line, i);
            inputShare += inputNoiseVariance / (inputNoiseVariance + own + varianceFloors[i]) / lines.length / outputs;
        }
    }

    private Complex errorCovariance(SpectralNoise.Pool pool, int line, int i, int k) {
        Complex direct = pool.get(inputs + i, inputs + k);
        if (inputs > 1) {
            return direct.plus(new Complex(i == k ? inputNoiseVariance(pool, line, i) : 0, 0));
        }
        Complex first = amplitude(1 + i, line).over(amplitude(0, line));
        Complex second = amplitude(1 + k, line).over(amplitude(0, line)).conjugate();
        return direct.minus(first.times(pool.get(0, 1 + k)))
                .plus(first.times(pool.get(0, 0)).minus(pool.get(1 + i, 0)).times(second));
    }

    /** The variance that the noise of several inputs adds to an output at a line. */
    private double inputNoiseVariance(SpectralNoise.Pool pool, int line, int output) {
        double[] levels =
                IntStream.range(0, inputs).mapToDouble(j -> pool.get(j, j).re()).toArray();
        double[] squares = IntStream.range(0, inputs)
                .mapToDouble(j -> ExcitedLines.power(spectra[j], line))
                .toArray();
        return NoiseStatistics.inputNoiseRatio(levels, squares, power)
                * ExcitedLines.power(spectra[inputs + output], line);
    }

    private Complex amplitude(int channel, int line) {
        return ExcitedLines.amplitude(spectra[channel], line);
    }
}
