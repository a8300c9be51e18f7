package org.tanfit.benchmarks;

import java.util.Arrays;
import java.util.stream.IntStream;

/** A time counts only if the answer is right, so a run ends where two answers differ. */
final class Agreement {
    private Agreement() {}

    /** Requires each number to equal its counterpart to this relative tolerance. */
    static void require(String what, double[] first, double[] second, double tolerance) {
        if (first.length != second.length
                || !IntStream.range(0, first.length)
                        .allMatch(i -> Math.abs(first[i] - second[i]) <= tolerance * Math.abs(second[i]))) {
            throw new IllegalStateException(
                    what + " differ: " + Arrays.toString(first) + " and " + Arrays.toString(second));
        }
    }
}
