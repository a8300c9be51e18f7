package org.tanfit.analysis.noise;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.tanfit.recovery.residual.Blocks;
import org.tanfit.recovery.residual.Linearisation;
import org.tanfit.recovery.residual.Track;

/** All samples of a problem, numbered along one track after another, with the company that each is judged in. */
final class Samples {
    /** A shorter track shows no level of its own, and shares that of all such tracks. */
    private static final int SHORTEST = 8;

    /** The neighbours on each side are this share of a track. A longer burst than half of them is a noisy stretch. */
    private static final double SIDE_SHARE = 0.125;

    private static final int SHORTEST_SIDE = 4;
    private static final int LONGEST_SIDE = 12;

    /** One sample: its residuals, its measured numbers, and the samples of its track, from {@code first} to before {@code end}. */
    @SuppressWarnings("ArrayRecordComponent") // Private, and never compared.
    private record Sample(int set, int[] indices, int[] numbers, int first, int end) {}

    private final List<Sample> samples = new ArrayList<>();
    private final List<int[]> groups = new ArrayList<>();

    /** Those of a fit that leaves none out. */
    Samples(Linearisation fit) {
        IntStream.Builder rest = IntStream.builder();
        for (int k = 0; k < fit.sets(); k++) {
            int set = k;
            for (Track track : fit.tracks(set)) {
                int first = samples.size();
                int end = first + track.length();
                for (int i = 0; i < track.length(); i++) {
                    int[] indices = track.sample(i).toArray();
                    int[] numbers = new int[indices.length];
                    Arrays.setAll(numbers, j -> fit.number(set, indices[j]));
                    samples.add(new Sample(set, indices, numbers, first, end));
                }
                if (track.length() >= SHORTEST) {
                    groups.add(IntStream.range(first, end).toArray());
                } else {
                    IntStream.range(first, end).forEach(rest);
                }
            }
        }
        int[] others = rest.build().toArray();
        if (others.length >= SHORTEST) {
            groups.add(others);
        }
    }

    int count() {
        return samples.size();
    }

    /** The samples that share a noise level. Those in no group are too few to judge. */
    List<int[]> groups() {
        return groups;
    }

    int set(int sample) {
        return samples.get(sample).set;
    }

    int width(int sample) {
        return samples.get(sample).indices.length;
    }

    int[] indices(int sample) {
        return samples.get(sample).indices;
    }

    int[] numbers(int sample) {
        return samples.get(sample).numbers;
    }

    /** The mean square of each sample's part of a vector. */
    double[] squares(double[] vector) {
        double[] squares = new double[count()];
        for (int k = 0; k < squares.length; k++) {
            for (int i : indices(k)) {
                squares[k] += vector[i] * vector[i] / width(k);
            }
        }
        return squares;
    }

    /** The one or two samples next to this one in its track. */
    int[] adjacent(int sample) {
        Sample own = samples.get(sample);
        return IntStream.of(sample - 1, sample + 1)
                .filter(k -> k >= own.first && k < own.end)
                .toArray();
    }

    /** The nearest samples that count, below (-1) or above (+1) this one in its track, the nearest first. */
    int[] side(int sample, int direction, IntPredicate counts) {
        Sample own = samples.get(sample);
        long most = Math.max(SHORTEST_SIDE, Math.min(LONGEST_SIDE, Math.round(SIDE_SHARE * (own.end - own.first))));
        return IntStream.iterate(sample + direction, k -> k >= own.first && k < own.end, k -> k + direction)
                .filter(counts)
                .limit(most)
                .toArray();
    }

    /** The blocks with just these samples left out. */
    Blocks without(Blocks blocks, BitSet chosen) {
        return blocks.map(set -> {
            BitSet numbers = new BitSet();
            chosen.stream()
                    .filter(k -> set(k) == set)
                    .flatMap(k -> Arrays.stream(numbers(k)))
                    .forEach(numbers::set);
            return blocks.get(set).without(numbers);
        });
    }
}
