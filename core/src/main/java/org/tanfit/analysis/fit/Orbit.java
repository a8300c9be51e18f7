package org.tanfit.analysis.fit;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.tanfit.analysis.Interval;
import org.tanfit.lft.Parameter;
import org.tanfit.recovery.Optimum;
import org.tanfit.recovery.Problem;
import org.tanfit.recovery.shared.Sensitivity;
import org.tanfit.recovery.shared.SignedPermutation;
import org.tanfit.recovery.shared.SolutionSet;
import org.tanfit.recovery.shared.SolutionSet.Group;
import org.tanfit.recovery.shared.Symmetries;

/**
 * One solution under its natural labels, and its other labellings that the model allows. A labelling that misses a bound
 * or an order by less than the noise is allowed, as the nearest point that keeps to them fits as well.
 */
final class Orbit {
    /** Intervals whose ends agree to this share of their width are the same. */
    private static final double SAME_INTERVAL = 0.1;

    private final List<Parameter> parameters;
    private final SolutionSet set;
    private final Ordering ordering;
    private final Optimum representative;
    private final Sensitivity sensitivity;
    private final List<Optimum> members = new ArrayList<>();
    private final Symmetries symmetries;

    /** The margin's distance, in standard errors. */
    private final double reach;

    /** The generators whose images lie in the solution's own valley, as when two lags are nearly equal. */
    private final List<SignedPermutation> stabiliser = new ArrayList<>();

    private Orbit(
            Problem problem,
            SolutionSet set,
            Symmetries symmetries,
            Ordering ordering,
            Optimum representative,
            Sensitivity sensitivity) {
        parameters = problem.parameters();
        this.set = set;
        this.symmetries = symmetries;
        this.ordering = ordering;
        this.representative = representative;
        this.sensitivity = sensitivity;
        reach = set.marginInErrors();
    }

    /** The orbit of a group; empty if the model allows none of its labellings. */
    static Optional<Orbit> of(Problem problem, SolutionSet set, Symmetries all, Ordering ordering, Group group) {
        Symmetries symmetries = all.filter(generator ->
                set.image(group.best(), generator.apply(group.best().theta())).isPresent());
        SignedPermutation identity =
                SignedPermutation.identity(problem.parameters().size());
        // An exact twin in the same valley may have the order that the best point lacks.
        List<Optimum> points = Stream.concat(Stream.of(group.best()), group.farMembers().stream())
                .toList();
        for (Optimum point : points.stream()
                .filter(one -> set.image(group.best(), one.theta()).isPresent())
                .toList()) {
            double[] theta = point.theta();
            for (SignedPermutation labels : symmetries.orbit(
                    naturalLabels(problem, symmetries, ordering, theta), one -> ordering.allows(one.apply(theta)), 1)) {
                Optional<Optimum> image = set.image(point, labels.apply(theta));
                if (image.isPresent()) {
                    Sensitivity errors = image.get().equals(group.best())
                            ? set.sensitivity(group)
                            : set.sensitivity(image.get().theta());
                    return Optional.of(new Orbit(problem, set, symmetries, ordering, image.get(), errors)
                            .withMembers(points, labels));
                }
            }
        }
        // The solver's own labels stand even outside the bounds, where cccp may end.
        return Optional.of(new Orbit(problem, set, symmetries, ordering, group.best(), set.sensitivity(group)))
                .filter(orbit -> orbit.mayBeInOrder(identity) && !givesWayToTwin(set, ordering, group))
                .map(orbit -> orbit.withMembers(points, identity));
    }

    /** Whether it is out of order, and an exact twin is in order. To choose that twin is what the order is for. */
    private static boolean givesWayToTwin(SolutionSet set, Ordering ordering, Group group) {
        return ordering.inversions(group.best().theta()) > 0
                && set.groups().stream()
                        .map(other -> other.best().theta())
                        .anyMatch(theta -> ordering.allows(theta)
                                && set.image(group.best(), theta).isPresent());
    }

    private static SignedPermutation naturalLabels(
            Problem problem, Symmetries symmetries, Ordering ordering, double[] theta) {
        if (symmetries.generators().isEmpty()) {
            return SignedPermutation.identity(theta.length);
        }
        double[] ranks = NaturalOrder.ranks(problem, symmetries, theta);
        return symmetries.minimise(theta.length, labels -> {
            double[] image = labels.apply(theta);
            return Stream.of(
                            DoubleStream.of((double) ordering.outsideBounds(image), ordering.inversions(image)),
                            IntStream.range(0, theta.length).mapToDouble(i -> ranks[labels.source(i)]),
                            Arrays.stream(image).map(value -> value < 0 ? 1 : 0))
                    .flatMapToDouble(part -> part)
                    .toArray();
        });
    }

    /** Adds these points under these labels, and the images that lie in the representative's valley. */
    private Orbit withMembers(List<Optimum> points, SignedPermutation labels) {
        points.forEach(point -> addMember(point, labels));
        for (SignedPermutation generator : symmetries.generators()) {
            set.image(representative, generator.apply(representative.theta()))
                    .filter(image -> ordering.outsideBounds(image.theta()) == 0
                            && set.areJoined(representative, sensitivity, image))
                    .ifPresent(image -> stabiliser.add(generator));
        }
        symmetries
                .filter(stabiliser::contains)
                .orbit(SignedPermutation.identity(parameters.size()), any -> true, Symmetries.MOST_LISTED)
                .forEach(within -> addMember(representative, within));
        return this;
    }

    private boolean mayBeInside(SignedPermutation labels) {
        double[] image = labels.apply(representative.theta());
        return IntStream.range(0, image.length)
                .allMatch(i -> Math.max(
                                parameters.get(i).min() - image[i],
                                image[i] - parameters.get(i).max())
                        <= reach * sensitivity.std(labels.source(i)));
    }

    private boolean mayBeInOrder(SignedPermutation labels) {
        return ordering.inversions(labels.apply(representative.theta()), relabelled -> {
                    double[] gradient = labels.undo(relabelled);
                    boolean inert = IntStream.range(0, gradient.length)
                            .anyMatch(i -> gradient[i] != 0
                                    && Double.isInfinite(sensitivity.std(i))
                                    && !sensitivity.isInNullSpace(i));
                    return inert ? Double.POSITIVE_INFINITY : reach * Math.sqrt(sensitivity.variance(gradient));
                })
                == 0;
    }

    /**
     * Takes a generator out of the stabiliser if it would change these estimates of the representative. The profiles then
     * did not see all of the valley, and its other end has to be listed.
     */
    void compareWith(List<ParameterEstimate> estimates) {
        stabiliser.removeIf(generator -> ordering.inversions(generator.apply(representative.theta())) == 0
                && generator
                        .changed()
                        .anyMatch(i -> !holds(
                                estimates.get(i),
                                generator.negates(i)
                                        ? estimates.get(generator.source(i)).negated()
                                        : estimates.get(generator.source(i)))));
    }

    /** Whether one estimate's interval holds as much of another's as lies within its bounds. */
    private static boolean holds(ParameterEstimate one, ParameterEstimate other) {
        Interval outer = one.interval();
        if (outer == null) {
            return true;
        }
        Interval inner = Objects.requireNonNullElse(
                other.interval(),
                new Interval(other.parameter().min(), other.parameter().max()));
        double slack = SAME_INTERVAL * (outer.high() - outer.low());
        return Math.max(inner.low(), one.parameter().min()) >= outer.low() - slack
                && Math.min(inner.high(), one.parameter().max()) <= outer.high() + slack;
    }

    private void addMember(Optimum member, SignedPermutation labels) {
        double[] image = labels.apply(member.theta());
        if (ordering.allows(image) && !Arrays.equals(image, representative.theta())) {
            set.image(member, image).ifPresent(members::add);
        }
    }

    Optimum representative() {
        return representative;
    }

    Sensitivity sensitivity() {
        return sensitivity;
    }

    /** Other points of the representative's valley, which its intervals must hold. */
    List<Optimum> members() {
        return members;
    }

    /** The labels of at most so many further solutions: one for each valley that the model allows. */
    List<SignedPermutation> relabellings(int limit) {
        if (symmetries.generators().isEmpty()) {
            return List.of();
        }
        double[] theta = representative.theta();
        SignedPermutation identity = SignedPermutation.identity(theta.length);
        int[] classes = stabiliserClasses();
        Function<SignedPermutation, List<Integer>> valley = labels -> IntStream.range(0, theta.length)
                .mapToObj(i -> labels.negates(i) && !hasFreeSign(labels.source(i))
                        ? ~classes[labels.source(i)]
                        : classes[labels.source(i)])
                .toList();
        Set<List<Integer>> listed = new HashSet<>(Set.of(valley.apply(identity)));
        return symmetries.orbit(
                identity,
                labels -> mayBeInside(labels) && mayBeInOrder(labels) && listed.add(valley.apply(labels)),
                limit);
    }

    /** For each parameter, the first one that it can change places with inside the valley. */
    private int[] stabiliserClasses() {
        int[] classes = IntStream.range(0, representative.theta().length).toArray();
        for (SignedPermutation generator : stabiliser) {
            generator.changed().forEach(i -> {
                int first = Math.min(classes[i], classes[generator.source(i)]);
                int second = Math.max(classes[i], classes[generator.source(i)]);
                Arrays.setAll(classes, k -> classes[k] == second ? first : classes[k]);
            });
        }
        return classes;
    }

    private boolean hasFreeSign(int i) {
        return stabiliser.stream().anyMatch(generator -> generator.negates(i));
    }

    /** The generators that lead to other valleys, as far as these relabellings use them. */
    Stream<SignedPermutation> generatorsOf(List<SignedPermutation> relabellings) {
        return symmetries.generators().stream()
                .filter(generator -> !stabiliser.contains(generator))
                .filter(generator -> generator
                        .changed()
                        .allMatch(i -> relabellings.stream()
                                .anyMatch(labels -> generator.negates(i) ? labels.negates(i) : labels.source(i) != i)));
    }
}
