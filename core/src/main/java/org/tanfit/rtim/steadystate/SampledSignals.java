package org.tanfit.rtim.steadystate;

import java.util.Arrays;
import java.util.stream.Stream;

/**
 * The arrays of a time record. They are shared, because a record may be long, and must not be changed.
 *
 * @param t the times in seconds; the estimators need them in rising order
 * @param u the samples of each input
 * @param y the samples of each output
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared or handed to a user.
public record SampledSignals(double[] t, double[][] u, double[][] y) {
    int size() {
        return t.length;
    }

    int inputs() {
        return u.length;
    }

    int outputs() {
        return y.length;
    }

    /** The inputs and then the outputs. */
    double[][] channels() {
        return Stream.concat(Arrays.stream(u), Arrays.stream(y)).toArray(double[][]::new);
    }
}
