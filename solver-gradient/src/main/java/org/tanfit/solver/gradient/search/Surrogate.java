package org.tanfit.solver.gradient.search;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.tanfit.lft.Probe;
import org.tanfit.linalg.Complex;
import org.tanfit.linalg.LinearAlgebra;
import org.tanfit.recovery.residual.Curve.Sample;
import org.tanfit.recovery.shared.RollOff;
import org.tanfit.recovery.shared.Thinning;
import org.tanfit.recovery.shared.VectorFit;

/** A black-box rational function through one measured curve, which continues it off the imaginary axis. */
final class Surrogate {
    /** Fewer leave too little over, after fitting one pole, to estimate the noise. */
    private static final int MIN_FREQUENCIES = 4;

    /** Bounds the time, and still leaves dozens of samples for each pole. */
    private static final int MAX_SAMPLES = 1500;

    /** Bounds the time, which grows with the square of the number of poles. */
    private static final int MAX_POLES = 40;

    /** Below one, at which the fit would interpolate the noise. */
    private static final double MAX_POLES_PER_FREQUENCY = 0.7;

    /** Unstable poles must halve the RMS residual to be kept, as the shifted points may come near them. */
    private static final double UNSTABLE_VARIANCE_RATIO = 4;

    private final List<Sample> samples;
    private final RollOff rollOff;
    private final VectorFit fit;

    private Surrogate(List<Sample> samples, RollOff rollOff, VectorFit fit) {
        this.samples = samples;
        this.rollOff = rollOff;
        this.fit = fit;
    }

    /** With as many poles as the model has, if the samples allow. Unstable ones are kept only if they fit clearly better. */
    static Optional<Surrogate> of(List<Sample> curve, int order, LinearAlgebra algebra) {
        List<Sample> usable = curve.stream()
                .filter(sample -> sample.probe().s().im() > 0 && sample.value().abs() > 0)
                .toList();
        List<Sample> samples = Arrays.stream(Thinning.evenIndices(usable.size(), MAX_SAMPLES))
                .mapToObj(usable::get)
                .toList();
        long points = samples.stream()
                .map(sample -> sample.probe().s().im())
                .distinct()
                .count();
        if (points < MIN_FREQUENCIES || order == 0) {
            return Optional.empty();
        }
        int poles = Math.min(Math.min(order, MAX_POLES), (int) (MAX_POLES_PER_FREQUENCY * points) - 1);
        return Stream.of(RollOff.NONE, RollOff.of(samples, order))
                .distinct()
                .flatMap(rollOff -> of(samples, rollOff, poles, algebra).stream())
                .min(Comparator.comparingDouble(Surrogate::variance));
    }

    private static Optional<Surrogate> of(List<Sample> samples, RollOff rollOff, int poles, LinearAlgebra algebra) {
        try {
            VectorFit stable = VectorFit.initial(
                            samples.stream().map(rollOff::removed).toList(), poles, algebra)
                    .relocated(true);
            VectorFit free = stable.wasReflected() ? stable.relocated(false) : stable;
            VectorFit best = UNSTABLE_VARIANCE_RATIO * free.variance() < stable.variance() ? free : stable;
            return Double.isFinite(best.variance())
                    ? Optional.of(new Surrogate(samples, rollOff, best))
                    : Optional.empty();
        } catch (ArithmeticException breakdown) {
            return Optional.empty(); // The search then does without this curve's continuation.
        }
    }

    /** Its values at about this many of the frequencies, moved right by {@code shift} times |s| or a narrow band's width. */
    List<Sample> shifted(double shift, int points) {
        Probe first = samples.get(0).probe();
        double width =
                samples.get(samples.size() - 1).probe().s().im() - first.s().im();
        return Arrays.stream(Thinning.evenIndices(samples.size(), points))
                .mapToObj(k -> samples.get(k).probe().s())
                .map(s -> s.plus(new Complex(shift * Math.min(s.abs(), width), 0)))
                .map(s -> rollOff.restored(
                        new Sample(new Probe(s, 0, first.output(), first.input()), fit.at(s), fit.errorAt(s))))
                .filter(sample -> sample.value().abs() > 0
                        && Double.isFinite(sample.value().abs() + sample.deviation()))
                .toList();
    }

    /** The variance of a whitened residual that it leaves. */
    double variance() {
        return fit.variance();
    }

    /**
     * The standard deviation of the difference between {@link #variance} and the true model's mean square residual on
     * the whole curve, which has {@code length} samples. It comes from the fitted coefficients and the samples left
     * out.
     */
    double varianceError(int length) {
        double unseen = (1 - (double) samples.size() / length) / samples.size();
        return variance() * Math.sqrt(2.0 * fit.unknowns() / Math.pow(2 * samples.size() - fit.unknowns(), 2) + unseen);
    }
}
