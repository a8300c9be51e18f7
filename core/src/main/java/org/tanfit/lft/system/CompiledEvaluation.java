package org.tanfit.lft.system;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.tanfit.expression.Tape;
import org.tanfit.expression.TapeWriter;
import org.tanfit.lft.Evaluator;
import org.tanfit.lft.Probe;
import org.tanfit.linalg.shared.Columns;
import org.tanfit.linalg.shared.Factorial;

/** Evaluates a transfer matrix as straight-line code, over many points at once. */
final class CompiledEvaluation implements Supplier<Evaluator> {
    /** The probes of one entry of H at one order, sorted by point. */
    private static final class ProbeGroup {
        final int[] probes;
        final int[] points;

        /** Whether probe k is the value at point k, as in most spectra. */
        final boolean inOrder;

        final double factorial;
        final int register;
        final Tape.Partial[] partials;

        ProbeGroup(Tape tape, int entry, int order, int[] probes, int[] pointOf) {
            this.probes = probes;
            points = new int[probes.length];
            boolean same = order == 0;
            for (int k = 0; k < probes.length; k++) {
                points[k] = pointOf[probes[k]];
                same &= probes[k] == k && points[k] == k;
            }
            inOrder = same;
            factorial = Factorial.of(order);
            register = tape.register(entry, order);
            partials = tape.partials().stream()
                    .filter(s -> s.expression() == entry && s.order() == order)
                    .toArray(Tape.Partial[]::new);
        }
    }

    /** One entry of H at one order. */
    record Entry(int output, int input, int order) {
        Entry value() {
            return new Entry(output, input, 0);
        }
    }

    /** What a tape must give: these entries of H, up to this order. */
    record Program(List<Entry> entries, int order) {
        /** The system's unknowns, if there are any, must form a tree. */
        Tape compile(SystemMatrix system) {
            TapeWriter writer = new TapeWriter(order);
            TreeElimination elimination =
                    new TreeElimination(system, TreeElimination.sequence(system).orElseThrow(), writer);
            return new Tape(
                    writer,
                    entries.stream()
                            .map(entry -> elimination.response(entry.output, entry.input))
                            .toList());
        }
    }

    private final ProbesByPoint points;
    private final Tape tape;
    private final ProbeGroup[] groups;

    CompiledEvaluation(ProbesByPoint points, Memo<Program, Tape> tapes) {
        this.points = points;
        Map<Entry, IntStream.Builder> members = new LinkedHashMap<>();
        for (int i : points.sorted) {
            Probe probe = points.probes[i];
            members.computeIfAbsent(new Entry(probe.output(), probe.input(), probe.order()), key -> IntStream.builder())
                    .add(i);
        }
        List<Entry> entries =
                members.keySet().stream().map(Entry::value).distinct().toList();
        tape = tapes.get(new Program(entries, points.order));
        groups = members.entrySet().stream()
                .map(e -> new ProbeGroup(
                        tape,
                        entries.indexOf(e.getKey().value()),
                        e.getKey().order,
                        e.getValue().build().toArray(),
                        points.pointOf))
                .toArray(ProbeGroup[]::new);
    }

    @Override
    public Evaluator get() {
        return new Workspace();
    }

    private final class Workspace implements Evaluator {
        private final Tape.Machine machine = tape.machine(points.count());
        private final int[] done = new int[groups.length];

        @Override
        public int size() {
            return 2 * points.probes.length;
        }

        @Override
        public boolean evaluate(double[] theta, double[] values, double @Nullable [][] jacobian) {
            Columns.clear(jacobian);
            Arrays.fill(done, 0);
            for (int from = 0; from < points.count(); from += machine.capacity()) {
                int count = Math.min(machine.capacity(), points.count() - from);
                machine.run(theta, points.re, points.im, from, count, jacobian != null);
                for (int c = 0; c < groups.length; c++) {
                    done[c] = collect(groups[c], done[c], from, count, values, jacobian);
                }
            }
            return Columns.allFinite(values);
        }

        /**
         * Copies a group's results at the points of the last run, from its probe {@code start} on; gives the next
         * probe.
         */
        private int collect(
                ProbeGroup group, int start, int from, int count, double[] values, double @Nullable [][] jacobian) {
            int end = group.inOrder ? Math.min(group.points.length, from + count) : start;
            while (end < group.points.length && group.points[end] < from + count) {
                end++;
            }
            scatter(group, start, end, from, group.register, values);
            for (int k = 0; jacobian != null && k < group.partials.length; k++) {
                scatter(group, start, end, from, group.partials[k].register(), jacobian[group.partials[k].parameter()]);
            }
            return end;
        }

        private void scatter(ProbeGroup group, int start, int end, int from, int register, double[] target) {
            double[] re = machine.re(register);
            double[] im = machine.im(register);
            if (group.inOrder) {
                interleave(re, im, end - start, target, 2 * start);
                return;
            }
            for (int k = start; k < end; k++) {
                int i = 2 * group.probes[k];
                int point = group.points[k] - from;
                target[i] = group.factorial * re[point];
                target[i + 1] = group.factorial * im[point];
            }
        }
    }

    private static void interleave(double[] re, double[] im, int count, double[] target, int offset) {
        for (int k = 0; k < count; k++) {
            target[offset + 2 * k] = re[k];
            target[offset + 2 * k + 1] = im[k];
        }
    }
}
