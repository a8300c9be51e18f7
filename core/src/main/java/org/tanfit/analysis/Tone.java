package org.tanfit.analysis;

import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.tanfit.linalg.Complex;

/**
 * One point of a design.
 *
 * @param site its frequency, and the model's response there
 * @param direction the complex amplitude of each input, of norm sqrt(2)
 * @param information its Fisher information, as {@link Survey} packs it
 */
@SuppressWarnings("ArrayRecordComponent") // Internal, and never changed.
record Tone(Site site, List<Complex> direction, double[] information) {
    static final Comparator<Tone> BY_PLACE = Comparator.comparingInt(Tone::place);

    /** Pi = (1, 1). */
    private static final Complex AMPLITUDE = new Complex(1, 1);

    int place() {
        return site.place();
    }

    /** The direction that drives one input alone. */
    static List<Complex> axis(int input, int inputs) {
        return IntStream.range(0, inputs)
                .mapToObj(j -> j == input ? AMPLITUDE : Complex.ZERO)
                .toList();
    }

    static List<Complex> random(int inputs, RandomGenerator random) {
        return normalised(IntStream.range(0, inputs)
                .mapToObj(j -> new Complex(random.nextGaussian(), random.nextGaussian()))
                .toList());
    }

    /** This tone's direction with one input changed by a step below 1. */
    List<Complex> turned(int input, Complex step) {
        return normalised(IntStream.range(0, direction.size())
                .mapToObj(j -> j == input ? direction.get(j).plus(step) : direction.get(j))
                .toList());
    }

    /** To the fixed amplitude, with the largest entry in the phase of (1, 1). */
    private static List<Complex> normalised(List<Complex> direction) {
        Complex largest = Collections.max(direction, Comparator.comparingDouble(Complex::abs));
        double norm = direction.stream().mapToDouble(Complex::abs).reduce(0, Math::hypot);
        Complex factor = AMPLITUDE.times(largest.conjugate()).times(1 / (largest.abs() * norm));
        return direction.stream().map(factor::times).toList();
    }
}
