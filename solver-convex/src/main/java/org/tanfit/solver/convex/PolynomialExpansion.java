package org.tanfit.solver.convex;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.tanfit.input.InputException;
import org.tanfit.lft.Model;
import org.tanfit.lft.Parameter;
import org.tanfit.lft.Probe;
import org.tanfit.linalg.Complex;

/**
 * Writes rows as {@link RationalResidual}s. It interpolates with so many bits that every coefficient is right to a
 * double's precision, however many decades the bounds span, and does so twice to measure what error is left. Immutable.
 */
final class PolynomialExpansion {
    /** The time for a box grows with its control points. This many allow twelve parameters of degree one. */
    static final int MAX_CONTROL_POINTS = 4096;

    /** The most times that the parameters may enter the equations: finding their degrees grows steeply with it. */
    private static final int MAX_RANK = 40;

    /** The 53 bits of a double, and a reserve for cancellation in the elimination. */
    private static final int BASE_BITS = 96;

    /** The second pass has this many more, so that the difference between the two is the error of the first. */
    private static final int CHECK_BITS = 32;

    /** The precision for finding degrees: so high that a small coefficient is told from a rounding error. */
    private static final int DEGREE_BITS = 768;

    /** The bits that interpolation is taken to lose for each degree, beside those of the parameter's range. */
    private static final int NODE_BITS = 4;

    /** Stands for the bits of a range that holds zero, which has no ratio of bounds. */
    private static final int SIGNED_BITS = 32;

    /** Irrational, so that no node is special. */
    private static final double NODE_STEP = 1 / Math.E;

    /** Off both axes and of length about one, so that the point for finding degrees is no pole or zero. */
    private static final Complex GENERIC_DIRECTION = new Complex(1 / Math.PI, Math.sqrt(0.9));

    private final LftSampler sampler;
    private final List<Parameter> parameters;
    private final int[] exponents;
    private final int[] lowest;
    private final int[] degrees;

    /** The degrees, if the least common denominator has lower ones than the determinant; otherwise null. */
    private final int @Nullable [] leastDegrees;

    private final TensorGrid grid;
    private final double work;

    /** Finds the degrees for these rows, and raises an {@link InputException} if they are too high. */
    PolynomialExpansion(Model model, List<ResidualRow> rows, Checkpoint checkpoint) {
        List<Probe> probes = rows.stream().flatMap(row -> row.probes().stream()).toList();
        parameters = model.parameters();
        sampler = new LftSampler(model, probes);
        int p = parameters.size();
        int order = rows.stream().mapToInt(ResidualRow::order).max().orElse(0);
        exponents = IntStream.range(0, p).map(this::exponent).toArray();
        lowest = new int[p];
        degrees = IntStream.range(0, p).map(sampler::rank).toArray();
        if (sampler.totalRank() > MAX_RANK) {
            requireFewControlPoints(order);
            throw new InputException("the parameters enter the model's equations " + sampler.totalRank()
                    + " times, above the limit of " + MAX_RANK
                    + " of the solver 'convex'; fix those that enter often, or use the solver 'search'");
        }
        double size = rows.get(rows.size() / 2).point().abs();
        LftSampler.OpenLoop generic =
                sampler.at(BigComplex.of(GENERIC_DIRECTION.times(size == 0 ? 1 : size), DEGREE_BITS), checkpoint);
        for (int i = 0; i < p; i++) {
            findDegree(i, generic);
        }
        int[] least = IntStream.range(0, p)
                .map(i -> generic.leastDegree(i, degrees[i]))
                .toArray();
        leastDegrees = Arrays.equals(least, degrees) ? null : least;
        if (leastDegrees != null) {
            System.arraycopy(least, 0, degrees, 0, p);
            Arrays.fill(lowest, 0);
        }
        requireFewControlPoints(order);
        int[] counts = counts(order);
        grid = new TensorGrid(counts);
        work = (order + 1) * ((double) generic.work() + sampler.work(counts));
    }

    /** The shape of the coefficients. */
    TensorGrid grid() {
        return grid;
    }

    /** The polynomials are in {@code t = theta / 2^exponent}. */
    int[] exponents() {
        return exponents.clone();
    }

    /** About how many multiplications a point with this many rows takes. */
    double work(double rows) {
        return work + 2 * rows * grid.size() * grid.totalCount();
    }

    private int exponent(int i) {
        Parameter parameter = parameters.get(i);
        return Math.getExponent(parameter.isLogarithmic() ? sampler.nominal(i) : parameter.max() - parameter.min());
    }

    private int[] counts(int order) {
        return Arrays.stream(degrees).map(degree -> (order + 1) * degree + 1).toArray();
    }

    private void requireFewControlPoints(int order) {
        double count = Arrays.stream(counts(order)).asDoubleStream().reduce(1, (a, b) -> a * b);
        if (count > MAX_CONTROL_POINTS) {
            throw new InputException(String.format(
                    Locale.ROOT,
                    "the solver 'convex' would need " + (count < 1e12 ? "%,.0f" : "%.1e")
                            + " control points per box for these %d parameters%s, above its limit of %,d;"
                            + " fix some parameters, or use the solver 'search'",
                    count,
                    degrees.length,
                    order > 0 ? " and derivatives of order " + order : "",
                    MAX_CONTROL_POINTS));
        }
    }

    /** The lowest and the highest power of one parameter in D and D H, at a point and parameters that are generic. */
    private void findDegree(int axis, LftSampler.OpenLoop generic) {
        int[] counts = new int[degrees.length];
        Arrays.setAll(counts, i -> i == axis ? sampler.rank(i) + 1 : 1);
        TensorGrid line = new TensorGrid(counts);
        double[][] nodes = nodes(line);
        LftSampler.Samples samples = generic.along(axis).sample(unscaled(nodes), null);
        List<BigComplex[]> polynomials = new ArrayList<>();
        polynomials.add(samples.denominators());
        for (int i = 0; i < samples.responses()[0].length; i++) {
            for (int j = 0; j < samples.responses()[0][i].length; j++) {
                BigComplex[] numerator = new BigComplex[line.size()];
                for (int a = 0; a < numerator.length; a++) {
                    numerator[a] = samples.responses()[a][i][j].times(samples.denominators()[a]);
                }
                polynomials.add(numerator);
            }
        }
        int low = line.size();
        int high = 0;
        for (BigComplex[] polynomial : polynomials) {
            line.interpolate(polynomial, nodes, DEGREE_BITS);
            int noise = BigComplex.noise(BigComplex.largest(polynomial), DEGREE_BITS);
            for (int a = 0; a < polynomial.length; a++) {
                if (polynomial[a].magnitude() > noise) {
                    low = Math.min(low, a);
                    high = Math.max(high, a);
                }
            }
        }
        lowest[axis] = low;
        degrees[axis] = high - low;
    }

    /** Values of t from the nominal one outwards. */
    private double[][] nodes(TensorGrid shape) {
        double[][] nodes = new double[shape.axes()][];
        for (int i = 0; i < nodes.length; i++) {
            double first = Math.scalb(sampler.nominal(i), -exponents[i]);
            nodes[i] = IntStream.range(0, shape.count(i))
                    .mapToDouble(a -> first + Math.copySign(a * NODE_STEP, first))
                    .toArray();
        }
        return nodes;
    }

    private double[][] unscaled(double[][] nodes) {
        return IntStream.range(0, nodes.length)
                .mapToObj(i -> Arrays.stream(nodes[i])
                        .map(t -> Math.scalb(t, exponents[i]))
                        .toArray())
                .toArray(double[][]::new);
    }

    /** The fractions of the rows of one point; none if it happens to be a pole at a node, or a point where the degrees fall. */
    List<RationalResidual> expand(List<ResidualRow> rows, Checkpoint checkpoint) {
        int bits = BASE_BITS;
        for (int i = 0; i < degrees.length; i++) {
            Parameter parameter = parameters.get(i);
            int range = parameter.isLogarithmic()
                    ? Math.abs(Math.getExponent(parameter.max()) - Math.getExponent(parameter.min()))
                    : SIGNED_BITS;
            bits += (grid.count(i) - 1) * (range + NODE_BITS);
        }
        try {
            List<BigComplex[][]> coarse = coefficients(rows, bits, checkpoint);
            List<BigComplex[][]> fine = coefficients(rows, bits + CHECK_BITS, checkpoint);
            return IntStream.range(0, rows.size())
                    .mapToObj(k -> RationalResidual.of(fine.get(k), coarse.get(k)))
                    .flatMap(Optional::stream)
                    .toList();
        } catch (ArithmeticException singular) {
            return List.of();
        }
    }

    /** The numerator and the denominator of each row. Derivatives are differences over a step of 2^-accuracy. */
    private List<BigComplex[][]> coefficients(List<ResidualRow> rows, int accuracy, Checkpoint checkpoint) {
        int order = rows.stream().mapToInt(ResidualRow::order).max().orElse(0);
        int bits = (order + 1) * accuracy;
        BigComplex s = BigComplex.of(rows.get(0).point(), bits);
        int step = (s.isZero() ? 0 : s.magnitude()) - accuracy;
        double[][] nodes = nodes(grid);
        List<LftSampler.Samples> samples = IntStream.rangeClosed(0, order)
                .mapToObj(a -> sampler.at(s.plus(BigComplex.of(a, bits).scaled(step)), checkpoint)
                        .sample(unscaled(nodes), leastDegrees))
                .toList();
        BigComplex[] base = withoutCommonPowers(samples.get(0).denominators(), nodes, bits);
        Map<Integer, BigComplex[]> denominators = new HashMap<>();
        List<BigComplex[][]> fractions = new ArrayList<>();
        for (ResidualRow row : rows) {
            checkpoint.pass();
            BigComplex[] numerator = new BigComplex[grid.size()];
            BigComplex[] values = base.clone();
            for (int j = 0; j < numerator.length; j++) {
                for (int k = row.order(); k > 0; k--) {
                    values[j] = values[j].times(base[j]);
                }
                numerator[j] = residual(row, samples, j, step, bits).times(values[j]);
            }
            grid.interpolate(numerator, nodes, bits);
            if (denominators.putIfAbsent(row.order(), values) == null) {
                grid.interpolate(values, nodes, bits);
            }
            fractions.add(new BigComplex[][] {numerator, denominators.getOrDefault(row.order(), values)});
        }
        return fractions;
    }

    private BigComplex[] withoutCommonPowers(BigComplex[] denominators, double[][] nodes, int bits) {
        BigComplex[] reduced = denominators.clone();
        for (int i = 0; i < lowest.length; i++) {
            for (int j = 0; j < reduced.length * lowest[i]; j++) {
                int node = j % reduced.length;
                reduced[node] = reduced[node].times(
                        BigComplex.of(nodes[i][grid.level(node, i)], bits).inverse());
            }
        }
        return reduced;
    }

    private BigComplex residual(ResidualRow row, List<LftSampler.Samples> samples, int node, int step, int bits) {
        BigComplex sum = BigComplex.of(row.target().times(-1), bits);
        for (int k = 0; k < row.probes().size(); k++) {
            Probe probe = row.probes().get(k);
            BigComplex[] differences = new BigComplex[probe.order() + 1];
            Arrays.setAll(differences, a -> sampler.entry(samples.get(a).responses()[node], probe));
            for (int left = probe.order(); left > 0; left--) {
                for (int a = 0; a < left; a++) {
                    differences[a] = differences[a + 1].minus(differences[a]).scaled(-step);
                }
            }
            sum = sum.plus(differences[0].times(BigComplex.of(row.weights().get(k), bits)));
        }
        return sum;
    }
}
