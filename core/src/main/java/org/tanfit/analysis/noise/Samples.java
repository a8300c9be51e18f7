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

    /** A track of a data set, whose samples are those from {@code first} to before {@code end}. */
    private record Stretch(int set, Track track, int first, int end) {}

    private final Linearisation fit;
    private final List<Stretch> stretches = new ArrayList<>();
    private final List<int[]> groups = new ArrayList<>();

    /** For each sample, its stretch. */
    private final Stretch[] owners;

    /** Those of a fit that leaves none out. */
    Samples(Linearisation fit) {
        this.fit = fit;
        IntStream.Builder rest = IntStream.builder();
        int count = 0;
        for (int set = 0; set < fit.sets(); set++) {
            for (Track track : fit.tracks(set)) {
                int[] members = new int[track.length()];
                for (int i = 0; i < members.length; i++) {
                    members[i] = count + i;
                }
                stretches.add(new Stretch(set, track, count, count + members.length));
                count += members.length;
                if (members.length >= SHORTEST) {
                    groups.add(members);
                } else {
                    Arrays.stream(members).forEach(rest);
                }
            }
        }
        owners = new Stretch[count];
        for (Stretch stretch : stretches) {
            Arrays.fill(owners, stretch.first, stretch.end, stretch);
        }
        int[] others = rest.build().toArray();
        if (others.length >= SHORTEST) {
            groups.add(others);
        }
    }

    int count() {
        return owners.length;
    }

    /** The samples that share a noise level. Those in no group are too few to judge. */
    List<int[]> groups() {
        return groups;
    }

    int set(int sample) {
        return owners[sample].set;
    }

    int width(int sample) {
        Track track = owners[sample].track;
        int from = track.width() * (sample - owners[sample].first);
        int width = 0;
        for (int i = from; i < from + track.width(); i++) {
            width += track.indices()[i] < 0 ? 0 : 1;
        }
        return width;
    }

    /** A sample's residuals. */
    int[] indices(int sample) {
        Track track = owners[sample].track;
        int from = track.width() * (sample - owners[sample].first);
        return Arrays.copyOfRange(track.indices(), from, from + width(sample));
    }

    /** A sample's measured numbers. */
    int[] numbers(int sample) {
        int[] numbers = indices(sample);
        for (int j = 0; j < numbers.length; j++) {
            numbers[j] = fit.number(set(sample), numbers[j]);
        }
        return numbers;
    }

    /** The mean square of each sample's part of a vector. */
    double[] squares(double[] vector) {
        double[] squares = new double[count()];
        for (Stretch stretch : stretches) {
            int[] at = stretch.track.indices();
            int stride = stretch.track.width();
            for (int k = stretch.first, i = 0; k < stretch.end; k++, i += stride) {
                double first = vector[at[i]] * vector[at[i]];
                squares[k] = stride == 1 || at[i + 1] < 0 ? first : (first + vector[at[i + 1]] * vector[at[i + 1]]) / 2;
            }
        }
        return squares;
    }

    /** The one or two samples next to this one in its track. */
    int[] adjacent(int sample) {
        Stretch own = owners[sample];
        return IntStream.of(sample - 1, sample + 1)
                .filter(k -> k >= own.first && k < own.end)
                .toArray();
    }

    /** The nearest samples that count, below (-1) or above (+1) this one in its track, the nearest first. */
    int[] side(int sample, int direction, IntPredicate counts) {
        Stretch own = owners[sample];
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
