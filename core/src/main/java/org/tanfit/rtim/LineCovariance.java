package org.tanfit.rtim;

import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;
import org.tanfit.linalg.Complex;
import org.tanfit.linalg.SparseMatrix;

/**
 * The covariance of Gamma given the estimated Pi, line by line. With one input the error of output i is
 * {@code dY_i - H_i dU}, with {@code H_i = Y_i / U}.
 */
final class LineCovariance {
    private static final int FREEDOM = 32;

    /** Idle lines farther off than this say little of the noise at a line. */
    private static final int REACH = 8 * FREEDOM;

    /** Idle lines overrule the scatter between periods where an output shows this many times its variance. */
    private static final double DISTORTION = 3;

    private final double[][][] spectra;
    private final int[] lines;
    private final int inputs;
    private final int outputs;
    private final double[] floors;
    private final double[] power;
    private double inputShare;

    LineCovariance(TimeRecord record, double[][][] spectra, int[] lines) {
        this.spectra = spectra;
        this.lines = lines;
        inputs = record.inputs();
        outputs = record.outputs();
        floors = Noise.floors(record.y);
        power = Arrays.stream(record.u).mapToDouble(Noise::variance).toArray();
    }

    /** The covariance of vec(Gamma); empty if neither the periods nor idle lines show the noise. */
    Optional<SparseMatrix> of(LineScatter between, LineScatter idle) {
        double betweenCaution = caution(between);
        double idleCaution = caution(idle);
        var covariance = SparseMatrix.builder(2 * lines.length * outputs, 2 * lines.length * outputs);
        for (int n = 0; n < lines.length; n++) {
            int line = lines[n];
            LineScatter.Pool beside = idle.near(line, FREEDOM);
            boolean shown = idleCaution > 0 && beside.reach(line) <= REACH;
            if (betweenCaution == 0 && !shown) {
                return Optional.empty();
            }
            LineScatter.Pool repeated = between.near(line, FREEDOM);
            boolean useIdle = betweenCaution == 0 || (shown && distorted(beside, repeated));
            add(covariance, 2 * n * outputs, line, useIdle ? beside : repeated, useIdle ? idleCaution : betweenCaution);
        }
        return Optional.of(covariance.build());
    }

    /** The mean share of the variance that rests on the approximation for several inputs. */
    double inputShare() {
        return inputShare;
    }

    /** 0 if there are too few degrees of freedom. */
    private static double caution(LineScatter scatter) {
        return scatter.freedom(FREEDOM) < Noise.LEAST_FREEDOM ? 0 : Noise.caution(scatter.freedom(FREEDOM));
    }

    private boolean distorted(LineScatter.Pool idle, LineScatter.Pool between) {
        return IntStream.range(inputs, inputs + outputs)
                .anyMatch(c ->
                        idle.get(c, c).re() > DISTORTION * between.get(c, c).re());
    }

    /** The error is circular, so its real and its imaginary part each get half of its complex covariance. */
    private void add(SparseMatrix.Builder target, int at, int line, LineScatter.Pool pool, double caution) {
        for (int i = 0; i < outputs; i++) {
            double own = pool.get(inputs + i, inputs + i).re();
            for (int k = 0; k < outputs; k++) {
                Complex half = error(pool, line, i, k).times(caution / 2);
                double re = half.re() + (i == k ? floors[i] + Noise.RIDGE * own : 0);
                double im = i == k ? 0 : half.im();
                target.add(at + i, at + k, re)
                        .add(at + outputs + i, at + outputs + k, re)
                        .add(at + outputs + i, at + k, im)
                        .add(at + i, at + outputs + k, -im);
            }
            double added = inputs == 1 ? 0 : added(pool, line, i);
            inputShare += added / (added + own + floors[i]) / lines.length / outputs;
        }
    }

    private Complex error(LineScatter.Pool pool, int line, int i, int k) {
        Complex direct = pool.get(inputs + i, inputs + k);
        if (inputs > 1) {
            return direct.plus(new Complex(i == k ? added(pool, line, i) : 0, 0));
        }
        Complex first = amplitude(1 + i, line).over(amplitude(0, line));
        Complex second = amplitude(1 + k, line).over(amplitude(0, line)).conjugate();
        return direct.minus(first.times(pool.get(0, 1 + k)))
                .plus(first.times(pool.get(0, 0)).minus(pool.get(1 + i, 0)).times(second));
    }

    private double added(LineScatter.Pool pool, int line, int output) {
        double[] levels =
                IntStream.range(0, inputs).mapToDouble(j -> pool.get(j, j).re()).toArray();
        double[] squares = IntStream.range(0, inputs)
                .mapToDouble(j -> Lines.power(spectra[j], line))
                .toArray();
        return Noise.inputShare(levels, squares, power) * Lines.power(spectra[inputs + output], line);
    }

    private Complex amplitude(int channel, int line) {
        return Lines.amplitude(spectra[channel], line);
    }
}
