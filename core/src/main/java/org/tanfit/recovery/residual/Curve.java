package org.tanfit.recovery.residual;

import java.util.List;
import org.tanfit.lft.Probe;
import org.tanfit.linalg.Complex;

/**
 * Measured values of one entry of H, sorted by frequency, where the data determine them: the rows of a frequency
 * response, and the points of an RTIM or of samples whose directions span the inputs.
 *
 * @param set the number of the data set
 * @param samples its values
 */
public record Curve(int set, List<Sample> samples) {
    /**
     * One measured value.
     *
     * @param probe where it is
     * @param value its value
     * @param deviation the size of its noise, as the problem's weights assume it
     * @param row its row in a frequency response; -1 in other data
     */
    public record Sample(Probe probe, Complex value, double deviation, int row) {
        /** One that is no row of a frequency response. */
        public Sample(Probe probe, Complex value, double deviation) {
            this(probe, value, deviation, -1);
        }

        /** The sample of a curve that is this many times as large here. */
        public Sample times(Complex factor) {
            return new Sample(probe, value.times(factor), deviation * factor.abs(), row);
        }
    }

    /** Where the samples are. */
    public List<Probe> probes() {
        return samples.stream().map(Sample::probe).toList();
    }
}
