package org.tanfit.recovery.residual;

import java.util.List;
import java.util.function.IntFunction;
import java.util.function.IntUnaryOperator;
import org.tanfit.lft.Probe;

/** The entry of H, or of a derivative, that a number measures. The output or input is -1 if it mixes several. */
record Channel(int output, int input, int order) {
    static Channel of(Probe probe) {
        return new Channel(probe.output(), probe.input(), probe.order());
    }

    /** The tracks of numbers that each belong to one probe. */
    static List<Track> tracks(int[] numbers, IntUnaryOperator sampleOf, IntFunction<Probe> probeOf) {
        return Track.of(
                numbers,
                sampleOf,
                k -> of(probeOf.apply(k)),
                k -> probeOf.apply(k).s().im(),
                true);
    }

    /** That of a number which takes in this probe too. */
    Channel with(Probe probe) {
        return new Channel(
                output == probe.output() ? output : -1,
                input == probe.input() ? input : -1,
                Math.max(order, probe.order()));
    }

    @Override
    public String toString() {
        return (order == 0 ? "" : "derivative " + order + " of ")
                + (output < 0 ? "the outputs" : "output " + (output + 1))
                + (input < 0 ? "" : " from input " + (input + 1));
    }
}
