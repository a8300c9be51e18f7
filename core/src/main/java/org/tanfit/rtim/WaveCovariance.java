package org.tanfit.rtim;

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
final class WaveCovariance {
    private static final double NEGLIGIBLE = 1e-12;
    private static final double BREAKDOWN = 1e-8;

    private final Regression fit;
    private final WaveNoise noise;
    private final LinearAlgebra algebra;
    private final int inputs;
    private final int outputs;
    private final double[] floors;
    private final double[] power;

    WaveCovariance(TimeRecord record, Regression fit, WaveNoise noise, LinearAlgebra algebra) {
        this.fit = fit;
        this.noise = noise;
        this.algebra = algebra;
        inputs = record.inputs();
        outputs = record.outputs();
        floors = Noise.floors(record.y);
        power = Arrays.stream(record.u).mapToDouble(Noise::variance).toArray();
    }

    /** The covariance of vec(Gamma) for these blocks, whose columns of the design stand in Gamma in this order. */
    SparseMatrix of(int[] blocks, int[] order) {
        int[] place = new int[fit.design.columns()];
        IntStream.range(0, order.length).forEach(k -> place[order[k]] = k * outputs);
        var covariance = SparseMatrix.builder(order.length * outputs, order.length * outputs);
        Map<Gram, List<Part>> groups = Arrays.stream(blocks)
                .mapToObj(this::part)
                .collect(Collectors.groupingBy(part -> fit.group(part.start), LinkedHashMap::new, Collectors.toList()));
        groups.forEach((group, parts) -> {
            for (Part a : parts) {
                parts.forEach(b -> add(group, a, b, place, covariance));
            }
        });
        return covariance.build();
    }

    /** A block, with {@code H_i(Xi)} for each output if there is one input. */
    private record Part(int block, int start, int size, List<Matrix> gains) {}

    private Part part(int block) {
        Waves waves = fit.design.blocks.get(block);
        List<Matrix> gains = IntStream.range(0, inputs == 1 ? outputs : 0)
                .mapToObj(i -> gain(waves.xi, amplitudes(block, 0), amplitudes(block, 1 + i)))
                .toList();
        return new Part(block, fit.design.starts[block], waves.size(), gains);
    }

    private void add(Gram group, Part a, Part b, int[] place, SparseMatrix.Builder target) {
        Matrix shape = Matrix.of(a.size, b.size, (r, c) -> fit.inflation * group.inverse(a.start + r, b.start + c));
        if (shape.maxAbs()
                < NEGLIGIBLE * Math.sqrt(group.inverse(a.start, a.start) * group.inverse(b.start, b.start))) {
            return;
        }
        for (int i = 0; i < outputs; i++) {
            for (int k = 0; k < outputs; k++) {
                Matrix entries = entries(shape, a, i, b, k);
                for (int r = 0; r < a.size; r++) {
                    for (int c = 0; c < b.size; c++) {
                        target.add(place[a.start + r] + i, place[b.start + c] + k, entries.get(r, c));
                    }
                    if (a.block == b.block && i == k) {
                        double own = level(a, inputs + i, a, inputs + i) * shape.get(r, r);
                        double floor = floors[i] * fit.design.rows() / group.square(a.start + r);
                        target.add(place[a.start + r] + i, place[a.start + r] + i, floor + Noise.RIDGE * own);
                    }
                }
            }
        }
    }

    /** The covariance of output i on block a with output k on block b. */
    private Matrix entries(Matrix shape, Part a, int i, Part b, int k) {
        Matrix direct = shape.times(level(a, inputs + i, b, inputs + k));
        if (inputs > 1) {
            return i == k ? direct.plus(shape.times(Math.sqrt(added(a.block, i) * added(b.block, i)))) : direct;
        }
        Matrix left = algebra.multiply(a.gains.get(i).transpose(), shape);
        return direct.minus(left.times(level(a, 0, b, 1 + k)))
                .plus(algebra.multiply(
                        left.times(level(a, 0, b, 0)).minus(shape.times(level(a, 1 + i, b, 0))), b.gains.get(k)));
    }

    private double level(Part a, int first, Part b, int second) {
        return noise.covariance(first, second) * noise.colour(a.block, first) * noise.colour(b.block, second);
    }

    private double variance(int block, int channel) {
        return noise.covariance(channel, channel) * Math.pow(noise.colour(block, channel), 2);
    }

    /** The variance that the noise of several inputs adds to a sample of an output. */
    private double added(int block, int output) {
        double[] levels =
                IntStream.range(0, inputs).mapToDouble(j -> variance(block, j)).toArray();
        double[] squares =
                IntStream.range(0, inputs).mapToDouble(j -> square(block, j)).toArray();
        return Noise.inputShare(levels, squares, power) * square(block, inputs + output);
    }

    /** The mean share of the variance that rests on the approximation for several inputs. */
    double inputShare(int[] blocks) {
        return inputs == 1
                ? 0
                : Arrays.stream(blocks)
                        .mapToDouble(b -> IntStream.range(0, outputs)
                                .mapToDouble(i -> added(b, i) / (added(b, i) + variance(b, inputs + i) + floors[i]))
                                .max()
                                .orElseThrow())
                        .average()
                        .orElseThrow();
    }

    private double square(int block, int channel) {
        return IntStream.range(fit.design.starts[block], fit.design.starts[block + 1])
                .mapToDouble(j ->
                        Math.pow(fit.coefficients[channel][j], 2) * fit.group(j).square(j))
                .sum();
    }

    private Matrix amplitudes(int block, int channel) {
        return Matrix.of(
                Arrays.copyOfRange(fit.coefficients[channel], fit.design.starts[block], fit.design.starts[block + 1]));
    }

    /** The M with {@code pi xi^k M = gamma xi^k} for all k, by Arnoldi's process on pi, mirrored on gamma. */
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
            if (!(length > BREAKDOWN * before)) {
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
