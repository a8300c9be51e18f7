package org.tanfit.lft.system;

import java.util.Arrays;
import java.util.Optional;
import org.tanfit.linalg.LinearAlgebra;

/** Which projection pays for a system of many unknowns. Costs are in complex multiplications of a banded LU. Immutable. */
final class LargeSystem {
    /** A system that condenses to so few unknowns is solved sooner than any projection. */
    private static final int MOST_CONDENSED_UNKNOWNS = 24;

    /** A Krylov space costs about as much as the LUs at this many points. */
    private static final int LEAST_KRYLOV_POINTS = 12;

    /** Each input, or each output, needs spaces of its own, and more would not fit in memory. */
    private static final int MOST_KRYLOV_SOURCES = 16;

    /** Each entry of H runs its own recurrence, while one LU serves them all. */
    private static final int LEAST_UNKNOWNS_PER_PROBE = 8;

    /** Beside the LU, a point costs this for each entry of each term: to assemble, to solve and to differentiate. */
    private static final double COST_PER_ENTRY = 4;

    /** A dense multiplication is vectorised, and costs this share of a banded one. */
    private static final double DENSE_SHARE = 0.5;

    /** The largest projection may cost this share of the full system, as that is lost at each point that it fails. */
    private static final double LARGEST_SHARE = 0.4;

    /** A basis that has room for fewer vectors than this resolves hardly a mode. */
    private static final int LEAST_CAPACITY = 40;

    /** The basis holds at most this many numbers, which take 160 MB. */
    private static final int MOST_BASIS_NUMBERS = 20_000_000;

    /** The samples give hardly more independent vectors. */
    private static final int MOST_VECTORS = 500;

    final TermGroups groups;

    /** False too if no projection pays, as the test takes time. */
    final boolean symmetric;

    private final Optional<KrylovSpaces> spaces;
    private final int capacity;

    /** For a system that condensation leaves with so many unknowns. */
    LargeSystem(SparsityPattern pattern, int touched, LinearAlgebra algebra) {
        groups = new TermGroups(pattern);
        symmetric = touched > MOST_CONDENSED_UNKNOWNS && groups.areSymmetric();
        spaces = Pencil.of(groups, symmetric)
                .filter(pencil -> touched > MOST_CONDENSED_UNKNOWNS)
                .map(pencil -> new KrylovSpaces(pencil, algebra))
                .filter(pencil -> pencil.sources.all.size() <= MOST_KRYLOV_SOURCES);
        double full = Factorisations.cost(pattern)
                + COST_PER_ENTRY
                        * Arrays.stream(pattern.slots)
                                .mapToDouble(slots -> slots.length)
                                .sum();
        int most = Math.min(Math.min(MOST_VECTORS, touched / 2), MOST_BASIS_NUMBERS / pattern.unknowns);
        while (most > 0 && reducedCost(most) > LARGEST_SHARE * full) {
            most--;
        }
        capacity = most < LEAST_CAPACITY ? 0 : most;
    }

    private double reducedCost(double size) {
        return DENSE_SHARE * size * size * (size / (symmetric ? 6 : 3) + 2.0 * groups.groups.size());
    }

    /** The Krylov spaces, if it is a pencil and they pay at these points. */
    Optional<KrylovSpaces> spacesFor(ProbesByPoint points) {
        return spaces.filter(pencil -> points.order == 0
                && points.count() >= LEAST_KRYLOV_POINTS
                && points.mostAtOnePoint() <= groups.pattern.unknowns / LEAST_UNKNOWNS_PER_PROBE);
    }

    /** Whether it is a pencil that has Krylov spaces. */
    boolean isPencil() {
        return spaces.isPresent();
    }

    /** The most vectors of a reduced basis that pays; 0 if none does. */
    int capacity() {
        return capacity;
    }
}
