package org.tanfit.recovery.residual;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;

/**
 * Where one sweep of one curve or output stands in a vector, in the order of frequency or time.
 *
 * @param curve what messages call its curve, such as "output 2"
 * @param sweep which sweep of that curve it is, counted from 0
 * @param width the numbers in a sample
 * @param indices those of one sample after another; -1 for a number that a sample lacks
 * @param smooth whether a wrong model leaves neighbours alike. It does not if each is turned by an input of its own
 */
@SuppressWarnings("ArrayRecordComponent") // Never changed, and never compared.
public record Track(String curve, int sweep, int width, int[] indices, boolean smooth) {
    /** More numbers than a complex one has are no sample of a curve, and each then stands for itself. */
    private static final int WIDEST = 2;

    /**
     * Sorts measured numbers into tracks. Only smooth curves are split into sweeps.
     *
     * @param sampleOf the label of the sample that a number belongs to
     * @param curveOf the curve of a number, as a key whose text names it
     * @param position the frequency or time of a number
     */
    public static List<Track> of(
            int[] numbers,
            IntUnaryOperator sampleOf,
            IntFunction<?> curveOf,
            IntToDoubleFunction position,
            boolean smooth) {
        Map<Object, List<int[]>> curves = new LinkedHashMap<>();
        for (int[] sample : samples(numbers, sampleOf)) {
            curves.computeIfAbsent(curveOf.apply(sample[0]), key -> new ArrayList<>())
                    .add(sample);
        }
        List<Track> tracks = new ArrayList<>();
        curves.forEach((curve, samples) -> {
            double[] positions = samples.stream()
                    .mapToDouble(sample -> position.applyAsDouble(sample[0]))
                    .toArray();
            int width = samples.stream().mapToInt(sample -> sample.length).max().orElseThrow();
            List<List<Integer>> sweeps = smooth
                    ? Sweeps.of(positions)
                    : List.of(IntStream.range(0, positions.length).boxed().toList());
            for (int sweep = 0; sweep < sweeps.size(); sweep++) {
                List<Integer> order = new ArrayList<>(sweeps.get(sweep));
                order.sort(Comparator.comparingDouble(k -> positions[k]));
                int[] indices = new int[width * order.size()];
                Arrays.fill(indices, -1);
                for (int k = 0; k < order.size(); k++) {
                    int[] sample = samples.get(order.get(k));
                    System.arraycopy(sample, 0, indices, width * k, sample.length);
                }
                tracks.add(new Track(curve.toString(), sweep, width, indices, smooth));
            }
        });
        return List.copyOf(tracks);
    }

    private static List<int[]> samples(int[] numbers, IntUnaryOperator sampleOf) {
        int[][] byLabel = new int[Arrays.stream(numbers).map(sampleOf).max().orElse(0) + 1][];
        List<Integer> firsts = new ArrayList<>();
        List<int[]> samples = new ArrayList<>();
        for (int number : numbers) {
            int label = sampleOf.applyAsInt(number);
            int[] known = byLabel[label];
            if (known == null) {
                firsts.add(label);
                byLabel[label] = new int[] {number};
            } else if (known.length < WIDEST) {
                byLabel[label] = new int[] {known[0], number};
            } else {
                samples.add(new int[] {number});
            }
        }
        samples.addAll(0, firsts.stream().map(label -> byLabel[label]).toList());
        return samples;
    }

    /** The number of samples. */
    public int length() {
        return indices.length / width;
    }

    /** The indices of all its numbers. */
    public IntStream all() {
        return Arrays.stream(indices).filter(i -> i >= 0);
    }

    /** The indices of one sample. */
    public IntStream sample(int k) {
        return Arrays.stream(indices, width * k, width * (k + 1)).filter(i -> i >= 0);
    }

    /** Its part of a vector. A number that is lacking is zero. */
    public Series series(double[] vector) {
        double[] values = new double[indices.length];
        for (int i = 0; i < values.length; i++) {
            values[i] = indices[i] < 0 ? 0 : vector[indices[i]];
        }
        return new Series(width, values);
    }

    /** This track in another vector, without the samples whose first number has no place there (-1). */
    Track moved(IntUnaryOperator place) {
        int[] moved = new int[indices.length];
        int count = 0;
        for (int i = 0; i < indices.length; i++) {
            if (place.applyAsInt(indices[i - i % width]) >= 0) {
                moved[count++] = indices[i] < 0 ? -1 : place.applyAsInt(indices[i]);
            }
        }
        return new Track(curve, sweep, width, Arrays.copyOf(moved, count), smooth);
    }
}
