package org.tanfit.recovery.shared;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import java.util.function.Predicate;
import org.tanfit.lft.shared.SeparateModel;
import org.tanfit.recovery.Problem;

/**
 * The relabellings that leave H as it is, such as the swap of two RC pairs. The images of a point under them are its
 * <em>orbit</em>. Only one member of an orbit has to be searched for, refined and profiled. Immutable.
 */
public final class Symmetries {
    /** None at all. */
    public static final Symmetries NONE = new Symmetries(List.of());

    /** The most solutions that are listed. It bounds time and memory, as n like parts have n! orders. */
    public static final int MOST_LISTED = 1000;

    /** The most members of an orbit that are looked at: all orders of seven parts, and a few of more. */
    private static final int MOST_VISITED = 6000;

    private final List<SignedPermutation> generators;

    private Symmetries(List<SignedPermutation> generators) {
        this.generators = generators;
    }

    /** Those of a problem's model, as far as they are found before {@code stop} turns true. */
    public static Symmetries of(Problem problem, BooleanSupplier stop) {
        if (problem.model() instanceof SeparateModel model) {
            Problem common = Problem.of(model.base(), problem.data(), problem.algebra());
            return new Symmetries(SeparateSymmetries.generators(model, SymmetryFinder.generators(common, stop)));
        }
        return new Symmetries(SymmetryFinder.generators(problem, stop));
    }

    /** Exchanges and changes of sign, each its own inverse, that together make all the others. */
    public List<SignedPermutation> generators() {
        return generators;
    }

    /** Those that the chosen generators make. */
    public Symmetries filter(Predicate<SignedPermutation> chosen) {
        return new Symmetries(generators.stream().filter(chosen).toList());
    }

    /** The first {@code limit} relabellings that are wanted, breadth first from {@code start}. */
    public List<SignedPermutation> orbit(SignedPermutation start, Predicate<SignedPermutation> wanted, int limit) {
        List<SignedPermutation> found = new ArrayList<>();
        Set<SignedPermutation> seen = new HashSet<>(Set.of(start));
        Deque<SignedPermutation> queue = new ArrayDeque<>(seen);
        while (!queue.isEmpty() && found.size() < limit) {
            SignedPermutation member = queue.remove();
            if (wanted.test(member)) {
                found.add(member);
            }
            if (seen.size() < MOST_VISITED) {
                generators.stream().map(member::then).filter(seen::add).forEach(queue::add);
            }
        }
        return found;
    }

    /** Applies generators for as long as one lowers the key, which is compared entry by entry. */
    public SignedPermutation minimise(int size, Function<SignedPermutation, double[]> key) {
        SignedPermutation best = SignedPermutation.identity(size);
        double[] least = key.apply(best);
        for (boolean improved = true; improved; ) {
            improved = false;
            for (SignedPermutation generator : generators) {
                SignedPermutation next = best.then(generator);
                double[] nextKey = key.apply(next);
                if (Arrays.compare(nextKey, least) < 0) {
                    best = next;
                    least = nextKey;
                    improved = true;
                }
            }
        }
        return best;
    }

    /** The member of a point's orbit that is nearest to a target. */
    public double[] align(double[] theta, double[] target) {
        return generators.isEmpty()
                ? theta
                : minimise(theta.length, member -> new double[] {Points.distance(member.apply(theta), target)})
                        .apply(theta);
    }

    /** One image, which may lie outside the bounds; the point itself if there is no symmetry. */
    public double[] randomImage(double[] theta, SplittableRandom random) {
        return generators.isEmpty()
                ? theta.clone()
                : generators.get(random.nextInt(generators.size())).apply(theta);
    }
}
