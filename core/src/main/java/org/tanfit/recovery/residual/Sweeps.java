package org.tanfit.recovery.residual;

import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** Finds the sweeps of a curve: a new one begins where the frequencies start again, turn back or repeat. */
final class Sweeps {
    /** Frequencies in random order rise or fall for 2.4 samples on average, and fewer than this are no sweep. */
    private static final int SHORTEST = 4;

    private Sweeps() {}

    /** The samples of each sweep, given their frequencies in the order of the file. */
    static List<List<Integer>> of(double[] frequencies) {
        List<List<Integer>> runs = monotonicRuns(frequencies);
        if (frequencies.length < SHORTEST * runs.size()) {
            runs = List.of(IntStream.range(0, frequencies.length).boxed().toList());
        }
        List<List<Integer>> sweeps = new ArrayList<>();
        for (List<Integer> run : runs) {
            for (List<Integer> pass : byRepeat(run, frequencies)) {
                if (sweeps.isEmpty()
                        || (pass.size() >= SHORTEST && overlap(sweeps.get(sweeps.size() - 1), pass, frequencies))) {
                    sweeps.add(pass);
                } else {
                    sweeps.get(sweeps.size() - 1).addAll(pass);
                }
            }
        }
        return sweeps;
    }

    private static List<List<Integer>> monotonicRuns(double[] frequencies) {
        List<List<Integer>> runs = new ArrayList<>();
        double direction = 0;
        for (int k = 0; k < frequencies.length; k++) {
            double step = k == 0 ? 0 : Math.signum(frequencies[k] - frequencies[k - 1]);
            // A sweep that turns back may measure its last frequency again, as the first of the next.
            boolean turns = step == 0
                    && k > 1
                    && k + 1 < frequencies.length
                    && frequencies[k - 1] != frequencies[k - 2]
                    && direction * (frequencies[k + 1] - frequencies[k]) < 0;
            if (k == 0 || turns || step * direction < 0) {
                runs.add(new ArrayList<>());
                direction = 0;
            } else if (step != 0) {
                direction = step;
            }
            runs.get(runs.size() - 1).add(k);
        }
        return runs;
    }

    /** The first sample at each frequency, then the second, and so on. */
    private static List<List<Integer>> byRepeat(List<Integer> run, double[] frequencies) {
        List<List<Integer>> passes = new ArrayList<>();
        Map<Double, Integer> seen = new HashMap<>();
        for (int k : run) {
            int count = seen.merge(frequencies[k], 1, Integer::sum);
            if (count > passes.size()) {
                passes.add(new ArrayList<>());
            }
            passes.get(count - 1).add(k);
        }
        return passes;
    }

    /** Whether most of one lies in the band of the other. If not, they are segments of one sweep. */
    private static boolean overlap(List<Integer> a, List<Integer> b, double[] frequencies) {
        return isMostlyWithin(a, b, frequencies) || isMostlyWithin(b, a, frequencies);
    }

    private static boolean isMostlyWithin(List<Integer> inner, List<Integer> outer, double[] frequencies) {
        DoubleSummaryStatistics band =
                outer.stream().mapToDouble(k -> frequencies[k]).summaryStatistics();
        return 2
                        * inner.stream()
                                .filter(k -> frequencies[k] >= band.getMin() && frequencies[k] <= band.getMax())
                                .count()
                > inner.size();
    }
}
