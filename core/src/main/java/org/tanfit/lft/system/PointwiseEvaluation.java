package org.tanfit.lft.system;

import java.util.Arrays;
import java.util.Comparator;
import java.util.function.IntToDoubleFunction;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.tanfit.expression.Tape;
import org.tanfit.lft.Evaluator;
import org.tanfit.lft.Probe;
import org.tanfit.linalg.LinearAlgebra;
import org.tanfit.linalg.shared.Columns;
import org.tanfit.linalg.shared.Factorial;

/** Evaluates a system by solving its equations at each point. */
final class PointwiseEvaluation implements Supplier<Evaluator> {
    private static final double[] NOTHING = {};

    private final SparsityPattern pattern;
    private final TabulatedTerm table;
    private final ProbesByPoint points;
    private final LinearAlgebra algebra;
    private final Tape tape;
    private final Tape.Partial[] partials;

    /** The pattern must include the table's, and the tape be that of the system's coefficients at the points' order. */
    PointwiseEvaluation(
            SparsityPattern pattern, Tape tape, TabulatedTerm table, ProbesByPoint points, LinearAlgebra algebra) {
        this.pattern = pattern;
        this.tape = tape;
        this.table = table;
        this.points = points;
        this.algebra = algebra;
        partials = tape.partials().toArray(new Tape.Partial[0]);
    }

    PointwiseEvaluation(SystemMatrix system, TabulatedTerm table, ProbesByPoint points, LinearAlgebra algebra) {
        this(new SparsityPattern(system, table), Tape.of(system.coefficients(), points.order), table, points, algebra);
    }

    @Override
    public Evaluator get() {
        return new Workspace(null);
    }

    /** This evaluation, with the LU only at the points that a faster method leaves to it. */
    Supplier<Evaluator> after(Supplier<PointMethod> faster) {
        return () -> new Workspace(faster.get());
    }

    /**
     * For the number of a point, how far one rounding of each entry of the system can move the largest value of H
     * there.
     */
    IntToDoubleFunction roundingError(double[] theta) {
        Workspace workspace = new Workspace(null);
        return point -> workspace.roundingError(theta, point);
    }

    private final class Workspace implements Evaluator {
        private final Tape.Machine machine = tape.machine(points.count());
        private final @Nullable PointMethod faster;

        /** Made on first use, as the factors of a mesh are large. */
        private @Nullable PointSolver made;

        private double sensitivityRe;
        private double sensitivityIm;

        Workspace(@Nullable PointMethod faster) {
            this.faster = faster;
        }

        private PointSolver solver() {
            if (made == null) {
                made = new PointSolver(pattern, points.order, algebra);
            }
            return made;
        }

        @Override
        public int size() {
            return 2 * points.probes.length;
        }

        @Override
        public boolean evaluate(double[] theta, double[] values, double @Nullable [][] jacobian) {
            Columns.clear(jacobian);
            for (int point = 0; point < points.count(); point++) {
                int lane = point % machine.capacity();
                if (lane == 0) {
                    machine.run(
                            theta,
                            points.re,
                            points.im,
                            point,
                            Math.min(machine.capacity(), points.count() - point),
                            jacobian != null);
                }
                if (faster == null || !faster.evaluate(point, machine, lane, values, jacobian)) {
                    solve(point, lane, values, jacobian);
                }
            }
            return Columns.allFinite(values);
        }

        private void solve(int point, int lane, double[] values, double @Nullable [][] jacobian) {
            boolean regular = solver().moveTo(tape, machine, lane, points.orders[point], tabulated(point));
            for (int k = points.first[point]; k < points.first[point + 1]; k++) {
                int i = points.sorted[k];
                for (int q = 0; faster != null && jacobian != null && q < jacobian.length; q++) {
                    Arrays.fill(jacobian[q], 2 * i, 2 * i + 2, 0);
                }
                if (regular) {
                    read(points.probes[i], 2 * i, lane, values, jacobian);
                } else {
                    values[2 * i] = Double.NaN;
                }
            }
        }

        private double roundingError(double[] theta, int point) {
            PointSolver solver = solver();
            machine.run(theta, points.re, points.im, point, 1, false);
            if (!solver.moveTo(tape, machine, 0, 0, tabulated(point))) {
                return 0;
            }
            Probe largest = Arrays.stream(points.sorted, points.first[point], points.first[point + 1])
                    .mapToObj(i -> points.probes[i])
                    .max(Comparator.comparingDouble(probe -> {
                        double[] column = solver.response(probe.input())[0];
                        return Math.abs(column[2 * probe.output()]) + Math.abs(column[2 * probe.output() + 1]);
                    }))
                    .orElseThrow();
            return Math.ulp(1.0) * solver.componentwiseCondition(largest.output(), largest.input());
        }

        private double[] tabulated(int point) {
            return table.values().length == 0 ? NOTHING : table.values()[point];
        }

        private void read(Probe probe, int i, int lane, double[] values, double @Nullable [][] jacobian) {
            PointSolver solver = solver();
            double factorial = Factorial.of(probe.order());
            double[] column = solver.response(probe.input())[probe.order()];
            values[i] = factorial * column[2 * probe.output()];
            values[i + 1] = factorial * column[2 * probe.output() + 1];
            if (jacobian == null) {
                return;
            }
            double[][] left = solver.left(probe.output());
            double[][] right = solver.right(probe.input());
            for (int k = 0; k < partials.length; k++) {
                Tape.Partial partial = partials[k];
                if (k == 0
                        || partial.expression() != partials[k - 1].expression()
                        || partial.order() != partials[k - 1].order()) {
                    sensitivityRe = 0;
                    sensitivityIm = 0;
                    for (int a = 0, order = probe.order() - partial.order(); a <= order; a++) {
                        addSensitivity(partial.expression(), left[a], right[order - a]);
                    }
                }
                double re = factorial * machine.re(partial.register())[lane];
                double im = factorial * machine.im(partial.register())[lane];
                jacobian[partial.parameter()][i] += re * sensitivityRe - im * sensitivityIm;
                jacobian[partial.parameter()][i + 1] += re * sensitivityIm + im * sensitivityRe;
            }
        }

        /** Adds {@code l' M_term r}, the derivative of H by that term's coefficient. */
        private void addSensitivity(int term, double[] l, double[] r) {
            int[] slots = pattern.slots[term];
            double[] weights = pattern.weights[term];
            double re = 0;
            double im = 0;
            for (int e = 0; e < slots.length; e++) {
                int i = 2 * pattern.rows[slots[e]];
                int j = 2 * pattern.columns[slots[e]];
                re += weights[e] * (l[i] * r[j] - l[i + 1] * r[j + 1]);
                im += weights[e] * (l[i] * r[j + 1] + l[i + 1] * r[j]);
            }
            sensitivityRe += re;
            sensitivityIm += im;
        }
    }
}
