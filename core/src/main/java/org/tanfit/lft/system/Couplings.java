package org.tanfit.lft.system;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;

/** The columns of Sxu or the rows of Syx, each split by the terms of the system. Immutable. */
final class Couplings {
    /**
     * The part of one input's column or one output's row that has one coefficient.
     *
     * @param number its place among {@link #all}
     */
    @SuppressWarnings("ArrayRecordComponent") // Built and read within this package.
    record Vector(int number, int term, int[] unknowns, double[] weights) {
        double dot(double[] x) {
            double sum = 0;
            for (int k = 0; k < unknowns.length; k++) {
                sum += weights[k] * x[unknowns[k]];
            }
            return sum;
        }

        double[] dense(int size) {
            double[] x = new double[size];
            for (int k = 0; k < unknowns.length; k++) {
                x[unknowns[k]] = weights[k];
            }
            return x;
        }
    }

    final List<Vector> all = new ArrayList<>();

    /** Those of each input or output. */
    final Vector[][] ofChannel;

    Couplings(SparsityPattern pattern, boolean outputs) {
        int[] channels = outputs ? pattern.rows : pattern.columns;
        int[] unknowns = outputs ? pattern.columns : pattern.rows;
        List<List<Vector>> lists = Stream.<List<Vector>>generate(ArrayList::new)
                .limit(outputs ? pattern.outputs : pattern.inputs)
                .toList();
        for (int t = 0; t < pattern.slots.length; t++) {
            int[] slots = pattern.slots[t];
            double[] weights = pattern.weights[t];
            Map<Integer, List<Integer>> entries = new TreeMap<>();
            for (int e = 0; e < slots.length; e++) {
                if (slots[e] >= (outputs ? pattern.xu : pattern.xx) && slots[e] < (outputs ? pattern.yx : pattern.xu)) {
                    entries.computeIfAbsent(channels[slots[e]] - pattern.unknowns, key -> new ArrayList<>())
                            .add(e);
                }
            }
            for (var channel : entries.entrySet()) {
                int[] own =
                        channel.getValue().stream().mapToInt(Integer::intValue).toArray();
                Vector vector = new Vector(
                        all.size(),
                        t,
                        Arrays.stream(own).map(e -> unknowns[slots[e]]).toArray(),
                        Arrays.stream(own).mapToDouble(e -> weights[e]).toArray());
                all.add(vector);
                lists.get(channel.getKey()).add(vector);
            }
        }
        ofChannel = lists.stream().map(list -> list.toArray(new Vector[0])).toArray(Vector[][]::new);
    }
}
