package org.tanfit.rtim;

import java.util.List;
import org.tanfit.input.InputException;
import org.tanfit.lft.Probe;
import org.tanfit.linalg.Complex;

/**
 * Derivatives of H along directions. The values are the real and the imaginary part of each entry of each sample in
 * turn. A right sample has an entry for each output, a left one for each input.
 */
public final class TangentialSamples implements Experiment {
    /**
     * {@code H^(order)(s) direction}, or {@code direction' H^(order)(s)} from the left, with no conjugation.
     *
     * @param s the point
     * @param order the order of the derivative; 0 for the value
     * @param direction an entry for each input, or from the left for each output
     * @param left whether the direction multiplies from the left
     */
    public record Sample(Complex s, int order, List<Complex> direction, boolean left) {
        /**
         * Checks the numbers.
         *
         * @throws InputException if one is out of range, or the direction is zero
         */
        public Sample {
            direction = List.copyOf(direction);
            var unused = new Probe(s, order, 0, 0);
            double length = direction.stream().mapToDouble(Complex::abs).sum();
            if (length == 0 || !Double.isFinite(length)) {
                throw new InputException("the direction is zero or not finite; give it an entry such as 1");
            }
        }

        /** The number of complex entries of its value, for a model of this size. */
        public int entries(int outputs, int inputs) {
            return left ? inputs : outputs;
        }
    }

    private final List<Sample> samples;

    private TangentialSamples(List<Sample> samples) {
        this.samples = List.copyOf(samples);
    }

    /** The experiment with these samples. */
    public static TangentialSamples of(List<Sample> samples) {
        return new TangentialSamples(samples);
    }

    /** The samples. */
    public List<Sample> samples() {
        return samples;
    }
}
