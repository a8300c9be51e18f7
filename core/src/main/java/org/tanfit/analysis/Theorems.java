package org.tanfit.analysis;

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
final class Theorems {
    static final List<String> NAMES =
            List.of("theorem-1", "corollary-1a", "corollary-1b", "corollary-2a", "corollary-2b");

    private static final int SAMPLES = 16;
    private static final String SAME_STATES = "No other parameters give the same data with the same states X.";
    private static final String OTHERS = "Other parameters give the same states and the same data.";

    private final Lft lft;
    private final ClosedLoop closed;
    private final Matrix z;
    private final LinearAlgebra algebra;

    /** The rows of Bv that are not zero. */
    private final SparseMatrix bv;

    Theorems(Lft lft, ClosedLoop closed, Matrix z, LinearAlgebra algebra) {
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

    static List<Condition> undecided(String why) {
        return NAMES.stream().map(name -> Condition.undecided(name, why)).toList();
    }

    /** The conditions, in the order of their names. */
    List<Condition> all() {
        long rows = (long) Math.max(bv.rows(), bv.columns()) * z.columns();
        if ((double) rows * lft.directions().size() > Conditions.MOST_ENTRIES) {
            return undecided(Conditions.tooLarge(rows, lft.directions().size()));
        }
        if (Math.max(bv.columns(), z.rows()) > Conditions.MOST_DENSE) {
            return undecided(Conditions.tooLarge(Math.max(bv.rows(), z.rows()), bv.columns()));
        }
        Matrix hidden = new Ranks(bv.toDense(), algebra).nullSpace();
        List<Matrix> effects = effects(z);
        double excited = Ranks.ofVectors(effects, algebra).margin();
        List<Sample> samples = samples(hidden);
        Condition first = hiddenIsIdle(hidden, effects);
        Condition second = loopIsFull();
        // Random phi miss a failure on a thin set. Where a corollary applies, it decides.
        double least = Math.min(
                excited, Math.min(first.margin().orElse(1), second.margin().orElse(1)));
        return List.of(
                Condition.of(
                        NAMES.get(0),
                        samples.stream().mapToDouble(Sample::apart).reduce(least, Math::min),
                        SAME_STATES + (samples.isEmpty() ? "" : " " + SAMPLES + " random phi passed.")
                                + " Twins with other states may exist.",
                        OTHERS),
                first,
                second,
                samples.isEmpty()
                        ? Condition.undecided(
                                NAMES.get(3), "Does not apply, as [Bxv; Dyv] has full column rank and there is no phi.")
                        : Condition.of(
                                NAMES.get(3),
                                samples.stream()
                                        .mapToDouble(Sample::spare)
                                        .min()
                                        .orElseThrow(),
                                "The parameters cannot make up for every hidden change of v (necessary).",
                                "The parameters can make up for any hidden change of v: there are too few data."),
                Condition.of(
                        NAMES.get(4),
                        excited,
                        "The experiment stirs what each parameter acts on (necessary).",
                        "The experiment does not stir what some parameter acts on; add points or directions."));
    }

    /** {@code P_i signals} for each parameter. */
    private List<Matrix> effects(Matrix signals) {
        return lft.directions().stream()
                .map(direction -> Ranks.cleanProduct(direction, signals))
                .toList();
    }

    /**
     * The outcome of one phi.
     *
     * @param apart how far Theorem 1's vector is from the range of its matrix
     * @param spare the share of that matrix's rows beyond its rank
     */
    private record Sample(double apart, double spare) {}

    /** For {@code W = N phi}, the matrix has the columns {@code P_i (Z - Dzv W)}, and the vector is {@code (I - P Dzv) W}. */
    private List<Sample> samples(Matrix hidden) {
        Random random = new Random(0);
        double[] sizes = IntStream.range(0, z.columns())
                .mapToDouble(j -> z.block(0, j, z.rows(), 1).norm())
                .toArray();
        List<Sample> samples = new ArrayList<>();
        while (hidden.columns() > 0 && samples.size() < SAMPLES) {
            Matrix phi = Matrix.of(
                    hidden.columns(), z.columns(), (i, j) -> random.nextDouble(-1, 1) * (sizes[j] > 0 ? sizes[j] : 1));
            Matrix w = algebra.multiply(hidden, phi);
            List<Matrix> columns = new ArrayList<>(effects(z.minus(Ranks.cleanProduct(lft.sparse(Block.DZV), w))));
            double spare = 1 - Ranks.ofVectors(columns, algebra).rank() / ((double) w.rows() * w.columns());
            columns.add(w.minus(Ranks.cleanProduct(closed.loop, w)));
            samples.add(new Sample(Ranks.ofVectors(columns, algebra).lastApart(), spare));
        }
        return samples;
    }

    /** Corollary 1, first case: if {@code Dzv N = 0}, the matrices {@code Bv P_i Z} must be independent. */
    private Condition hiddenIsIdle(Matrix hidden, List<Matrix> effects) {
        if (Ranks.cleanProduct(lft.sparse(Block.DZV), hidden).maxAbs() > 0) {
            return Condition.undecided(
                    NAMES.get(1), "Does not apply, as Dzv passes on a part of v that [Bxv; Dyv] hides.");
        }
        List<Matrix> seen =
                effects.stream().map(effect -> Ranks.cleanProduct(bv, effect)).toList();
        return Condition.of(NAMES.get(1), Ranks.ofVectors(seen, algebra).margin(), SAME_STATES, OTHERS);
    }

    /** Corollary 1, second case: if Z has full row rank, the matrices {@code Bv (I - P Dzv)^-1 P_i} must be independent. */
    private Condition loopIsFull() {
        if (new Ranks(z.transpose(), algebra).margin() == 0) {
            return Condition.undecided(NAMES.get(2), "Does not apply, as Czx X + Dzu Pi lacks full row rank.");
        }
        if ((double) bv.rows() * z.rows() * lft.directions().size() > Conditions.MOST_ENTRIES) {
            return Condition.undecided(
                    NAMES.get(2),
                    Conditions.tooLarge(
                            (long) bv.rows() * z.rows(), lft.directions().size()));
        }
        LinearAlgebra.Lu loop = algebra.lu(Matrix.identity(bv.columns()).minus(closed.loop.toDense()))
                .orElseThrow();
        List<Matrix> seen = lft.directions().stream()
                .map(direction -> Ranks.cleanProduct(bv, loop.solve(direction.toDense())))
                .toList();
        return Condition.of(NAMES.get(2), Ranks.ofVectors(seen, algebra).margin(), SAME_STATES, OTHERS);
    }
}
