package org.tanfit.analysis.fit;

import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.tanfit.lft.Probe;
import org.tanfit.lft.shared.SeparateModel;
import org.tanfit.recovery.Problem;
import org.tanfit.recovery.residual.Blocks;
import org.tanfit.recovery.shared.SignedPermutation;
import org.tanfit.recovery.shared.Symmetries;

/**
 * The order in which a person would number like parts: single parameters by their size, the parts of a circuit from the
 * fastest to the slowest, and other parts, such as modes, from the lowest frequency up.
 */
final class NaturalOrder {
    /** Enough to tell which of two parts lies higher. */
    private static final int MOST_PROBES = 200;

    private NaturalOrder() {}

    /** A rank for each parameter's value. Of two like parameters, the first should have the lower one. */
    static double[] ranks(Problem problem, Symmetries symmetries, double[] theta) {
        boolean hasParts = symmetries.generators().stream().anyMatch(NaturalOrder::exchangesParts);
        double[] ranks = hasParts ? frequencyRanks(problem, theta) : new double[theta.length];
        symmetries.generators().stream()
                .filter(generator -> !exchangesParts(generator))
                .flatMapToInt(SignedPermutation::changed)
                .filter(i -> symmetries.generators().stream()
                        .noneMatch(other -> exchangesParts(other) && other.source(i) != i))
                .forEach(i -> ranks[i] = Math.abs(theta[i]));
        return ranks;
    }

    private static boolean exchangesParts(SignedPermutation generator) {
        return generator.changed().filter(i -> generator.source(i) != i).count() > 2;
    }

    private static Stream<Probe> spread(List<Probe> all) {
        int count = Math.min(all.size(), MOST_PROBES);
        return IntStream.range(0, count).mapToObj(k -> all.get((int) ((long) k * all.size() / count)));
    }

    /** The mean logarithm of the frequency, weighted by the square of H's derivative. */
    private static double[] frequencyRanks(Problem problem, double[] theta) {
        List<Probe> probes = Blocks.of(problem).list().stream()
                .limit(problem.model() instanceof SeparateModel ? Long.MAX_VALUE : 1)
                .flatMap(block -> spread(block.observation().probes()))
                .filter(probe -> probe.s().abs() > 0)
                .toList();
        double[] ranks = new double[theta.length];
        if (probes.isEmpty()) {
            return ranks;
        }
        double[][] slopes = new double[theta.length][2 * probes.size()];
        problem.model().prepare(probes, problem.algebra()).get().evaluate(theta, new double[2 * probes.size()], slopes);
        for (int i = 0; i < theta.length; i++) {
            double sum = 0;
            double total = 0;
            for (int k = 0; k < probes.size(); k++) {
                double weight = Math.pow(Math.hypot(slopes[i][2 * k], slopes[i][2 * k + 1]), 2);
                sum += weight * Math.log(probes.get(k).s().abs());
                total += weight;
            }
            ranks[i] = (problem.model().isImpedance() ? -sum : sum) / total;
        }
        return ranks;
    }
}
