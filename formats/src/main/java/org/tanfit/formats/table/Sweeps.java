package org.tanfit.formats.table;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.tanfit.lft.Probe;

/** Finds the sweeps of a frequency response: the sections that its file marks, and frequencies that start again. */
public final class Sweeps {
    /** Fewer rows in one direction happen by chance when rows are in no order. */
    private static final int SHORTEST_SWEEP = 3;

    /** If more of the rows than this share are in shorter runs, their order means nothing. */
    private static final double MOST_DISORDER = 0.25;

    /** An instrument may miss a frequency by this share when it comes to it again. */
    private static final double SAME_FREQUENCY = 1e-3;

    /** Bounds the memory. Data with more curves have only a few rows in each. */
    private static final int MOST_CURVES = 100_000;

    private record CurveKey(int section, int output, int input, int order, double real) {}

    private Sweeps() {}

    /**
     * The rows of each sweep, in the order in which the sweeps begin.
     *
     * @param sections the section of each row
     */
    public static List<int[]> find(List<Probe> rows, int[] sections) {
        Map<CurveKey, IntStream.Builder> curves = new LinkedHashMap<>();
        for (int k = 0; k < rows.size(); k++) {
            Probe row = rows.get(k);
            curves.computeIfAbsent(
                            new CurveKey(
                                    sections[k],
                                    row.output(),
                                    row.input(),
                                    row.order(),
                                    row.s().re()),
                            key -> IntStream.builder())
                    .add(k);
            if (curves.size() > MOST_CURVES) {
                return List.of(IntStream.range(0, rows.size()).toArray());
            }
        }
        Map<List<Integer>, IntStream.Builder> sweeps = new HashMap<>();
        curves.forEach((key, builder) -> {
            int[] curve = builder.build().toArray();
            int[] passes = passes(
                    Arrays.stream(curve).mapToDouble(k -> rows.get(k).s().im()).toArray());
            for (int i = 0; i < curve.length; i++) {
                sweeps.computeIfAbsent(List.of(key.section(), passes[i]), unused -> IntStream.builder())
                        .add(curve[i]);
            }
        });
        return sweeps.values().stream()
                .map(builder -> builder.build().sorted().toArray())
                .sorted(Comparator.comparingInt(sweep -> sweep[0]))
                .toList();
    }

    /** For each frequency, how often the curve has started again. A run into a new band goes on with its sweep. */
    private static int[] passes(double[] f) {
        int[] passes = new int[f.length];
        List<Integer> starts = monotonicRuns(f);
        int pass = 0;
        int first = 0;
        int disordered = 0;
        double low = Double.POSITIVE_INFINITY;
        double high = Double.NEGATIVE_INFINITY;
        for (int r = 0; r + 1 < starts.size(); r++) {
            int from = starts.get(r);
            int to = starts.get(r + 1);
            boolean restart = r > 0 && f[from] == f[first];
            boolean repeated = r == 0 && to < f.length && f[to] == f[0];
            if (to - from < SHORTEST_SWEEP && !restart && !repeated) {
                disordered += to - from;
            } else if (restart || 2 * countWithin(f, from, to, low, high) >= to - from) {
                pass++;
                first = from;
                low = Double.POSITIVE_INFINITY;
                high = Double.NEGATIVE_INFINITY;
            }
            low = Math.min(low, Math.min(f[from], f[to - 1]));
            high = Math.max(high, Math.max(f[from], f[to - 1]));
            Arrays.fill(passes, from, to, pass);
        }
        return disordered > MOST_DISORDER * f.length ? new int[f.length] : passes;
    }

    private static long countWithin(double[] f, int from, int to, double low, double high) {
        return Arrays.stream(f, from, to)
                .filter(x -> x >= low - SAME_FREQUENCY * Math.abs(low) && x <= high + SAME_FREQUENCY * Math.abs(high))
                .count();
    }

    /** Where each run starts, and then the end. A turning point that is measured twice belongs to both runs. */
    private static List<Integer> monotonicRuns(double[] f) {
        List<Integer> starts = new ArrayList<>(List.of(0));
        double direction = 0;
        for (int i = 1; i < f.length; i++) {
            double step = Math.signum(f[i] - f[i - 1]);
            if (step * direction < 0) {
                boolean turnsBack = f[i - 1] == f[i - 2]
                        && i >= SHORTEST_SWEEP
                        && f[i] == f[i - SHORTEST_SWEEP]
                        && f[i] != f[starts.get(starts.size() - 1)];
                starts.add(turnsBack ? i - 1 : i);
                direction = turnsBack ? step : 0;
            } else if (step != 0) {
                direction = step;
            }
        }
        starts.add(f.length);
        return starts;
    }
}
