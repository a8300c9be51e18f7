package org.tanfit.analysis.fit;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.tanfit.lft.Evaluator;
import org.tanfit.lft.Parameter;
import org.tanfit.linalg.Matrix;
import org.tanfit.recovery.LocalFit;
import org.tanfit.recovery.Optimum;
import org.tanfit.recovery.Problem;
import org.tanfit.recovery.shared.Points;
import org.tanfit.recovery.shared.Sensitivity;
import org.tanfit.recovery.shared.SignedPermutation;
import org.tanfit.recovery.shared.ValleyPath;

/**
 * Finds the products, sums and sums of reciprocals that stay constant where the data cannot see the parameters move.
 * Such a combination's gradient is orthogonal to the null space, along the valley and beside it. So the null spaces of
 * several points are pooled, and what is orthogonal to all of them is kept if its coefficients are small whole numbers.
 */
final class IdentifiableCombinations {
    /** Each costs two fits, and more would give formulas that nobody reads. */
    private static final int MOST_PARAMETERS = 24;

    /** Null vectors at points that are fitted, not exact, agree to about this share. */
    private static final double TOLERANCE = 1e-5;

    /** A coefficient within this share of a whole number is one. */
    private static final double WHOLE = 1e-3;

    /** With larger ones, chance would give whole numbers too. */
    private static final int LARGEST_COEFFICIENT = 12;

    /** A parameter is pushed by a random factor from 1.2 to 1.6: enough to tell a sum from a product. */
    private static final double LEAST_PUSH = 1.2;

    private static final double PUSH_SPREAD = 0.4;

    /** The kinds of combination: weighted sums of {@code f(theta_i)}. */
    enum Shape {
        PRODUCT,
        SUM,
        RECIPROCALS;

        /** The derivative of f. */
        double slope(double x) {
            return this == PRODUCT ? 1 / x : this == SUM ? 1 : -1 / (x * x);
        }
    }

    @SuppressWarnings("ArrayRecordComponent") // Private, and never changed.
    private record ValleyPoint(double[] theta, Matrix nullSpace) {}

    /** A combination by the whole weight of each of its parameters, with its standard error. */
    record Invariant(Shape shape, SortedMap<Integer, Integer> weights, double std) {
        /** As it reads under other labels, which give this {@code theta}. */
        FixedCombination under(SignedPermutation labels, List<Parameter> parameters, double[] theta) {
            Map<String, Integer> terms = new LinkedHashMap<>();
            double value = shape == Shape.PRODUCT ? 1 : 0;
            for (int i = 0; i < theta.length; i++) {
                int weight = weights.getOrDefault(labels.source(i), 0)
                        * (labels.negates(i) && shape != Shape.PRODUCT ? -1 : 1);
                if (weight != 0) {
                    terms.put(parameters.get(i).name(), weight);
                    value = shape == Shape.PRODUCT
                            ? value * Math.pow(theta[i], weight)
                            : value + weight * (shape == Shape.SUM ? theta[i] : 1 / theta[i]);
                }
            }
            return new FixedCombination(
                    shape == Shape.PRODUCT ? product(terms) : sum(terms, shape == Shape.RECIPROCALS), value, std);
        }
    }

    private final Problem problem;
    private final Optimum best;
    private final Sensitivity sensitivity;

    /** The undetermined parameters, last first, so that the first ends up in the denominators. */
    private final int[] undetermined;

    private IdentifiableCombinations(Problem problem, Optimum best, Sensitivity sensitivity) {
        this.problem = problem;
        this.best = best;
        this.sensitivity = sensitivity;
        int p = problem.parameters().size();
        undetermined = IntStream.range(0, p)
                .map(i -> p - 1 - i)
                .filter(i -> sensitivity.isInNullSpace(i) && best.theta(i) != 0)
                .toArray();
    }

    static List<Invariant> of(Problem problem, Optimum best, Sensitivity sensitivity, BooleanSupplier stop) {
        IdentifiableCombinations finder = new IdentifiableCombinations(problem, best, sensitivity);
        if (finder.undetermined.length < 2 || finder.undetermined.length > MOST_PARAMETERS) {
            return List.of();
        }
        List<ValleyPoint> points = finder.points(stop);
        List<Invariant> found = new ArrayList<>();
        for (Shape shape : points.size() > 1 ? List.of(Shape.values()) : List.<Shape>of()) {
            List<double[]> rows = finder.invariants(shape, points);
            Collections.reverse(rows);
            rows.forEach(row -> whole(row)
                    .flatMap(weights -> finder.combination(shape, weights))
                    .ifPresent(found::add));
        }
        return List.copyOf(found);
    }

    /**
     * Points that fit as well as the best, reached by pushing one parameter at a time; the bounds do not matter here. And
     * points beside the valley, as a sum may be constant along it only because of the value that a ratio happens to have.
     */
    private List<ValleyPoint> points(BooleanSupplier stop) {
        Evaluator misfit = problem.misfit();
        LocalFit fit = new LocalFit(misfit, Points.widened(problem.parameters(), ValleyPath.WIDENING), stop);
        Function<double[], ValleyPoint> at = theta ->
                new ValleyPoint(theta, new Sensitivity(problem, misfit, theta, problem.sigma(best.cost())).nullSpace());
        List<ValleyPoint> points = new ArrayList<>(List.of(new ValleyPoint(best.theta(), sensitivity.nullSpace())));
        SplittableRandom random = new SplittableRandom(0);
        for (int k = 0; k < 2 * undetermined.length && !stop.getAsBoolean(); k++) {
            int pushed = undetermined[k % undetermined.length];
            double[] start = points.get(points.size() - 1).theta.clone();
            start[pushed] *= Math.pow(LEAST_PUSH + PUSH_SPREAD * random.nextDouble(), k < undetermined.length ? -1 : 1);
            Optimum moved = fit.minimise(start, LocalFit.TOLERANCE, LocalFit.MAX_ITERATIONS, pushed);
            if (moved.cost() <= best.cost() + problem.margin(best.cost())) {
                points.add(at.apply(moved.theta()));
            }
        }
        for (int k = 0; k < undetermined.length && points.size() > 1 && !stop.getAsBoolean(); k++) {
            double[] beside = best.theta();
            Arrays.stream(undetermined).forEach(i -> beside[i] *= 1 + PUSH_SPREAD * random.nextDouble());
            // Where the null space differs, the valley exists only at the best fit's values, as for two equal lags.
            Optional.of(at.apply(beside))
                    .filter(point ->
                            point.nullSpace.columns() == sensitivity.nullSpace().columns())
                    .ifPresent(points::add);
        }
        return stop.getAsBoolean() ? List.of() : points;
    }

    /** The weights of the sums of f(theta_i) that no null vector changes, in reduced row echelon form. */
    private List<double[]> invariants(Shape shape, List<ValleyPoint> points) {
        double[] units = Arrays.stream(undetermined)
                .mapToDouble(i -> Math.abs(best.theta(i) * shape.slope(best.theta(i))))
                .toArray();
        Matrix changes = Matrix.zeros(0, undetermined.length);
        for (ValleyPoint point : points) {
            for (int k = 0; k < point.nullSpace.columns(); k++) {
                int column = k;
                Matrix change = Matrix.of(
                        1,
                        undetermined.length,
                        (row, j) -> point.nullSpace.get(undetermined[j], column)
                                * shape.slope(point.theta[undetermined[j]])
                                / units[j]);
                changes = change.norm() > 0 && Double.isFinite(change.norm())
                        ? changes.above(change.times(1 / change.norm()))
                        : changes;
            }
        }
        List<double[]> rows = echelon(
                problem.algebra().nullSpace(changes, TOLERANCE).transpose().toArray());
        rows.forEach(row -> Arrays.setAll(row, j -> Math.abs(row[j]) < TOLERANCE ? 0 : row[j] / units[j]));
        return rows;
    }

    private static List<double[]> echelon(double[][] basis) {
        List<double[]> open = new ArrayList<>(Arrays.asList(basis));
        List<double[]> done = new ArrayList<>();
        for (int j = 0; !open.isEmpty() && j < basis[0].length; j++) {
            int column = j;
            double[] pivot = Collections.max(open, Comparator.comparingDouble(row -> Math.abs(row[column])));
            double lead = pivot[j];
            if (Math.abs(lead) > TOLERANCE) {
                open.remove(pivot);
                Arrays.setAll(pivot, i -> pivot[i] / lead);
                Stream.concat(open.stream(), done.stream()).forEach(row -> {
                    double factor = row[column];
                    Arrays.setAll(row, i -> row[i] - factor * pivot[i]);
                });
                done.add(pivot);
            }
        }
        return done;
    }

    /** The least multiple of the row that has small whole entries, with its first one positive. */
    private static Optional<int[]> whole(double[] row) {
        double lead = Arrays.stream(row).filter(x -> x != 0).findFirst().orElse(1);
        for (int multiple = 1; multiple <= LARGEST_COEFFICIENT; multiple++) {
            double factor = multiple / lead;
            double[] scaled = Arrays.stream(row).map(x -> x * factor).toArray();
            if (Arrays.stream(scaled)
                    .allMatch(x -> Math.abs(x - Math.rint(x)) <= WHOLE * Math.abs(x)
                            && Math.abs(x) < LARGEST_COEFFICIENT + 1)) {
                return Optional.of(
                        Arrays.stream(scaled).mapToInt(x -> (int) Math.rint(x)).toArray());
            }
        }
        return Optional.empty();
    }

    private Optional<Invariant> combination(Shape shape, int[] weights) {
        double value = shape == Shape.PRODUCT ? 1 : 0;
        double size = 0;
        SortedMap<Integer, Integer> terms = new TreeMap<>();
        for (int j = 0; j < undetermined.length; j++) {
            double x = best.theta(undetermined[j]);
            double term = weights[j] * (shape == Shape.SUM ? x : 1 / x);
            value = shape == Shape.PRODUCT ? value * Math.pow(x, weights[j]) : value + term;
            size += Math.abs(term);
            if (weights[j] != 0) {
                terms.put(undetermined[j], weights[j]);
            }
        }
        if (terms.size() < 2 || (shape != Shape.PRODUCT && Math.abs(value) < WHOLE * size)) {
            return Optional.empty(); // A sum that vanishes only restates a ratio.
        }
        double[] gradient = new double[problem.parameters().size()];
        terms.forEach((i, weight) -> gradient[i] = weight * shape.slope(best.theta(i)));
        double std = problem.degreesOfFreedom() == 0
                ? Double.NaN
                : Math.sqrt(sensitivity.variance(gradient)) * (shape == Shape.PRODUCT ? Math.abs(value) : 1);
        return Optional.of(new Invariant(shape, terms, std));
    }

    private static String product(Map<String, Integer> terms) {
        List<String> above = new ArrayList<>();
        List<String> below = new ArrayList<>();
        terms.forEach((name, power) ->
                (power > 0 ? above : below).add(name + (Math.abs(power) == 1 ? "" : "^" + Math.abs(power))));
        String denominator = below.size() > 1 ? "(" + String.join("*", below) + ")" : String.join("", below);
        return String.join("*", above) + (below.isEmpty() ? "" : "/" + denominator);
    }

    private static String sum(Map<String, Integer> terms, boolean reciprocals) {
        StringBuilder text = new StringBuilder();
        terms.forEach((name, weight) -> text.append(
                        text.isEmpty() ? (weight < 0 ? "-" : "") : weight < 0 ? " - " : " + ")
                .append(reciprocals ? Math.abs(weight) + "/" : Math.abs(weight) == 1 ? "" : Math.abs(weight) + "*")
                .append(name));
        return text.toString();
    }
}
