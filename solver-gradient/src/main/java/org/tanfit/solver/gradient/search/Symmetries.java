package org.tanfit.solver.gradient.search;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.TreeSet;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.tanfit.lft.Evaluator;
import org.tanfit.lft.Parameter;
import org.tanfit.lft.Probe;
import org.tanfit.linalg.Complex;
import org.tanfit.recovery.Problem;
import org.tanfit.recovery.residual.Blocks;

/**
 * The exchanges of parameters and changes of their signs that leave H as it is, such as the swap of two RC pairs. They
 * give all twins of a solution at once, where random starts would have to find each of n! by chance.
 */
final class Symmetries {
    /** Enough to swap two parts of four parameters each; the candidates grow exponentially with it. */
    private static final int MAX_EXCHANGES = 4;

    /** Bounds the time. A symmetry that is missed leaves its twins to the starts. */
    private static final int MAX_TESTS = 20_000;

    /** A false symmetry is most unlikely to agree at this many points, and each twin is fitted to the data anyway. */
    private static final int PROBES = 6;

    /** The relative difference that rounding may leave between two evaluations of the same H. */
    private static final double EQUALITY_TOLERANCE = 1e-10;

    /** Arbitrary, but not 1, at which products and powers would coincide. */
    private static final double COMMON_VALUE = 1.2345;

    /** Any signed parameter is a candidate for a change of sign, so fewer of these are combined than of exchanges. */
    private static final int MAX_SIGN_CHANGES = 3;

    private final List<Parameter> parameters;
    private final Evaluator model;
    private final double[] generic;
    private final double[] expected;

    /** Each generator lists pairs of parameters to exchange; a pair (i, i) changes the sign of i. */
    private final List<List<int[]>> generators = new ArrayList<>();

    private int tests;

    private Symmetries(Problem problem, List<Probe> probes) {
        parameters = problem.parameters();
        model = problem.model().prepare(probes, problem.algebra()).get();
        generic = Parameter.generic(parameters);
        expected = new double[model.size()];
        model.evaluate(generic, expected, null);
    }

    static Symmetries of(Problem problem) {
        List<Probe> all = Blocks.of(problem).get(0).observation().probes();
        List<Probe> probes = IntStream.range(0, PROBES)
                .mapToObj(k -> all.get((int) ((k + 0.5) * all.size() / PROBES)))
                .distinct()
                .toList();
        Symmetries symmetries = new Symmetries(problem, probes);
        List<int[]> pairs = symmetries.exchangeCandidates(problem, probes);
        List<int[]> flips = IntStream.range(0, symmetries.generic.length)
                .filter(i -> problem.parameters().get(i).min() < 0
                        && problem.parameters().get(i).max() > 0)
                .mapToObj(i -> new int[] {i, i})
                .toList();
        for (int size = 1; size <= MAX_EXCHANGES; size++) {
            symmetries.findGenerators(pairs, 0, size, new ArrayList<>());
            symmetries.findGenerators(flips, 0, Math.min(size, MAX_SIGN_CHANGES), new ArrayList<>());
        }
        return symmetries;
    }

    /** Where all parameters are equal, any two that a symmetry exchanges have equal derivatives. */
    private List<int[]> exchangeCandidates(Problem problem, List<Probe> probes) {
        int p = generic.length;
        Evaluator plain = problem.model()
                .prepare(
                        probes.stream()
                                .map(probe -> new Probe(
                                        new Complex(1 / Math.E, 1 / COMMON_VALUE), 0, probe.output(), probe.input()))
                                .distinct()
                                .toList(),
                        problem.algebra())
                .get();
        double[][] slopes = new double[p][plain.size()];
        boolean defined = plain.evaluate(
                DoubleStream.generate(() -> COMMON_VALUE).limit(p).toArray(), new double[plain.size()], slopes);
        List<int[]> pairs = new ArrayList<>();
        for (int i = 0; i < p; i++) {
            for (int j = i + 1; j < p; j++) {
                if (!defined || agree(slopes[i], slopes[j], Math.sqrt(EQUALITY_TOLERANCE))) {
                    pairs.add(new int[] {i, j});
                }
            }
        }
        return pairs;
    }

    /**
     * Extends {@code chosen} to each set of {@code size} disjoint moves, and keeps the new ones that leave H unchanged.
     */
    private void findGenerators(List<int[]> moves, int from, int size, List<int[]> chosen) {
        if (generators.stream().anyMatch(chosen::containsAll)) {
            return;
        }
        if (chosen.size() == size) {
            tests++;
            double[] values = new double[expected.length];
            if (model.evaluate(apply(chosen, generic), values, null) && agree(values, expected, EQUALITY_TOLERANCE)) {
                generators.add(List.copyOf(chosen));
            }
            return;
        }
        for (int k = from; k < moves.size() && tests < MAX_TESTS; k++) {
            int[] move = moves.get(k);
            if (chosen.stream()
                    .noneMatch(m -> m[0] == move[0] || m[0] == move[1] || m[1] == move[0] || m[1] == move[1])) {
                chosen.add(move);
                findGenerators(moves, k + 1, size, chosen);
                chosen.remove(chosen.size() - 1);
            }
        }
    }

    private static boolean agree(double[] a, double[] b, double tolerance) {
        return IntStream.range(0, a.length / 2)
                .allMatch(k -> Math.abs(a[2 * k] - b[2 * k]) + Math.abs(a[2 * k + 1] - b[2 * k + 1])
                        <= tolerance * (Math.abs(b[2 * k]) + Math.abs(b[2 * k + 1])));
    }

    private static double[] apply(List<int[]> moves, double[] theta) {
        double[] image = theta.clone();
        for (int[] move : moves) {
            image[move[0]] = theta[move[1]];
            image[move[1]] = move[0] == move[1] ? -theta[move[0]] : theta[move[0]];
        }
        return image;
    }

    /** The other images of a point that lie within the bounds, from an orbit of at most {@code limit}. */
    List<double[]> images(double[] theta, int limit) {
        List<double[]> orbit = new ArrayList<>(List.of(theta));
        Set<double[]> seen = new TreeSet<>(Arrays::compare);
        seen.add(theta);
        for (int k = 0; k < orbit.size() && orbit.size() < limit; k++) {
            for (List<int[]> generator : generators) {
                double[] image = apply(generator, orbit.get(k));
                if (seen.add(image)) {
                    orbit.add(image);
                }
            }
        }
        return orbit.stream()
                .skip(1)
                .filter(image -> IntStream.range(0, image.length)
                        .allMatch(i -> image[i] >= parameters.get(i).min()
                                && image[i] <= parameters.get(i).max()))
                .toList();
    }

    /** One image, which may lie outside the bounds; the point itself if there is no symmetry. */
    double[] randomImage(double[] theta, SplittableRandom random) {
        return generators.isEmpty() ? theta.clone() : apply(generators.get(random.nextInt(generators.size())), theta);
    }
}
