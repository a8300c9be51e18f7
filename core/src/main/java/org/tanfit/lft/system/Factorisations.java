package org.tanfit.lft.system;

import org.tanfit.linalg.LinearAlgebra;

/** Chooses the LU for a pattern. Costs are in complex multiplications of the banded one. */
final class Factorisations {
    /** How much slower a backend's sparse LU is than a banded one, for the same number of multiplications. */
    private static final double BACKEND_OVERHEAD = 100;

    /** What the multifrontal LU spends on each unknown beside its multiplications: on fronts, and on checking solutions. */
    private static final double FRONTAL_COST_PER_UNKNOWN = 300;

    private Factorisations() {}

    static ComplexLu of(SparsityPattern pattern, LinearAlgebra algebra) {
        return frontalCost(pattern) < pivotingCost(pattern)
                ? new FrontalLu(pattern, () -> pivoting(pattern, algebra))
                : pivoting(pattern, algebra);
    }

    /** The cost of the one that is chosen. */
    static double cost(SparsityPattern pattern) {
        return Math.min(frontalCost(pattern), pivotingCost(pattern));
    }

    /** The banded LU, unless a few long rows make the band far wider than the envelope. */
    private static ComplexLu pivoting(SparsityPattern pattern, LinearAlgebra algebra) {
        return pattern.ordering.bandCost() <= pivotingCost(pattern)
                ? new BandLu(pattern)
                : new BackendLu(pattern, algebra);
    }

    private static double pivotingCost(SparsityPattern pattern) {
        return Math.min(pattern.ordering.bandCost(), BACKEND_OVERHEAD * pattern.ordering.envelopeCost);
    }

    /** A narrow band is not even analysed. */
    private static double frontalCost(SparsityPattern pattern) {
        double overhead = FRONTAL_COST_PER_UNKNOWN * pattern.unknowns;
        return overhead >= pivotingCost(pattern) ? Double.POSITIVE_INFINITY : overhead + pattern.tree().cost;
    }
}
