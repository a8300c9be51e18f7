package org.tanfit.lft.shared;

import java.util.List;
import java.util.TreeMap;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.tanfit.lft.Evaluator;
import org.tanfit.lft.Model;
import org.tanfit.lft.Probe;
import org.tanfit.linalg.LinearAlgebra;
import org.tanfit.linalg.shared.Columns;

/** Evaluates probes of several copies of a model, whose outputs stand one after another. The workspace of one thread. */
final class StackedEvaluation implements Evaluator {
    /** The probes of one copy, with their places among all. */
    private record Copy(Pick pick, List<Integer> places, Supplier<Evaluator> prepared) {}

    private final List<Copy> copies;
    private final List<Evaluator> evaluators;
    private final double[][] values;
    private final double[][][] slopes;
    private final double[] own;
    private final int size;

    private StackedEvaluation(List<Copy> copies, int parameters, int size) {
        this.copies = copies;
        this.size = size;
        evaluators = copies.stream().map(copy -> copy.prepared.get()).toList();
        values = evaluators.stream().map(copy -> new double[copy.size()]).toArray(double[][]::new);
        slopes = evaluators.stream()
                .map(copy -> new double[parameters][copy.size()])
                .toArray(double[][][]::new);
        own = new double[parameters];
    }

    /** As {@link Model#prepare}, for one copy of the base with each pick. */
    static Supplier<Evaluator> of(Model base, List<Pick> picks, List<Probe> probes, LinearAlgebra algebra) {
        int outputs = base.outputs();
        List<Copy> copies = IntStream.range(0, probes.size())
                .boxed()
                .collect(
                        Collectors.groupingBy(k -> probes.get(k).output() / outputs, TreeMap::new, Collectors.toList()))
                .entrySet()
                .stream()
                .map(set -> new Copy(
                        picks.get(set.getKey()),
                        set.getValue(),
                        base.prepare(
                                set.getValue().stream()
                                        .map(probes::get)
                                        .map(probe -> new Probe(
                                                probe.s(), probe.order(), probe.output() % outputs, probe.input()))
                                        .toList(),
                                algebra)))
                .toList();
        return () -> new StackedEvaluation(copies, base.parameters().size(), 2 * probes.size());
    }

    @Override
    public int size() {
        return size;
    }

    @Override
    public boolean evaluate(double[] theta, double[] result, double @Nullable [][] jacobian) {
        Columns.clear(jacobian);
        boolean defined = true;
        for (int c = 0; c < copies.size(); c++) {
            Copy copy = copies.get(c);
            copy.pick.copy(theta, own);
            defined &= evaluators.get(c).evaluate(own, values[c], jacobian == null ? null : slopes[c]);
            scatter(values[c], copy.places, result);
            for (int i = 0; jacobian != null && i < own.length; i++) {
                scatter(slopes[c][i], copy.places, jacobian[copy.pick.index(i)]);
            }
        }
        return defined;
    }

    private static void scatter(double[] pairs, List<Integer> places, double[] target) {
        for (int k = 0; k < places.size(); k++) {
            int at = 2 * places.get(k);
            target[at] = pairs[2 * k];
            target[at + 1] = pairs[2 * k + 1];
        }
    }
}
