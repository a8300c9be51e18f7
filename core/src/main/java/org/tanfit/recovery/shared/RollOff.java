package org.tanfit.recovery.shared;

import java.util.Collections;
import java.util.List;
import org.tanfit.linalg.Complex;
import org.tanfit.recovery.residual.Curve.Sample;

/**
 * The factor {@code (1 + s / corner)^-degree} by which a curve falls at high frequencies. Partial fractions give a steep
 * fall only by cancellation, which loses all digits; without this factor the curve is level and has the same poles.
 */
public record RollOff(double corner, int degree) {
    /** The factor 1. */
    public static final RollOff NONE = new RollOff(1, 0);

    /** Partial fractions cope with a fall of lower degree, so that is left in the curve. */
    private static final int MIN_DEGREE = 3;

    /** From the slope over the last twentieth of the samples, and the point where that line meets their upper quartile. */
    public static RollOff of(List<Sample> samples, int order) {
        Sample last = samples.get(samples.size() - 1);
        Sample earlier = samples.get(samples.size() - 2 - samples.size() / 20);
        double top = last.probe().s().im();
        double slope = Math.log(earlier.value().abs() / last.value().abs())
                / Math.log(top / earlier.probe().s().im());
        if (!(Double.isFinite(slope) && slope >= MIN_DEGREE - 0.5 && order >= MIN_DEGREE)) {
            return NONE;
        }
        int degree = (int) Math.min(order, Math.round(slope));
        double level = samples.stream()
                .mapToDouble(sample -> sample.value().abs())
                .sorted()
                .toArray()[3 * samples.size() / 4];
        return new RollOff(top * Math.pow(last.value().abs() / level, 1.0 / degree), degree);
    }

    /** The sample without this factor. */
    public Sample removed(Sample sample) {
        return sample.times(inverse(sample));
    }

    /** The sample with this factor. */
    public Sample restored(Sample sample) {
        return sample.times(Complex.ONE.over(inverse(sample)));
    }

    private Complex inverse(Sample sample) {
        return Collections.nCopies(degree, Complex.ONE.plus(sample.probe().s().times(1 / corner))).stream()
                .reduce(Complex.ONE, Complex::times);
    }
}
