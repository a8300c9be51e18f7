package org.tanfit.solver.gradient.search;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.tanfit.lft.Probe;
import org.tanfit.linalg.Complex;
import org.tanfit.linalg.LinearAlgebra;
import org.tanfit.recovery.shared.Curve.Sample;

/** A black-box rational function through one measured curve, which continues it off the imaginary axis. */
final class Surrogate {
    private static final int FEWEST_SAMPLES = 4;
    private static final int MOST_SAMPLES = 1500;
    private static final int MOST_POLES = 40;
    private static final double SHARE_OF_SAMPLES = 0.7;
    private static final double CLEARLY_BETTER = 4;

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
        List<Sample> samples = Arrays.stream(spread(usable.size(), MOST_SAMPLES))
                .mapToObj(usable::get)
                .toList();
        long points = samples.stream()
                .map(sample -> sample.probe().s().im())
                .distinct()
                .count();
        if (points < FEWEST_SAMPLES || order == 0) {
            return Optional.empty();
        }
        int poles = Math.min(Math.min(order, MOST_POLES), (int) (SHARE_OF_SAMPLES * points) - 1);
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
            VectorFit best = CLEARLY_BETTER * free.variance() < stable.variance() ? free : stable;
            return Double.isFinite(best.variance())
                    ? Optional.of(new Surrogate(samples, rollOff, best))
                    : Optional.empty();
        } catch (ArithmeticException breakdown) {
            return Optional.empty(); // The search then does without this curve's continuation.
        }
    }

    /** At most {@code most} evenly spread indices below {@code count}, both ends included. */
    static int[] spread(int count, int most) {
        return IntStream.range(0, Math.min(count, most))
                .map(k -> count <= most ? k : (int) ((long) k * (count - 1) / (most - 1)))
                .toArray();
    }

    /** Its values at about this many of the frequencies, moved right by {@code shift} times |s| or a narrow band's width. */
    List<Sample> shifted(double shift, int points) {
        Probe first = samples.get(0).probe();
        double width =
                samples.get(samples.size() - 1).probe().s().im() - first.s().im();
        return Arrays.stream(spread(samples.size(), points))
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

    /** How far by chance that may lie from what the true model leaves on a curve of this length, of which it saw a part. */
    double varianceError(int length) {
        double unseen = (1 - (double) samples.size() / length) / samples.size();
        return variance() * Math.sqrt(2.0 * fit.freedom() / Math.pow(2 * samples.size() - fit.freedom(), 2) + unseen);
    }
}
