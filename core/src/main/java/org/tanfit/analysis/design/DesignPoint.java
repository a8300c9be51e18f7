package org.tanfit.analysis.design;

import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.tanfit.linalg.Complex;

/**
 * One point of a design.
 *
 * @param sensitivity its frequency, and the model's response there
 * @param direction the complex amplitude of each input, of norm sqrt(2)
 * @param information its Fisher information, as one packed matrix for each scenario
 */
@SuppressWarnings("ArrayRecordComponent") // Internal, and never changed.
record DesignPoint(FrequencySensitivity sensitivity, List<Complex> direction, double[] information) {
    static final Comparator<DesignPoint> BY_POSITION = Comparator.comparingInt(DesignPoint::position);

    /** The amplitude of a single input: Pi = (1, 1), as in Zhou and Li's example. */
    private static final Complex AMPLITUDE = new Complex(1, 1);

    int position() {
        return sensitivity.position();
    }

    /** The direction that drives one input alone. */
    static List<Complex> axis(int input, int inputs) {
        return IntStream.range(0, inputs)
                .mapToObj(j -> j == input ? AMPLITUDE : Complex.ZERO)
                .toList();
    }

    /** A direction that is uniformly distributed on the sphere. */
    static List<Complex> random(int inputs, RandomGenerator random) {
        return normalised(IntStream.range(0, inputs)
                .mapToObj(j -> new Complex(random.nextGaussian(), random.nextGaussian()))
                .toList());
    }

    /** This point's direction with one input changed by a step below 1. */
    List<Complex> turned(int input, Complex step) {
        return normalised(IntStream.range(0, direction.size())
                .mapToObj(j -> j == input ? direction.get(j).plus(step) : direction.get(j))
                .toList());
    }

    /** Scaled to the norm of {@link #AMPLITUDE}, with the largest entry in the phase of (1, 1). */
    private static List<Complex> normalised(List<Complex> direction) {
        Complex largest = Collections.max(direction, Comparator.comparingDouble(Complex::abs));
        double norm = direction.stream().mapToDouble(Complex::abs).reduce(0, Math::hypot);
        Complex factor = AMPLITUDE.times(largest.conjugate()).times(1 / (largest.abs() * norm));
        return direction.stream().map(factor::times).toList();
    }
}
