package org.tanfit.lft.system;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.tanfit.linalg.shared.Columns;

/**
 * The Arnoldi process {@code G V = V H} from one vector, or Lanczos's if G is symmetric. It grows as far as it is asked
 * to, and no step depends on who asked. Safe to share between threads.
 */
final class KrylovSequence {
    /**
     * So many vectors are kept, and each new one is made orthogonal to them. Beyond that Lanczos's recurrence goes on
     * alone: it then converges later, but to the same values (Druskin, Greenbaum and Knizhnerman, 1998).
     */
    private static final int MOST_KEPT = 400;

    /** Fewer are kept of long vectors, so that they hold at most this many numbers. */
    private static final int MOST_KEPT_NUMBERS = 1_500_000;

    /** But never fewer than these, which resolve a few dozen modes. */
    private static final int LEAST_KEPT = 60;

    /** A new vector that is this small beside G's image is rounding: the space is invariant. */
    private static final double INVARIANT = 1e-15;

    /**
     * The steps so far. The arrays may be longer, and what they hold up to {@code count} never changes.
     *
     * @param diagonal {@code H[k][k]}
     * @param below {@code H[k + 1][k]}; 0 where the space is invariant
     * @param reciprocals of those, with 1 for 0
     * @param above for each k, the column of H above its diagonal; empty if G is symmetric
     * @param readings for each row that is read, its product with each vector
     * @param norms for each k, the largest entry of H up to that column
     */
    @SuppressWarnings("ArrayRecordComponent") // Built and read within this package.
    record Steps(
            int count,
            double[] diagonal,
            double[] below,
            double[] reciprocals,
            double[][] above,
            double[][] readings,
            double[] norms) {
        private Steps withRoom() {
            int room = 2 * count + 16;
            return count < diagonal.length
                    ? this
                    : new Steps(
                            count,
                            Arrays.copyOf(diagonal, room),
                            Arrays.copyOf(below, room),
                            Arrays.copyOf(reciprocals, room),
                            Arrays.copyOf(above, room),
                            Arrays.stream(readings)
                                    .map(row -> Arrays.copyOf(row, room))
                                    .toArray(double[][]::new),
                            Arrays.copyOf(norms, room));
        }
    }

    final ShiftedPencil operator;

    /** The norm of the vector that it starts from. */
    final double scale;

    private final int mostKept;
    private final int mostSteps;
    private final List<double[]> kept = new ArrayList<>();
    private double[] previous;
    private double[] current;
    private volatile boolean ended;
    private volatile Steps steps;

    /** From {@code P^-1 source}. A point may spend this many multiplications on the recurrences. */
    KrylovSequence(ShiftedPencil operator, Couplings.Vector source, double budget) {
        this.operator = operator;
        mostKept = Math.max(LEAST_KEPT, Math.min(MOST_KEPT, MOST_KEPT_NUMBERS / operator.size));
        mostSteps = (int) (operator.symmetric ? budget : Math.min(MOST_KEPT, Math.sqrt(2 * budget)));
        synchronized (operator) {
            current = operator.solve(source.dense(operator.size));
            scale = operator.norm(current);
        }
        Columns.divide(current, scale);
        previous = new double[operator.size];
        ended = !(scale > 0 && Double.isFinite(scale));
        double[] none = {};
        steps = new Steps(0, none, none, none, new double[0][], new double[operator.readings.size()][0], none);
    }

    /** At least this many steps, unless there are no more. */
    Steps atLeast(int count) {
        if (!ended && steps.count < count) {
            synchronized (operator) {
                while (!ended && steps.count < count) {
                    step();
                }
            }
        }
        return steps;
    }

    private void step() {
        Steps to = steps.withRoom();
        int k = to.count;
        if (k < mostKept || !operator.symmetric) {
            kept.add(current);
        } else {
            kept.clear();
        }
        double[] next = operator.apply(current);
        double[] column = new double[kept.isEmpty() ? 1 : k + 1];
        if (operator.symmetric) {
            Columns.subtract(next, k == 0 ? 0 : to.below[k - 1], previous);
            orthogonalise(next, List.of(current), column);
        } else {
            orthogonalise(next, kept, column);
        }
        if (!kept.isEmpty()) {
            orthogonalise(next, kept, column);
        }
        double length = operator.norm(next);
        if (!Double.isFinite(length)) {
            finish();
            return;
        }
        double norm = Math.max(
                k == 0 ? 0 : to.norms[k - 1],
                Arrays.stream(column).map(Math::abs).reduce(length, Math::max));
        boolean invariant = length <= INVARIANT * norm;
        to.diagonal[k] = column[column.length - 1];
        to.below[k] = invariant ? 0 : length;
        to.reciprocals[k] = invariant ? 1 : 1 / length;
        to.above[k] = Arrays.copyOf(column, operator.symmetric ? 0 : k);
        to.norms[k] = norm;
        for (Couplings.Vector reading : operator.readings) {
            to.readings[reading.number()][k] = reading.dot(current);
        }
        Columns.divide(next, length);
        previous = current;
        current = next;
        steps = new Steps(k + 1, to.diagonal, to.below, to.reciprocals, to.above, to.readings, to.norms);
        if (invariant || k + 1 >= mostSteps) {
            finish();
        }
    }

    private void finish() {
        kept.clear();
        ended = true;
    }

    /** One pass of classical Gram-Schmidt. What it takes away is added to the end of the column. */
    private void orthogonalise(double[] x, List<double[]> basis, double[] column) {
        double[] dual = operator.dual(x);
        for (int i = 0; i < basis.size(); i++) {
            double share = Columns.dot(dual, basis.get(i), x.length);
            Columns.subtract(x, share, basis.get(i));
            column[column.length - basis.size() + i] += share;
        }
    }
}
