package org.tanfit.solver.convex;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.ojalgo.array.ArrayR064;
import org.ojalgo.matrix.store.R064Store;
import org.ojalgo.matrix.store.RawStore;
import org.ojalgo.optimisation.Optimisation;
import org.ojalgo.optimisation.convex.ConvexSolver;
import org.tanfit.linalg.shared.Columns;

/**
 * The nearest point by ojAlgo's QP solver. It is given the dual programme, {@code min |c|^2 subject to c'v_j >= 1} for
 * the points v_j. The solution c points at the nearest point, and the Lagrange multipliers are its weights. All points get
 * one more coordinate, the same for each, which keeps the programme feasible and changes no weight (Lawson and Hanson,
 * Solving Least Squares Problems, chapter 23). Few constraints are active, so they are added as they are violated.
 */
final class OjalgoNearestPoint implements NearestPoint {
    /** More at a time would make each programme larger than it saves programmes. */
    private static final int CONSTRAINTS_PER_PASS = 8;

    /** Stopping short only costs a split. */
    private static final int MAX_PASSES = 24;

    /** Far more than so small a programme needs; it guards against cycling. */
    private static final int MAX_ITERATIONS = 500;

    /** What is left of a point beside the others, as a share of it, is rounding below this. */
    private static final double DEPENDENT = 1e-12;

    private final Hull hull;
    private final double[] lengths;
    private final double[] products;

    OjalgoNearestPoint(Hull hull) {
        this.hull = hull;
        lengths = new double[hull.points()];
        products = new double[hull.points()];
    }

    @Override
    public double[] find(double[] weights, double near, double far) {
        int shortest = hull.lengths(lengths);
        if (support(weights).isEmpty()) {
            weights[shortest] = 1;
        }
        double[] x = mix(weights);
        for (int pass = 0; pass < MAX_PASSES; pass++) {
            double square = Columns.dot(x, x, x.length);
            hull.project(x, products);
            if (!(square > near * near)
                    || NearestPoint.suffices(
                            square, Arrays.stream(products).min().orElseThrow(), far)) {
                break;
            }
            List<Integer> working = support(weights);
            IntStream.range(0, products.length)
                    .filter(j -> products[j] < square && !(weights[j] > 0))
                    .boxed()
                    .sorted(Comparator.comparingDouble(j -> (products[j] - square) / lengths[j]))
                    .limit(CONSTRAINTS_PER_PASS)
                    .forEach(working::add);
            Optional<double[]> solved = solve(working, Math.sqrt(square));
            double[] nearer = solved.map(this::mix).orElse(x);
            if (!(Columns.dot(nearer, nearer, x.length) < square)) {
                break;
            }
            System.arraycopy(solved.orElseThrow(), 0, weights, 0, weights.length);
            x = nearer;
        }
        return x;
    }

    private static List<Integer> support(double[] weights) {
        return new ArrayList<>(IntStream.range(0, weights.length)
                .filter(j -> weights[j] > 0)
                .boxed()
                .toList());
    }

    private double[] mix(double[] weights) {
        double[] x = new double[hull.dimension()];
        double[] point = new double[x.length];
        for (int j : support(weights)) {
            hull.point(j, point);
            Columns.subtract(x, -weights[j], point);
        }
        return x;
    }

    /** The weights of the nearest point of these. In units of {@code distance}, c is about one, as ojAlgo's tolerances need. */
    private Optional<double[]> solve(List<Integer> working, double distance) {
        double[][] body = inOwnBasis(working, distance);
        double[] limits = new double[body.length];
        for (int a = 0; a < body.length; a++) {
            double length = Math.sqrt(Columns.dot(body[a], body[a], body[a].length));
            Columns.divide(body[a], -length);
            limits[a] = -1 / length;
        }
        return multipliers(body, limits).flatMap(multipliers -> {
            double[] weights = new double[hull.points()];
            for (int a = 0; a < body.length; a++) {
                weights[working.get(a)] = Math.max(0, -limits[a] * multipliers[a]);
            }
            double total = Arrays.stream(weights).sum();
            Columns.divide(weights, total);
            return total > 0 && Double.isFinite(total) ? Optional.of(weights) : Optional.empty();
        });
    }

    /** Those of {@code min |c|^2 / 2 subject to body c <= limits}; empty if ojAlgo fails. */
    private static Optional<double[]> multipliers(double[][] body, double[] limits) {
        int size = body[0].length;
        var options = new Optimisation.Options();
        options.iterations_abort = MAX_ITERATIONS;
        options.sparse = false;
        double[] feasible = new double[size];
        feasible[0] = 1;
        try {
            return ConvexSolver.newBuilder(R064Store.FACTORY.makeEye(size, size))
                    .inequalities(RawStore.wrap(body), ArrayR064.wrap(limits))
                    .build(options)
                    .solve(Optimisation.Result.of(Optimisation.State.FEASIBLE, feasible))
                    .getDualSolution()
                    .map(dual -> dual.get().toRawCopy1D());
        } catch (RuntimeException failed) {
            return Optional.empty(); // A failed programme keeps its box.
        }
    }

    /** A coordinate of one, and the points over the unit in an orthonormal basis of their span, by Gram-Schmidt. */
    private double[][] inOwnBasis(List<Integer> working, double unit) {
        List<double[]> basis = new ArrayList<>();
        double[][] coordinates = new double[working.size()][working.size() + 1];
        for (int a = 0; a < coordinates.length; a++) {
            double[] rest = new double[hull.dimension()];
            hull.point(working.get(a), rest);
            coordinates[a][0] = 1;
            for (int b = 0; b < basis.size(); b++) {
                double along = Columns.dot(rest, basis.get(b), rest.length);
                Columns.subtract(rest, along, basis.get(b));
                coordinates[a][b + 1] = along / unit;
            }
            double length = Math.sqrt(Columns.dot(rest, rest, rest.length));
            if (length > DEPENDENT * lengths[working.get(a)]) {
                Columns.divide(rest, length);
                basis.add(rest);
                coordinates[a][basis.size()] = length / unit;
            }
        }
        Arrays.setAll(coordinates, a -> Arrays.copyOf(coordinates[a], basis.size() + 1));
        return coordinates;
    }
}
