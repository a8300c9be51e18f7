package org.tanfit.analysis.identifiability;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.tanfit.lft.Lft;
import org.tanfit.lft.Lft.Block;
import org.tanfit.linalg.LinearAlgebra;
import org.tanfit.linalg.Matrix;
import org.tanfit.linalg.SparseMatrix;

/**
 * Theorem 1 and its corollaries. With {@code Bv = [Bxv; Dyv]}, N a basis of its null space and
 * {@code Z = (I - Dzv P)^-1 (Czx X + Dzu Pi)}, each of the paper's Kronecker matrices has full rank exactly when some
 * matrices, one for each parameter, are linearly independent. Those are tested instead.
 */
final class UniquenessConditions {
    private static final String THEOREM_1 = "theorem-1";
    private static final String COROLLARY_1A = "corollary-1a";
    private static final String COROLLARY_1B = "corollary-1b";
    private static final String COROLLARY_2A = "corollary-2a";
    private static final String COROLLARY_2B = "corollary-2b";
    static final List<String> NAMES = List.of(THEOREM_1, COROLLARY_1A, COROLLARY_1B, COROLLARY_2A, COROLLARY_2B);

    /** Theorem 1 speaks of every phi. One random phi shows the generic rank; more make the least margin steadier. */
    private static final int SAMPLES = 16;

    private static final String SAME_STATES = "No other parameters give the same data with the same states X.";
    private static final String OTHERS = "Other parameters give the same states and the same data.";

    private final Lft lft;
    private final ClosedLoop closed;
    private final Matrix z;
    private final LinearAlgebra algebra;

    /** The rows of Bv that are not zero. */
    private final SparseMatrix bv;

    UniquenessConditions(Lft lft, ClosedLoop closed, Matrix z, LinearAlgebra algebra) {
        this.lft = lft;
        this.closed = closed;
        this.z = z;
        this.algebra = algebra;
        SparseMatrix dyv = lft.sparse(Block.DYV);
        SparseMatrix all = SparseMatrix.builder(lft.states() + dyv.rows(), dyv.columns())
                .add(0, 0, 1, lft.sparse(Block.BXV))
                .add(lft.states(), 0, 1, dyv)
                .build();
        bv = all.select(
                IntStream.range(0, all.count())
                        .map(all::row)
                        .sorted()
                        .distinct()
                        .toArray(),
                IntStream.range(0, all.columns()).toArray());
    }

    static List<ConditionResult> undecided(String why) {
        return NAMES.stream().map(name -> ConditionResult.undecided(name, why)).toList();
    }

    /** The conditions, in the order of their names. */
    List<ConditionResult> all() {
        long rows = (long) Math.max(bv.rows(), bv.columns()) * z.columns();
        if ((double) rows * lft.directions().size() > SizeLimits.MOST_ENTRIES) {
            return undecided(SizeLimits.tooLarge(rows, lft.directions().size()));
        }
        if (Math.max(bv.columns(), z.rows()) > SizeLimits.MOST_DENSE) {
            return undecided(SizeLimits.tooLarge(Math.max(bv.rows(), z.rows()), bv.columns()));
        }
        Matrix nullBasis = new NumericalRank(bv.toDense(), algebra).nullSpace();
        List<Matrix> effects = effects(z);
        double excitationMargin = NumericalRank.ofVectors(effects, algebra).margin();
        List<Sample> samples = samples(nullBasis);
        ConditionResult first = corollary1a(nullBasis, effects);
        ConditionResult second = corollary1b();
        // Random phi cannot hit a failure on a set of measure zero, so a corollary that fails also fails the theorem.
        double least = Math.min(excitationMargin, Math.min(marginIfDecided(first), marginIfDecided(second)));
        return List.of(
                ConditionResult.of(
                        THEOREM_1,
                        samples.stream().mapToDouble(Sample::sine).reduce(least, Math::min),
                        SAME_STATES + (samples.isEmpty() ? "" : " " + SAMPLES + " random phi passed.")
                                + " Twins with other states may exist.",
                        OTHERS),
                first,
                second,
                samples.isEmpty()
                        ? ConditionResult.undecided(
                                COROLLARY_2A, "Does not apply, as [Bxv; Dyv] has full column rank and there is no phi.")
                        : ConditionResult.of(
                                COROLLARY_2A,
                                samples.stream()
                                        .mapToDouble(Sample::rankDeficit)
                                        .min()
                                        .orElseThrow(),
                                "The parameters cannot make up for every hidden change of v (necessary).",
                                "The parameters can make up for any hidden change of v: there are too few data."),
                ConditionResult.of(
                        COROLLARY_2B,
                        excitationMargin,
                        "The experiment stirs what each parameter acts on (necessary).",
                        "The experiment does not stir what some parameter acts on; add points or directions."));
    }

    private static double marginIfDecided(ConditionResult corollary) {
        return corollary.isDecided() ? corollary.margin() : 1;
    }

    /** {@code P_i signals} for each parameter. */
    private List<Matrix> effects(Matrix signals) {
        return lft.directions().stream()
                .map(direction -> SparseProducts.cleanProduct(direction, signals))
                .toList();
    }

    /**
     * Theorem 1's test for one phi.
     *
     * @param sine of the angle between Theorem 1's vector and the range of its matrix
     * @param rankDeficit the share of that matrix's rows beyond its rank
     */
    private record Sample(double sine, double rankDeficit) {}

    /**
     * For {@code W = N phi}, the matrix has the columns {@code P_i (Z - Dzv W)}, and the vector is
     * {@code (I - P Dzv) W}.
     */
    private List<Sample> samples(Matrix nullBasis) {
        Random random = new Random(0);
        double[] sizes = IntStream.range(0, z.columns())
                .mapToDouble(j -> z.block(0, j, z.rows(), 1).norm())
                .toArray();
        List<Sample> samples = new ArrayList<>();
        while (nullBasis.columns() > 0 && samples.size() < SAMPLES) {
            Matrix phi = Matrix.of(
                    nullBasis.columns(),
                    z.columns(),
                    (i, j) -> random.nextDouble(-1, 1) * (sizes[j] > 0 ? sizes[j] : 1));
            Matrix w = algebra.multiply(nullBasis, phi);
            List<Matrix> columns =
                    new ArrayList<>(effects(z.minus(SparseProducts.cleanProduct(lft.sparse(Block.DZV), w))));
            double rankDeficit =
                    1 - NumericalRank.ofVectors(columns, algebra).rank() / ((double) w.rows() * w.columns());
            columns.add(w.minus(SparseProducts.cleanProduct(closed.loop, w)));
            samples.add(new Sample(NumericalRank.ofVectors(columns, algebra).sineOfLastColumn(), rankDeficit));
        }
        return samples;
    }

    /** Corollary 1, first case: if {@code Dzv N = 0}, the matrices {@code Bv P_i Z} must be independent. */
    private ConditionResult corollary1a(Matrix nullBasis, List<Matrix> effects) {
        if (SparseProducts.cleanProduct(lft.sparse(Block.DZV), nullBasis).maxAbs() > 0) {
            return ConditionResult.undecided(
                    COROLLARY_1A, "Does not apply, as Dzv passes on a part of v that [Bxv; Dyv] hides.");
        }
        List<Matrix> images = effects.stream()
                .map(effect -> SparseProducts.cleanProduct(bv, effect))
                .toList();
        return ConditionResult.of(
                COROLLARY_1A, NumericalRank.ofVectors(images, algebra).margin(), SAME_STATES, OTHERS);
    }

    /**
     * Corollary 1, second case: if Z has full row rank, the matrices {@code Bv (I - P Dzv)^-1 P_i} must be independent.
     */
    private ConditionResult corollary1b() {
        if (new NumericalRank(z.transpose(), algebra).margin() == 0) {
            return ConditionResult.undecided(COROLLARY_1B, "Does not apply, as Czx X + Dzu Pi lacks full row rank.");
        }
        if ((double) bv.rows() * z.rows() * lft.directions().size() > SizeLimits.MOST_ENTRIES) {
            return ConditionResult.undecided(
                    COROLLARY_1B,
                    SizeLimits.tooLarge(
                            (long) bv.rows() * z.rows(), lft.directions().size()));
        }
        LinearAlgebra.Lu loop = algebra.lu(Matrix.identity(bv.columns()).minus(closed.loop.toDense()))
                .orElseThrow();
        List<Matrix> images = lft.directions().stream()
                .map(direction -> SparseProducts.cleanProduct(bv, loop.solve(direction.toDense())))
                .toList();
        return ConditionResult.of(
                COROLLARY_1B, NumericalRank.ofVectors(images, algebra).margin(), SAME_STATES, OTHERS);
    }
}
