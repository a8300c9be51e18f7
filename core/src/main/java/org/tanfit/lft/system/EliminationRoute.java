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

/** Evaluates a system by solving its equations at each point. */
final class EliminationRoute implements Supplier<Evaluator> {
    private static final double[] NOTHING = {};

    private final Layout layout;
    private final Table table;
    private final Points points;
    private final LinearAlgebra algebra;
    private final Tape tape;
    private final Tape.Slope[] slopes;

    /** The layout must be of the table's pattern, and the tape that of the system's coefficients at the points' order. */
    EliminationRoute(Layout layout, Tape tape, Table table, Points points, LinearAlgebra algebra) {
        this.layout = layout;
        this.tape = tape;
        this.table = table;
        this.points = points;
        this.algebra = algebra;
        slopes = tape.slopes().toArray(new Tape.Slope[0]);
    }

    EliminationRoute(SystemMatrix system, Table table, Points points, LinearAlgebra algebra) {
        this(new Layout(system, table), Tape.of(system.coefficients(), points.order), table, points, algebra);
    }

    @Override
    public Evaluator get() {
        return new Workspace();
    }

    /** For the number of a point, how far one rounding of each entry of the system can move its largest value. */
    IntToDoubleFunction rounding(double[] theta) {
        Workspace workspace = new Workspace();
        return point -> workspace.rounding(theta, point);
    }

    private final class Workspace implements Evaluator {
        private final Tape.Machine machine = tape.machine(points.count());
        private final Elimination elimination = new Elimination(layout, points.order, algebra);
        private double shareRe;
        private double shareIm;

        @Override
        public int size() {
            return 2 * points.probes.length;
        }

        @Override
        public boolean evaluate(double[] theta, double[] values, double @Nullable [][] jacobian) {
            for (int i = 0; jacobian != null && i < jacobian.length; i++) {
                Arrays.fill(jacobian[i], 0);
            }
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
                boolean regular = elimination.moveTo(tape, machine, lane, points.orders[point], tabulated(point));
                for (int k = points.first[point]; k < points.first[point + 1]; k++) {
                    int i = points.sorted[k];
                    if (regular) {
                        read(points.probes[i], 2 * i, lane, values, jacobian);
                    } else {
                        values[2 * i] = Double.NaN;
                    }
                }
            }
            return Routes.finite(values);
        }

        private double rounding(double[] theta, int point) {
            machine.run(theta, points.re, points.im, point, 1, false);
            if (!elimination.moveTo(tape, machine, 0, 0, tabulated(point))) {
                return 0;
            }
            Probe largest = Arrays.stream(points.sorted, points.first[point], points.first[point + 1])
                    .mapToObj(i -> points.probes[i])
                    .max(Comparator.comparingDouble(probe -> {
                        double[] column = elimination.response(probe.input())[0];
                        return Math.abs(column[2 * probe.output()]) + Math.abs(column[2 * probe.output() + 1]);
                    }))
                    .orElseThrow();
            return Math.ulp(1.0) * elimination.condition(largest.output(), largest.input());
        }

        private double[] tabulated(int point) {
            return table.values().length == 0 ? NOTHING : table.values()[point];
        }

        private void read(Probe probe, int i, int lane, double[] values, double @Nullable [][] jacobian) {
            double factorial = Points.factorial(probe.order());
            double[] column = elimination.response(probe.input())[probe.order()];
            values[i] = factorial * column[2 * probe.output()];
            values[i + 1] = factorial * column[2 * probe.output() + 1];
            if (jacobian == null) {
                return;
            }
            double[][] left = elimination.left(probe.output());
            double[][] right = elimination.right(probe.input());
            for (int k = 0; k < slopes.length; k++) {
                Tape.Slope slope = slopes[k];
                if (k == 0
                        || slope.expression() != slopes[k - 1].expression()
                        || slope.order() != slopes[k - 1].order()) {
                    shareRe = 0;
                    shareIm = 0;
                    for (int a = 0, order = probe.order() - slope.order(); a <= order; a++) {
                        addShare(slope.expression(), left[a], right[order - a]);
                    }
                }
                double re = factorial * machine.re(slope.register())[lane];
                double im = factorial * machine.im(slope.register())[lane];
                jacobian[slope.parameter()][i] += re * shareRe - im * shareIm;
                jacobian[slope.parameter()][i + 1] += re * shareIm + im * shareRe;
            }
        }

        /** Adds {@code l' M_term r}. */
        private void addShare(int term, double[] l, double[] r) {
            int[] slots = layout.slots[term];
            double[] weights = layout.weights[term];
            double re = 0;
            double im = 0;
            for (int e = 0; e < slots.length; e++) {
                int i = 2 * layout.rows[slots[e]];
                int j = 2 * layout.columns[slots[e]];
                re += weights[e] * (l[i] * r[j] - l[i + 1] * r[j + 1]);
                im += weights[e] * (l[i] * r[j + 1] + l[i + 1] * r[j]);
            }
            shareRe += re;
            shareIm += im;
        }
    }
}
