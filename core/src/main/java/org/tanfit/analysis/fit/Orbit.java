package org.tanfit.analysis.fit;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.tanfit.recovery.Optimum;
import org.tanfit.recovery.Problem;
import org.tanfit.recovery.shared.Sensitivity;
import org.tanfit.recovery.shared.SignedPermutation;
import org.tanfit.recovery.shared.SolutionSet;
import org.tanfit.recovery.shared.SolutionSet.Group;
import org.tanfit.recovery.shared.Symmetries;

/** One solution under its natural labels, and its other labellings that the model allows. */
final class Orbit {
    private final SolutionSet set;
    private final Ordering ordering;
    private final Optimum representative;
    private final Sensitivity sensitivity;
    private final List<Optimum> members = new ArrayList<>();
    private final Symmetries symmetries;

    /** The generators whose images lie in the solution's own valley, as when two lags are nearly equal. */
    private final List<SignedPermutation> stabiliser = new ArrayList<>();

    private Orbit(
            SolutionSet set,
            Symmetries symmetries,
            Ordering ordering,
            Group group,
            SignedPermutation labels,
            Optimum representative) {
        this.set = set;
        this.symmetries = symmetries;
        this.ordering = ordering;
        this.representative = representative;
        sensitivity =
                labels.changed().findAny().isEmpty() ? set.sensitivity(group) : set.sensitivity(representative.theta());
        group.farMembers().forEach(member -> addMember(member, labels));
        for (SignedPermutation generator : symmetries.generators()) {
            set.image(representative, generator.apply(representative.theta()))
                    .filter(image -> ordering.outsideBounds(image.theta()) == 0
                            && set.areJoined(representative, sensitivity, image))
                    .ifPresent(image -> stabiliser.add(generator));
        }
        symmetries
                .filter(stabiliser::contains)
                .orbit(SignedPermutation.identity(representative.theta().length), any -> true, Symmetries.MOST_LISTED)
                .forEach(within -> addMember(representative, within));
    }

    /** The orbit of a group; empty if the model allows none of its labellings. */
    static Optional<Orbit> of(Problem problem, SolutionSet set, Symmetries all, Ordering ordering, Group group) {
        double[] theta = group.best().theta();
        Symmetries symmetries = all.filter(
                generator -> set.image(group.best(), generator.apply(theta)).isPresent());
        double[] ranks = NaturalOrder.ranks(problem, symmetries, theta);
        SignedPermutation natural = symmetries.minimise(theta.length, labels -> {
            double[] image = labels.apply(theta);
            return Stream.of(
                            DoubleStream.of((double) ordering.outsideBounds(image), ordering.inversions(image)),
                            IntStream.range(0, theta.length).mapToDouble(i -> ranks[labels.source(i)]),
                            Arrays.stream(image).map(value -> value < 0 ? 1 : 0))
                    .flatMapToDouble(part -> part)
                    .toArray();
        });
        // The solver's own labels stand even outside the bounds, where cccp may end.
        return Stream.concat(
                        symmetries.orbit(natural, labels -> ordering.allows(labels.apply(theta)), 1).stream(),
                        Stream.of(SignedPermutation.identity(theta.length))
                                .filter(same -> ordering.inversions(theta) == 0))
                .flatMap(labels -> set.image(group.best(), labels.apply(theta)).stream()
                        .map(representative -> new Orbit(set, symmetries, ordering, group, labels, representative)))
                .findFirst();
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
                identity, labels -> ordering.allows(labels.apply(theta)) && listed.add(valley.apply(labels)), limit);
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
