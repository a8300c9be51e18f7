package org.tanfit.rtim.steadystate;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.tanfit.linalg.LinearAlgebra;
import org.tanfit.linalg.Matrix;
import org.tanfit.linalg.SparseMatrix;

/**
 * The covariance of Gamma given the estimated Pi. With one input, row i of Gamma is {@code Pi H_i(Xi)}, so its error is
 * {@code dGamma_i - dPi H_i(Xi)}, and the estimates themselves show {@code H_i(Xi)}.
 */
final class RegressionCovariance {
    /** Two blocks that are correlated less than this are orthogonal but for rounding, and get no entries. */
    private static final double NEGLIGIBLE_CORRELATION = 1e-12;

    /** Arnoldi's process ends when a new vector keeps less than this share of its length: half the digits are gone. */
    private static final double ARNOLDI_BREAKDOWN = 1e-8;

    private final Regression fit;
    private final RegressionNoise noise;
    private final LinearAlgebra algebra;
    private final int inputs;
    private final int outputs;
    private final double[] varianceFloors;

    /** Each input's variance. */
    private final double[] power;

    RegressionCovariance(SampledSignals record, Regression fit, RegressionNoise noise, LinearAlgebra algebra) {
        this.fit = fit;
        this.noise = noise;
        this.algebra = algebra;
        inputs = record.inputs();
        outputs = record.outputs();
        varianceFloors = NoiseStatistics.varianceFloors(record.y());
        power = Arrays.stream(record.u()).mapToDouble(NoiseStatistics::variance).toArray();
    }

    /** The covariance of vec(Gamma) for these blocks, whose regressors stand in Gamma in this order. */
    SparseMatrix of(int[] blocks, int[] order) {
        int[] place = new int[fit.regressors.columns()];
        IntStream.range(0, order.length).forEach(k -> place[order[k]] = k * outputs);
        var covariance = SparseMatrix.builder(order.length * outputs, order.length * outputs);
        Map<GramBlock, List<BlockGains>> groups = Arrays.stream(blocks)
                .mapToObj(this::blockGains)
                .collect(Collectors.groupingBy(
                        blockGains -> fit.group(blockGains.start), LinkedHashMap::new, Collectors.toList()));
        groups.forEach((group, parts) -> {
            for (BlockGains a : parts) {
                parts.forEach(b -> add(group, a, b, place, covariance));
            }
        });
        return covariance.build();
    }

    /** A block, with {@code H_i(Xi)} for each output if there is one input. */
    private record BlockGains(int block, int start, int size, List<Matrix> gains) {}

    private BlockGains blockGains(int block) {
        GeneratorSignals waves = fit.regressors.blocks.get(block);
        List<Matrix> gains = IntStream.range(0, inputs == 1 ? outputs : 0)
                .mapToObj(i -> gain(waves.xi, amplitudes(block, 0), amplitudes(block, 1 + i)))
                .toList();
        return new BlockGains(block, fit.regressors.starts[block], waves.size(), gains);
    }

    private void add(GramBlock group, BlockGains a, BlockGains b, int[] place, SparseMatrix.Builder target) {
        Matrix unitCovariance =
                Matrix.of(a.size, b.size, (r, c) -> fit.inflation * group.inverse(a.start + r, b.start + c));
        if (unitCovariance.maxAbs()
                < NEGLIGIBLE_CORRELATION
                        * Math.sqrt(group.inverse(a.start, a.start) * group.inverse(b.start, b.start))) {
            return;
        }
        for (int i = 0; i < outputs; i++) {
            for (int k = 0; k < outputs; k++) {
                Matrix entries = entries(unitCovariance, a, i, b, k);
                for (int r = 0; r < a.size; r++) {
                    for (int c = 0; c < b.size; c++) {
                        target.add(place[a.start + r] + i, place[b.start + c] + k, entries.get(r, c));
                    }
                    if (a.block == b.block && i == k) {
                        double own = noiseCovariance(a, inputs + i, a, inputs + i) * unitCovariance.get(r, r);
                        double floor = varianceFloors[i] * fit.regressors.rows() / group.sumOfSquares(a.start + r);
                        target.add(
                                place[a.start + r] + i,
                                place[a.start + r] + i,
                                floor + NoiseStatistics.VARIANCE_RIDGE * own);
                    }
                }
            }
        }
    }

    /** The covariance of output i on block a with output k on block b. */
    private Matrix entries(Matrix unitCovariance, BlockGains a, int i, BlockGains b, int k) {
        Matrix direct = unitCovariance.times(noiseCovariance(a, inputs + i, b, inputs + k));
        if (inputs > 1) {
            return i == k
                    ? direct.plus(unitCovariance.times(
                            Math.sqrt(inputNoiseVariance(a.block, i) * inputNoiseVariance(b.block, i))))
                    : direct;
        }
        Matrix left = algebra.multiply(a.gains.get(i).transpose(), unitCovariance);
        return direct.minus(left.times(noiseCovariance(a, 0, b, 1 + k)))
                .plus(algebra.multiply(
                        left.times(noiseCovariance(a, 0, b, 0))
                                .minus(unitCovariance.times(noiseCovariance(a, 1 + i, b, 0))),
                        b.gains.get(k)));
    }

    /** The covariance of one channel's noise near block a with another's near block b. */
    private double noiseCovariance(BlockGains a, int first, BlockGains b, int second) {
        return noise.covariance(first, second)
                * noise.deviationFactor(a.block, first)
                * noise.deviationFactor(b.block, second);
    }

    private double variance(int block, int channel) {
        return noise.covariance(channel, channel) * Math.pow(noise.deviationFactor(block, channel), 2);
    }

    /** The variance that the noise of several inputs adds to a sample of an output. */
    private double inputNoiseVariance(int block, int output) {
        double[] levels =
                IntStream.range(0, inputs).mapToDouble(j -> variance(block, j)).toArray();
        double[] squares = IntStream.range(0, inputs)
                .mapToDouble(j -> sumOfSquares(block, j))
                .toArray();
        return NoiseStatistics.inputNoiseRatio(levels, squares, power) * sumOfSquares(block, inputs + output);
    }

    /** The mean share of the variance that rests on the approximation for several inputs. */
    double inputShare(int[] blocks) {
        return inputs == 1
                ? 0
                : Arrays.stream(blocks)
                        .mapToDouble(b -> IntStream.range(0, outputs)
                                .mapToDouble(i -> inputNoiseVariance(b, i)
                                        / (inputNoiseVariance(b, i) + variance(b, inputs + i) + varianceFloors[i]))
                                .max()
                                .orElseThrow())
                        .average()
                        .orElseThrow();
    }

    /** The sum of squares of a block's fitted signal in a channel. */
    private double sumOfSquares(int block, int channel) {
        return IntStream.range(fit.regressors.starts[block], fit.regressors.starts[block + 1])
                .mapToDouble(j ->
                        Math.pow(fit.coefficients[channel][j], 2) * fit.group(j).sumOfSquares(j))
                .sum();
    }

    private Matrix amplitudes(int block, int channel) {
        return Matrix.of(Arrays.copyOfRange(
                fit.coefficients[channel], fit.regressors.starts[block], fit.regressors.starts[block + 1]));
    }

    /**
     * {@code H_i(Xi)}: the M with {@code pi xi^k M = gamma xi^k} for all k. Arnoldi's process (1951) makes the rows
     * {@code pi xi^k} orthonormal, with two passes of Gram-Schmidt, and the same steps are applied to gamma.
     */
    private Matrix gain(Matrix xi, Matrix pi, Matrix gamma) {
        int m = xi.rows();
        Matrix basis = Matrix.zeros(0, m);
        Matrix images = Matrix.zeros(0, m);
        Matrix next = pi;
        Matrix image = gamma;
        while (basis.rows() < m) {
            double before = next.norm();
            for (int pass = 0; pass < 2; pass++) {
                Matrix overlap = algebra.multiply(next, basis.transpose());
                next = next.minus(algebra.multiply(overlap, basis));
                image = image.minus(algebra.multiply(overlap, images));
            }
            double length = next.norm();
            if (!(length > ARNOLDI_BREAKDOWN * before)) {
                break;
            }
            basis = basis.above(next.times(1 / length));
            images = images.above(image.times(1 / length));
            next = algebra.multiply(next.times(1 / length), xi);
            image = algebra.multiply(image.times(1 / length), xi);
        }
        return algebra.multiply(basis.transpose(), images);
    }
}
