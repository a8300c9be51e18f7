package org.tanfit.solver.convex;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import org.tanfit.input.InputException;
import org.tanfit.lft.Model;
import org.tanfit.lft.Parameter;
import org.tanfit.lft.Probe;
import org.tanfit.linalg.Complex;

/**
 * Writes rows as {@link Fraction}s. It interpolates in so wide an arithmetic that every coefficient is right to a
 * double's precision, however many decades the bounds span, and does so twice to measure what error is left. Immutable.
 */
final class Expansion {
    /** The most control points of a box. */
    static final int MAX_CONTROL_POINTS = 4096;

    private static final int MAX_RANK = 40;
    private static final int BASE_BITS = 96;
    private static final int CHECK_BITS = 32;
    private static final int PROBE_BITS = 768;

    /** The bits that a parameter takes for each degree, beside those of its range; and a range that holds zero. */
    private static final int NODE_BITS = 4;

    private static final int SIGNED_BITS = 16;

    /** Irrational, so that no node is special. */
    private static final double NODE_STEP = 1 / Math.E;

    private static final Complex GENERIC_TURN = new Complex(1 / Math.PI, Math.sqrt(0.9));

    private final Plant plant;
    private final List<Parameter> parameters;
    private final int[] exponents;
    private final int[] lowest;
    private final int[] degrees;
    private final Grid grid;
    private double work;

    /** Finds the degrees for these rows, and raises an {@link InputException} if they are too high. */
    Expansion(Model model, List<Row> rows) {
        List<Probe> probes = rows.stream().flatMap(row -> row.probes().stream()).toList();
        parameters = model.parameters();
        plant = new Plant(model, probes);
        int p = parameters.size();
        int order = rows.stream().mapToInt(Row::order).max().orElse(0);
        exponents = IntStream.range(0, p).map(this::exponent).toArray();
        lowest = new int[p];
        degrees = IntStream.range(0, p).map(plant::rank).toArray();
        if (plant.totalRank() > MAX_RANK) {
            requireFew(order);
            throw new InputException("the parameters enter the model's equations " + plant.totalRank()
                    + " times, above the limit of " + MAX_RANK
                    + " of the solver 'convex'; fix those that enter often, or use the solver 'search'");
        }
        double size = rows.get(rows.size() / 2).point().abs();
        for (int i = 0; i < p; i++) {
            findDegree(i, GENERIC_TURN.times(size == 0 ? 1 : size));
        }
        requireFew(order);
        int[] counts = counts(order);
        grid = new Grid(counts);
        work = (order + 1) * (work + plant.work(counts));
    }

    /** The shape of the coefficients. */
    Grid grid() {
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
        return Math.getExponent(parameter.isLogarithmic() ? plant.nominal(i) : parameter.max() - parameter.min());
    }

    private int[] counts(int order) {
        return Arrays.stream(degrees).map(degree -> (order + 1) * degree + 1).toArray();
    }

    private void requireFew(int order) {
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
    private void findDegree(int axis, Complex point) {
        int[] counts = new int[degrees.length];
        Arrays.setAll(counts, i -> i == axis ? plant.rank(i) + 1 : 1);
        Grid line = new Grid(counts);
        double[][] nodes = nodes(line);
        Plant.Samples samples = plant.sample(Wide.of(point, PROBE_BITS), unscaled(nodes));
        work = (double) samples.work();
        List<Wide[]> polynomials = new ArrayList<>();
        polynomials.add(samples.denominators());
        for (int i = 0; i < samples.responses()[0].length; i++) {
            for (int j = 0; j < samples.responses()[0][i].length; j++) {
                Wide[] numerator = new Wide[line.size()];
                for (int a = 0; a < numerator.length; a++) {
                    numerator[a] = samples.responses()[a][i][j].times(samples.denominators()[a]);
                }
                polynomials.add(numerator);
            }
        }
        int low = line.size();
        int high = 0;
        for (Wide[] polynomial : polynomials) {
            line.interpolate(polynomial, nodes, PROBE_BITS);
            int noise = largest(polynomial) - 2 * PROBE_BITS / 3;
            for (int a = 0; a < polynomial.length; a++) {
                if (!polynomial[a].isZero() && polynomial[a].magnitude() > noise) {
                    low = Math.min(low, a);
                    high = Math.max(high, a);
                }
            }
        }
        lowest[axis] = low;
        degrees[axis] = high - low;
    }

    private static int largest(Wide[] values) {
        return Arrays.stream(values).mapToInt(Wide::magnitude).max().orElse(0);
    }

    /** Values of t from the nominal one outwards. */
    private double[][] nodes(Grid shape) {
        double[][] nodes = new double[shape.axes()][];
        for (int i = 0; i < nodes.length; i++) {
            double first = Math.scalb(plant.nominal(i), -exponents[i]);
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

    /** The fractions of the rows of one point; none if the point happens to be a pole at a node. */
    List<Fraction> expand(List<Row> rows) {
        int bits = BASE_BITS;
        for (int i = 0; i < degrees.length; i++) {
            Parameter parameter = parameters.get(i);
            int range = parameter.isLogarithmic()
                    ? Math.abs(Math.getExponent(parameter.max()) - Math.getExponent(parameter.min()))
                    : SIGNED_BITS;
            bits += (grid.count(i) - 1) * (range + NODE_BITS);
        }
        try {
            List<Wide[][]> coarse = coefficients(rows, bits);
            List<Wide[][]> fine = coefficients(rows, bits + CHECK_BITS);
            return IntStream.range(0, rows.size())
                    .mapToObj(k -> Fraction.of(fine.get(k), coarse.get(k), largest(fine.get(k)[1])))
                    .toList();
        } catch (ArithmeticException singular) {
            return List.of();
        }
    }

    /** The numerator and the denominator of each row. Derivatives are differences over a step of 2^-accuracy. */
    private List<Wide[][]> coefficients(List<Row> rows, int accuracy) {
        int order = rows.stream().mapToInt(Row::order).max().orElse(0);
        int bits = (order + 1) * accuracy;
        Wide s = Wide.of(rows.get(0).point(), bits);
        int step = (s.isZero() ? 0 : s.magnitude()) - accuracy;
        double[][] nodes = nodes(grid);
        List<Plant.Samples> samples = IntStream.rangeClosed(0, order)
                .mapToObj(a -> plant.sample(s.plus(Wide.of(a, bits).scaled(step)), unscaled(nodes)))
                .toList();
        Wide[] base = withoutCommonPowers(samples.get(0).denominators(), nodes, bits);
        List<Wide[][]> fractions = new ArrayList<>();
        for (Row row : rows) {
            Wide[] numerator = new Wide[grid.size()];
            Wide[] denominator = base.clone();
            for (int j = 0; j < numerator.length; j++) {
                for (int k = row.order(); k > 0; k--) {
                    denominator[j] = denominator[j].times(base[j]);
                }
                numerator[j] = residual(row, samples, j, step, bits).times(denominator[j]);
            }
            grid.interpolate(numerator, nodes, bits);
            grid.interpolate(denominator, nodes, bits);
            fractions.add(new Wide[][] {numerator, denominator});
        }
        return fractions;
    }

    private Wide[] withoutCommonPowers(Wide[] denominators, double[][] nodes, int bits) {
        Wide[] reduced = denominators.clone();
        for (int i = 0; i < lowest.length; i++) {
            for (int j = 0; j < reduced.length * lowest[i]; j++) {
                int node = j % reduced.length;
                reduced[node] = reduced[node].times(
                        Wide.of(nodes[i][grid.level(node, i)], bits).inverse());
            }
        }
        return reduced;
    }

    private Wide residual(Row row, List<Plant.Samples> samples, int node, int step, int bits) {
        Wide sum = Wide.of(row.target().times(-1), bits);
        for (int k = 0; k < row.probes().size(); k++) {
            Probe probe = row.probes().get(k);
            Wide[] differences = new Wide[probe.order() + 1];
            Arrays.setAll(differences, a -> plant.entry(samples.get(a).responses()[node], probe));
            for (int left = probe.order(); left > 0; left--) {
                for (int a = 0; a < left; a++) {
                    differences[a] = differences[a + 1].minus(differences[a]).scaled(-step);
                }
            }
            sum = sum.plus(differences[0].times(Wide.of(row.weights().get(k), bits)));
        }
        return sum;
    }
}
