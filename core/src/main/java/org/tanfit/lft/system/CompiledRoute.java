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

/** Evaluates a transfer matrix as straight-line code, over many points at once. */
final class CompiledRoute implements Supplier<Evaluator> {
    /** The probes of one entry of H at one order, sorted by point. */
    private static final class Channel {
        final int[] probes;
        final int[] points;

        /** Whether probe k is the value at point k, as in most spectra. */
        final boolean plain;

        final double factorial;
        final int register;
        final Tape.Slope[] slopes;

        Channel(Tape tape, int entry, int order, int[] probes, int[] pointOf) {
            this.probes = probes;
            points = new int[probes.length];
            boolean same = order == 0;
            for (int k = 0; k < probes.length; k++) {
                points[k] = pointOf[probes[k]];
                same &= probes[k] == k && points[k] == k;
            }
            plain = same;
            factorial = Points.factorial(order);
            register = tape.register(entry, order);
            slopes = tape.slopes().stream()
                    .filter(s -> s.expression() == entry && s.order() == order)
                    .toArray(Tape.Slope[]::new);
        }
    }

    /** One entry of H at one order. */
    record Kind(int output, int input, int order) {
        Kind entry() {
            return new Kind(output, input, 0);
        }
    }

    /** What a tape must give: these entries of H, up to this order. */
    record Program(List<Kind> entries, int order) {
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

    private final Points points;
    private final Tape tape;
    private final Channel[] channels;

    CompiledRoute(Points points, Memo<Program, Tape> tapes) {
        this.points = points;
        Map<Kind, IntStream.Builder> members = new LinkedHashMap<>();
        for (int i : points.sorted) {
            Probe probe = points.probes[i];
            members.computeIfAbsent(new Kind(probe.output(), probe.input(), probe.order()), kind -> IntStream.builder())
                    .add(i);
        }
        List<Kind> entries =
                members.keySet().stream().map(Kind::entry).distinct().toList();
        tape = tapes.get(new Program(entries, points.order));
        channels = members.entrySet().stream()
                .map(e -> new Channel(
                        tape,
                        entries.indexOf(e.getKey().entry()),
                        e.getKey().order,
                        e.getValue().build().toArray(),
                        points.pointOf))
                .toArray(Channel[]::new);
    }

    @Override
    public Evaluator get() {
        return new Workspace();
    }

    private final class Workspace implements Evaluator {
        private final Tape.Machine machine = tape.machine(points.count());
        private final int[] done = new int[channels.length];

        @Override
        public int size() {
            return 2 * points.probes.length;
        }

        @Override
        public boolean evaluate(double[] theta, double[] values, double @Nullable [][] jacobian) {
            for (int i = 0; jacobian != null && i < jacobian.length; i++) {
                Arrays.fill(jacobian[i], 0);
            }
            Arrays.fill(done, 0);
            for (int from = 0; from < points.count(); from += machine.capacity()) {
                int count = Math.min(machine.capacity(), points.count() - from);
                machine.run(theta, points.re, points.im, from, count, jacobian != null);
                for (int c = 0; c < channels.length; c++) {
                    done[c] = collect(channels[c], done[c], from, count, values, jacobian);
                }
            }
            return Routes.finite(values);
        }

        private int collect(
                Channel channel, int start, int from, int count, double[] values, double @Nullable [][] jacobian) {
            int end = channel.plain ? Math.min(channel.points.length, from + count) : start;
            while (end < channel.points.length && channel.points[end] < from + count) {
                end++;
            }
            scatter(channel, start, end, from, channel.register, values);
            for (int k = 0; jacobian != null && k < channel.slopes.length; k++) {
                scatter(
                        channel,
                        start,
                        end,
                        from,
                        channel.slopes[k].register(),
                        jacobian[channel.slopes[k].parameter()]);
            }
            return end;
        }

        private void scatter(Channel channel, int start, int end, int from, int register, double[] target) {
            double[] re = machine.re(register);
            double[] im = machine.im(register);
            if (channel.plain) {
                interleave(re, im, end - start, target, 2 * start);
                return;
            }
            for (int k = start; k < end; k++) {
                int i = 2 * channel.probes[k];
                int point = channel.points[k] - from;
                target[i] = channel.factorial * re[point];
                target[i + 1] = channel.factorial * im[point];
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
