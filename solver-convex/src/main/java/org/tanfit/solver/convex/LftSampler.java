package org.tanfit.solver.convex;

import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleFunction;
import java.util.function.IntUnaryOperator;
import org.jspecify.annotations.Nullable;
import org.tanfit.lft.Lft;
import org.tanfit.lft.Lft.Block;
import org.tanfit.lft.Model;
import org.tanfit.lft.Parameter;
import org.tanfit.lft.Probe;
import org.tanfit.linalg.SparseMatrix;
import org.tanfit.linalg.shared.RankFactors;

/**
 * Evaluates H and its denominator on a grid of parameters, in high precision. With {@code P_i = U_i V_i} and a nominal
 * parameter, the model is a constant matrix G(s) closed by {@code w = diag(theta - nominal) q}, and the denominator is
 * {@code D = det(I - diag(theta - nominal) Gqw)}. Both D and {@code D H} have at most the rank of P_i as their degree in
 * parameter i. Where the model repeats a denominator, so does D; the least common denominator of H can take its place.
 * Immutable.
 */
final class LftSampler {
    /** D and H at each node of a grid, the last parameter running fastest. */
    @SuppressWarnings("ArrayRecordComponent") // Never compared.
    record Samples(BigComplex[] denominators, BigComplex[][][] responses) {}

    private final Lft lft;
    private final List<RankFactors> factors;
    private final double[] nominal;
    private final int[] outputs;
    private final int[] inputs;

    /** Prepares for the entries of H that these probes name. */
    LftSampler(Model model, List<Probe> probes) {
        lft = model.lft();
        factors = lft.directions().stream().map(RankFactors::of).toList();
        nominal = Parameter.generic(model.parameters());
        outputs = probes.stream().mapToInt(Probe::output).distinct().sorted().toArray();
        inputs = probes.stream().mapToInt(Probe::input).distinct().sorted().toArray();
    }

    int rank(int parameter) {
        return factors.get(parameter).rank();
    }

    int totalRank() {
        return factors.stream().mapToInt(RankFactors::rank).sum();
    }

    double nominal(int parameter) {
        return nominal[parameter];
    }

    /** The entry of a sampled H that a probe names. */
    BigComplex entry(BigComplex[][] response, Probe probe) {
        return response[Arrays.binarySearch(outputs, probe.output())][Arrays.binarySearch(inputs, probe.input())];
    }

    /** About how many multiplications it takes to close the loop on a grid with this many nodes along each axis. */
    double work(int[] counts) {
        double nodes = 1;
        double work = 0;
        int open = totalRank();
        for (int i = 0; i < counts.length; i++) {
            nodes *= counts[i];
            for (int k = 0; k < rank(i); k++) {
                open--;
                work += nodes * ((open + outputs.length) * (open + inputs.length + 1.0) + 6);
            }
        }
        return work;
    }

    /** G(s), in the precision of s. */
    OpenLoop at(BigComplex s, Checkpoint checkpoint) {
        BigSchurComplement equations = equations(s);
        return new OpenLoop(
                equations.complement(checkpoint),
                factors.stream().mapToInt(RankFactors::rank).toArray(),
                equations.work(),
                s.bits(),
                checkpoint);
    }

    /** The rows define x, z, v, q and y in turn; the columns take x, z, v, w and u. */
    private BigSchurComplement equations(BigComplex s) {
        BigComplex one = BigComplex.of(1, s.bits());
        int z = lft.states();
        int v = z + lft.sparse(Block.P0).columns();
        int n = v + lft.sparse(Block.P0).rows();
        int ports = n + totalRank();
        var matrix = new BigSchurComplement(n, totalRank() + outputs.length, totalRank() + inputs.length);
        matrix.add(0, 0, BigComplex.ZERO.minus(s), lft.sparse(Block.E));
        matrix.add(z, z, BigComplex.of(-1, s.bits()), SparseMatrix.identity(n - z));
        matrix.add(v, z, one, lft.sparse(Block.P0));
        matrix.add(0, 0, one, lft.sparse(Block.AXX));
        matrix.add(0, v, one, lft.sparse(Block.BXV));
        matrix.add(z, 0, one, lft.sparse(Block.CZX));
        matrix.add(z, v, one, lft.sparse(Block.DZV));
        matrix.add(0, ports, one, lft.sparse(Block.BXU).select(all(z), inputs));
        matrix.add(z, ports, one, lft.sparse(Block.DZU).select(all(v - z), inputs));
        matrix.add(ports, 0, one, lft.sparse(Block.CYX).select(outputs, all(z)));
        matrix.add(ports, v, one, lft.sparse(Block.DYV).select(outputs, all(n - v)));
        matrix.add(ports, ports, one, lft.sparse(Block.DYU).select(outputs, inputs));
        int at = n;
        for (int i = 0; i < factors.size(); i++) {
            SparseMatrix left = factors.get(i).left();
            SparseMatrix right = factors.get(i).right();
            matrix.add(v, at, one, left);
            matrix.add(at, z, one, right);
            for (int k = 0; k < left.count(); k++) { // The nominal P from the same factors, so that it cancels exactly.
                BigComplex weight = BigComplex.of(nominal[i], s.bits()).times(BigComplex.of(left.value(k), s.bits()));
                matrix.add(v + left.row(k), z, weight, right.block(left.column(k), 0, 1, v - z));
            }
            at += rank(i);
        }
        return matrix;
    }

    private static int[] all(int count) {
        int[] indices = new int[count];
        Arrays.setAll(indices, i -> i);
        return indices;
    }

    /** G at one point. */
    final class OpenLoop {
        private final BigComplex[][] open;

        /** How many ports each parameter has in it. */
        private final int[] ranks;

        private final long work;
        private final int bits;
        private final Checkpoint checkpoint;

        private OpenLoop(BigComplex[][] open, int[] ranks, long work, int bits, Checkpoint checkpoint) {
            this.open = open;
            this.ranks = ranks;
            this.work = work;
            this.bits = bits;
            this.checkpoint = checkpoint;
        }

        /** The multiplications that G took. */
        long work() {
            return work;
        }

        /** With the other parameters at their nominal values, which leaves far less to close. */
        OpenLoop along(int axis) {
            int first = Arrays.stream(ranks, 0, axis).sum();
            int others = totalRank() - ranks[axis];
            IntUnaryOperator source = k -> k < ranks[axis] ? first + k : others + k;
            BigComplex[][] g = new BigComplex[open.length - others][open[0].length - others];
            for (int i = 0; i < g.length; i++) {
                BigComplex[] row = open[source.applyAsInt(i)];
                Arrays.setAll(g[i], j -> row[source.applyAsInt(j)]);
            }
            int[] kept = new int[ranks.length];
            kept[axis] = ranks[axis];
            return new OpenLoop(g, kept, work, bits, checkpoint);
        }

        /** The degree of H in one parameter, over its least common denominator; known to be at most {@code most}. */
        int leastDegree(int axis, int most) {
            return LeastDenominator.degree(line(along(axis).open, axis), most, bits);
        }

        /**
         * Samples on the grid that has {@code nodes[i]} along parameter i. Given the {@link #leastDegree}s, D is the least
         * common denominator.
         */
        Samples sample(double[][] nodes, int @Nullable [] leastDegrees) {
            int size = Arrays.stream(nodes).mapToInt(axis -> axis.length).reduce(1, Math::multiplyExact);
            Samples samples = new Samples(new BigComplex[size], new BigComplex[size][][]);
            close(new Closed(open, BigComplex.of(1, bits)), 0, 0, nodes, leastDegrees, samples);
            return samples;
        }

        /** Either denominator is a product of ratios, each along one parameter with the later ones nominal. */
        private void close(
                Closed loop, int axis, int index, double[][] nodes, int @Nullable [] leastDegrees, Samples samples) {
            if (axis == nodes.length) {
                samples.denominators[index] = loop.denominator;
                samples.responses[index] = loop.g;
                return;
            }
            LeastDenominator least =
                    leastDegrees == null ? null : LeastDenominator.of(line(loop.g, axis), leastDegrees[axis], bits);
            for (int a = 0; a < nodes[axis].length; a++) {
                checkpoint.pass();
                BigComplex delta = BigComplex.of(nodes[axis][a], bits).minus(BigComplex.of(nominal[axis], bits));
                Closed next = closed(loop.g, ranks[axis], delta);
                BigComplex ratio = least == null
                        ? next.denominator
                        : least.at(
                                delta.times(BigComplex.of(nominal[axis], bits).inverse()));
                close(
                        new Closed(next.g, loop.denominator.times(ratio)),
                        axis + 1,
                        index * nodes[axis].length + a,
                        nodes,
                        leastDegrees,
                        samples);
            }
        }

        /**
         * A generic mix of the entries of H, which has the poles of them all, as the parameter of g's first ports moves
         * by a share of its nominal value.
         */
        private DoubleFunction<BigComplex> line(BigComplex[][] g, int axis) {
            int rank = rank(axis);
            BigComplex[][] mixed =
                    mixRows(transposed(mixRows(g, rank, outputs.length, 1)), rank, inputs.length, Math.E);
            return share -> {
                checkpoint.pass();
                return closed(mixed, rank, BigComplex.of(share, bits).times(BigComplex.of(nominal[axis], bits)))
                        .g[0][0];
            };
        }

        /** The first rows, and one mix of the last. */
        private BigComplex[][] mixRows(BigComplex[][] g, int first, int last, double offset) {
            BigComplex[][] rows = Arrays.copyOf(g, first + 1);
            rows[first] = new BigComplex[g[0].length];
            Arrays.fill(rows[first], BigComplex.ZERO);
            for (int k = 0; k < last; k++) {
                BigComplex weight = BigComplex.of(StrictMath.sin(offset + k), bits);
                BigComplex[] row = g[g.length - last + k];
                Arrays.setAll(rows[first], j -> rows[first][j].plus(weight.times(row[j])));
            }
            return rows;
        }

        /** Closes the first ports by one gain, and gives the factor that the determinant gains. */
        private Closed closed(BigComplex[][] g, int ports, BigComplex delta) {
            BigComplex product = BigComplex.of(1, bits);
            if (delta.isZero()) {
                return new Closed(without(g, ports), product);
            }
            BigComplex[][] rest = g;
            for (int k = 0; k < ports; k++) {
                BigComplex pivot = BigComplex.of(1, bits).minus(delta.times(rest[0][0]));
                product = product.times(pivot);
                rest = closeFirst(rest, delta.times(pivot.inverse()));
            }
            return new Closed(rest, product);
        }
    }

    /** G with some ports closed, and a denominator. */
    @SuppressWarnings("ArrayRecordComponent") // Never compared.
    private record Closed(BigComplex[][] g, BigComplex denominator) {}

    /** G with its first ports at their nominal values. */
    private static BigComplex[][] without(BigComplex[][] g, int ports) {
        BigComplex[][] rest = new BigComplex[g.length - ports][];
        Arrays.setAll(rest, i -> Arrays.copyOfRange(g[ports + i], ports, g[0].length));
        return rest;
    }

    private static BigComplex[][] transposed(BigComplex[][] g) {
        BigComplex[][] turned = new BigComplex[g[0].length][g.length];
        for (int i = 0; i < g.length; i++) {
            for (int j = 0; j < turned.length; j++) {
                turned[j][i] = g[i][j];
            }
        }
        return turned;
    }

    private static BigComplex[][] closeFirst(BigComplex[][] g, BigComplex gain) {
        BigComplex[][] rest = new BigComplex[g.length - 1][g[0].length - 1];
        for (int i = 0; i < rest.length; i++) {
            BigComplex factor = g[i + 1][0].times(gain);
            for (int j = 0; j < rest[i].length; j++) {
                rest[i][j] = g[i + 1][j + 1].plus(factor.times(g[0][j + 1]));
            }
        }
        return rest;
    }
}
