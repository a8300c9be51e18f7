package org.tanfit.recovery.shared;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.tanfit.lft.Evaluator;
import org.tanfit.lft.Parameter;
import org.tanfit.lft.Probe;
import org.tanfit.linalg.Complex;
import org.tanfit.recovery.Problem;
import org.tanfit.recovery.residual.Blocks;

/**
 * Finds the exchanges of parameters and the changes of their signs that leave H as it is. Exchanges are found by
 * individualisation and refinement, as a graph's automorphisms are (McKay 1981), with H's derivatives as the colours.
 */
final class SymmetryFinder {
    /** A false symmetry is most unlikely to agree at this many points, and each image is tried on the data anyway. */
    private static final int PROBES = 6;

    /** The relative difference that rounding may leave between two evaluations of the same H. */
    private static final double SAME_VALUE = 1e-10;

    /** The same for a derivative, which loses more digits. */
    private static final double SAME_SLOPE = 1e-7;

    /** A derivative that cancels is known only to this share of H. */
    private static final double SLOPE_ROUNDING = 1e-13;

    /** Arbitrary, but not 1, at which products and powers would coincide. */
    private static final double COMMON_VALUE = 1.2345;

    /** A point at which a model with all parameters near 1 shows all its parts. */
    private static final Complex UNIT_POINT = new Complex(1 / Math.E, 1 / COMMON_VALUE);

    /** Any signed parameter is a candidate for a change of sign, so only so many are combined. */
    private static final int MOST_SIGN_CHANGES = 3;

    /** Bounds the time. A symmetry that is missed leaves its twins to the solver. */
    private static final int MOST_EVALUATIONS = 5000;

    @SuppressWarnings("ArrayRecordComponent") // Private, and never changed.
    private record Slopes(boolean defined, double[] h, double[][] byParameter) {}

    private final List<Parameter> parameters;
    private final Evaluator model;
    private final BooleanSupplier stop;
    private final SignedPermutation identity;
    private final List<SignedPermutation> generators = new ArrayList<>();
    private int evaluations;

    private SymmetryFinder(Problem problem, BooleanSupplier stop) {
        parameters = problem.parameters();
        this.stop = stop;
        identity = SignedPermutation.identity(parameters.size());
        List<Probe> all = Blocks.of(problem).list().stream()
                .flatMap(block -> block.observation().probes().stream())
                .toList();
        List<Probe> probes = IntStream.range(0, PROBES)
                .mapToObj(k -> all.get((int) ((k + 0.5) * all.size() / PROBES)))
                .flatMap(probe -> Stream.of(probe, new Probe(UNIT_POINT, 0, probe.output(), probe.input())))
                .distinct()
                .toList();
        model = Signature.of(problem, probes);
    }

    /** Symmetries that are their own inverses, and that together make the others. */
    static List<SignedPermutation> generators(Problem problem, BooleanSupplier stop) {
        SymmetryFinder finder = new SymmetryFinder(problem, stop);
        finder.findExchanges();
        for (int count = 1; count <= MOST_SIGN_CHANGES; count++) {
            finder.findSignChanges(finder.identity, 0, count);
        }
        return List.copyOf(finder.generators);
    }

    /** Where all parameters are equal, any two that a symmetry exchanges have equal derivatives. */
    private void findExchanges() {
        Slopes common = slopes(commonPoint());
        for (int i = 0; i < parameters.size(); i++) {
            for (int j = i + 1; j < parameters.size() && !isOver(); j++) {
                if ((!common.defined || alike(common, i, common, j)) && !isExchanged(i, j)) {
                    completeExchange(i, j).filter(this::holds).ifPresent(generators::add);
                }
            }
        }
    }

    private boolean isExchanged(int i, int j) {
        return generators.stream().anyMatch(known -> known.source(i) == j);
    }

    /**
     * Gives i and j values of their own, and then exchanges those. The parameters that must follow them are those whose
     * derivatives change, and each one's partner takes over its derivative.
     */
    private Optional<SignedPermutation> completeExchange(int i, int j) {
        SignedPermutation exchange = identity.exchanging(i, j);
        double[] point = commonPoint();
        point[i] *= COMMON_VALUE;
        point[j] /= Math.E;
        Slopes before = slopes(point);
        Slopes after = slopes(exchange.apply(point));
        if (!before.defined || !after.defined) {
            return Optional.of(exchange);
        }
        List<Integer> open = new ArrayList<>(IntStream.range(0, point.length)
                .filter(k -> k != i && k != j && !alike(before, k, after, k))
                .boxed()
                .toList());
        while (!open.isEmpty()) {
            int k = open.remove(0);
            Optional<Integer> partner =
                    open.stream().filter(l -> alike(before, k, after, l)).findFirst();
            if (partner.isEmpty()) {
                return Optional.empty();
            }
            open.remove(partner.get());
            exchange = exchange.exchanging(k, partner.get());
        }
        return Optional.of(exchange);
    }

    /** Tries each way to negate {@code count} more parameters, from this index on. */
    private void findSignChanges(SignedPermutation chosen, int from, int count) {
        if (generators.stream()
                .anyMatch(known -> known.changed().allMatch(i -> known.negates(i) && chosen.negates(i)))) {
            return;
        }
        if (count == 0 && holds(chosen)) {
            generators.add(chosen);
        }
        for (int i = from; count > 0 && i < parameters.size() && !isOver(); i++) {
            if (parameters.get(i).min() < 0 && parameters.get(i).max() > 0) {
                findSignChanges(chosen.negating(i), i + 1, count - 1);
            }
        }
    }

    /** Within wide bounds a part may be too small to show, so it is also tried where all parameters are near 1. */
    private boolean holds(SignedPermutation symmetry) {
        double[] nearOne = IntStream.range(0, parameters.size())
                .mapToDouble(i -> 1 + Math.sin(i + 1) / Math.PI)
                .toArray();
        return holdsAt(symmetry, Parameter.generic(parameters), false) && holdsAt(symmetry, nearOne, true);
    }

    private boolean holdsAt(SignedPermutation symmetry, double[] theta, boolean ifUndefined) {
        double[] h = new double[model.size()];
        double[] image = new double[h.length];
        evaluations++;
        if (!model.evaluate(theta, h, null)) {
            return ifUndefined;
        }
        return model.evaluate(symmetry.apply(theta), image, null) && agree(image, h, SAME_VALUE, h);
    }

    private double[] commonPoint() {
        return DoubleStream.generate(() -> COMMON_VALUE)
                .limit(parameters.size())
                .toArray();
    }

    private Slopes slopes(double[] theta) {
        double[] h = new double[model.size()];
        double[][] byParameter = new double[theta.length][h.length];
        evaluations++;
        return new Slopes(model.evaluate(theta, h, byParameter), h, byParameter);
    }

    private boolean isOver() {
        return evaluations >= MOST_EVALUATIONS || stop.getAsBoolean();
    }

    private static boolean alike(Slopes a, int i, Slopes b, int j) {
        return agree(a.byParameter[i], b.byParameter[j], SAME_SLOPE, a.h);
    }

    private static boolean agree(double[] a, double[] b, double tolerance, double[] h) {
        for (int k = 0; k < a.length; k += 2) {
            double allowed = tolerance * (Math.abs(b[k]) + Math.abs(b[k + 1]))
                    + SLOPE_ROUNDING * (Math.abs(h[k]) + Math.abs(h[k + 1]));
            if (!(Math.abs(a[k] - b[k]) + Math.abs(a[k + 1] - b[k + 1]) <= allowed)) {
                return false;
            }
        }
        return true;
    }
}
