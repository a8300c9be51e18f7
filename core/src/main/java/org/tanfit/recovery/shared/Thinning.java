package org.tanfit.recovery.shared;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** Picks some items of a long list, to bound the time of what is done with them. */
public final class Thinning {
    private Thinning() {}

    /** At most {@code most} evenly spread items, both ends included. */
    public static <T> List<T> evenly(List<T> items, int most) {
        return Arrays.stream(evenIndices(items.size(), most))
                .mapToObj(items::get)
                .toList();
    }

    /** At most {@code most} evenly spread indices below {@code count}, both ends included. */
    public static int[] evenIndices(int count, int most) {
        return IntStream.range(0, Math.min(count, most))
                .map(k -> count <= most ? k : (int) ((long) k * (count - 1) / (most - 1)))
                .toArray();
    }
}
