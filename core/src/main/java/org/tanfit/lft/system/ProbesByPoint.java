package org.tanfit.lft.system;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.tanfit.lft.Probe;
import org.tanfit.linalg.Complex;

/** Probes grouped by their point, so that each point is solved once. */
final class ProbesByPoint {
    final Probe[] probes;
    final double[] re;
    final double[] im;

    /** The point of each probe. */
    final int[] pointOf;

    /** The probes at point k are {@code sorted[first[k]]} up to {@code sorted[first[k + 1] - 1]}. */
    final int[] first;

    final int[] sorted;

    /** The highest order at each point. */
    final int[] orders;

    final int order;

    ProbesByPoint(List<Probe> list) {
        probes = list.toArray(new Probe[0]);
        pointOf = new int[probes.length];
        re = new double[isSweep(probes) ? numberInTurn(pointOf) : numberByValue(probes, pointOf)];
        im = new double[re.length];
        orders = new int[re.length];
        first = new int[re.length + 1];
        for (int i = 0; i < probes.length; i++) {
            int k = pointOf[i];
            re[k] = probes[i].s().re();
            im[k] = probes[i].s().im();
            orders[k] = Math.max(orders[k], probes[i].order());
            first[k + 1]++;
        }
        for (int k = 0; k < re.length; k++) {
            first[k + 1] += first[k];
        }
        sorted = new int[probes.length];
        int[] next = first.clone();
        for (int i = 0; i < probes.length; i++) {
            sorted[next[pointOf[i]]++] = i;
        }
        order = Arrays.stream(orders).max().orElse(0);
    }

    /** Whether the frequency only rises or only falls, so that no point comes twice. */
    private static boolean isSweep(Probe[] probes) {
        boolean rises = true;
        boolean falls = true;
        for (int i = 1; i < probes.length; i++) {
            rises &= probes[i].s().im() > probes[i - 1].s().im();
            falls &= probes[i].s().im() < probes[i - 1].s().im();
        }
        return rises || falls;
    }

    private static int numberInTurn(int[] pointOf) {
        for (int i = 0; i < pointOf.length; i++) {
            pointOf[i] = i;
        }
        return pointOf.length;
    }

    private static int numberByValue(Probe[] probes, int[] pointOf) {
        Map<Complex, Integer> numbers = new HashMap<>(2 * probes.length);
        Arrays.setAll(pointOf, i -> numbers.computeIfAbsent(probes[i].s(), s -> numbers.size()));
        return numbers.size();
    }

    int mostAtOnePoint() {
        return IntStream.range(0, count())
                .map(k -> first[k + 1] - first[k])
                .max()
                .orElse(0);
    }

    int count() {
        return re.length;
    }
}
