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
        final double factorial;
        final int register;
        final Tape.Slope[] slopes;

        Channel(Tape tape, int entry, int order, int[] probes, int[] points) {
            this.probes = probes;
            this.points = points;
            factorial = Points.factorial(order);
            register = tape.register(entry, order);
            slopes = tape.slopes().stream()
                    .filter(s -> s.expression() == entry && s.order() == order)
                    .toArray(Tape.Slope[]::new);
        }
    }

    private record Kind(int output, int input, int order) {}

    private final Points points;
    private final Tape tape;
    private final Channel[] channels;

    /** Eliminates the unknowns, if there are any, in this order. */
    CompiledRoute(SystemMatrix system, int[] sequence, Points points) {
        this.points = points;
        Map<Kind, IntStream.Builder[]> members = new LinkedHashMap<>();
        for (int point = 0; point < points.count(); point++) {
            for (int k = points.first[point]; k < points.first[point + 1]; k++) {
                Probe probe = points.probes[points.sorted[k]];
                IntStream.Builder[] lists =
                        members.computeIfAbsent(new Kind(probe.output(), probe.input(), probe.order()), kind ->
                                new IntStream.Builder[] {IntStream.builder(), IntStream.builder()});
                lists[0].add(points.sorted[k]);
                lists[1].add(point);
            }
        }
        TapeWriter writer = new TapeWriter(points.order);
        TreeElimination elimination = new TreeElimination(system, sequence, writer);
        List<Kind> entries = members.keySet().stream()
                .map(kind -> new Kind(kind.output, kind.input, 0))
                .distinct()
                .toList();
        tape = new Tape(
                writer,
                entries.stream()
                        .map(entry -> elimination.response(entry.output, entry.input))
                        .toList());
        channels = members.entrySet().stream()
                .map(e -> new Channel(
                        tape,
                        entries.indexOf(new Kind(e.getKey().output, e.getKey().input, 0)),
                        e.getKey().order,
                        e.getValue()[0].build().toArray(),
                        e.getValue()[1].build().toArray()))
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
            int end = start;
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
            for (int k = start; k < end; k++) {
                int i = 2 * channel.probes[k];
                int point = channel.points[k] - from;
                target[i] = channel.factorial * re[point];
                target[i + 1] = channel.factorial * im[point];
            }
        }
    }
}
