package org.tanfit.lft.system;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.IntToDoubleFunction;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.tanfit.expression.Tape;
import org.tanfit.lft.Evaluator;
import org.tanfit.lft.Probe;
import org.tanfit.linalg.Complex;

/** Evaluates a transfer matrix that is given as expressions, over many points at once. */
final class ExpressionRoute implements Supplier<Evaluator> {
    /** The probes of one entry of H at one order, sorted by point. */
    private static final class Channel {
        final int[] probes;
        final int[] points;
        final int order;
        final int[] terms;
        final double[] weights;
        final Tape.Slope[][] slopes;

        Channel(SystemMatrix system, Tape tape, Probe kind, int[] probes, int[] points) {
            this.probes = probes;
            this.points = points;
            order = kind.order();
            IntToDoubleFunction weight = t -> system.matrices().get(t).get(kind.output(), kind.input());
            terms = IntStream.range(0, system.matrices().size())
                    .filter(t -> weight.applyAsDouble(t) != 0)
                    .toArray();
            weights = Arrays.stream(terms)
                    .mapToDouble(weight)
                    .map(w -> w * Points.factorial(order))
                    .toArray();
            slopes = Arrays.stream(terms)
                    .mapToObj(t -> tape.slopes().stream()
                            .filter(s -> s.expression() == t && s.order() == order)
                            .toArray(Tape.Slope[]::new))
                    .toArray(Tape.Slope[][]::new);
        }
    }

    private final Points points;
    private final Tape tape;
    private final Channel[] channels;

    ExpressionRoute(SystemMatrix system, Points points) {
        this.points = points;
        tape = new Tape(system.coefficients(), points.order);
        Map<Probe, IntStream.Builder[]> members = new LinkedHashMap<>();
        for (int point = 0; point < points.count(); point++) {
            for (int k = points.first[point]; k < points.first[point + 1]; k++) {
                Probe probe = points.probes[points.sorted[k]];
                IntStream.Builder[] lists = members.computeIfAbsent(
                        new Probe(Complex.ZERO, probe.order(), probe.output(), probe.input()),
                        kind -> new IntStream.Builder[] {IntStream.builder(), IntStream.builder()});
                lists[0].add(points.sorted[k]);
                lists[1].add(point);
            }
        }
        channels = members.entrySet().stream()
                .map(e -> new Channel(
                        system,
                        tape,
                        e.getKey(),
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
            Arrays.fill(values, 0);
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
            for (int t = 0; t < channel.terms.length; t++) {
                scatter(
                        channel,
                        start,
                        end,
                        from,
                        channel.weights[t],
                        tape.register(channel.terms[t], channel.order),
                        values);
                for (int k = 0; jacobian != null && k < channel.slopes[t].length; k++) {
                    Tape.Slope slope = channel.slopes[t][k];
                    scatter(
                            channel,
                            start,
                            end,
                            from,
                            channel.weights[t],
                            slope.register(),
                            jacobian[slope.parameter()]);
                }
            }
            return end;
        }

        private void scatter(
                Channel channel, int start, int end, int from, double weight, int register, double[] target) {
            double[] re = machine.re(register);
            double[] im = machine.im(register);
            for (int k = start; k < end; k++) {
                int i = 2 * channel.probes[k];
                int point = channel.points[k] - from;
                target[i] += weight * re[point];
                target[i + 1] += weight * im[point];
            }
        }
    }
}
