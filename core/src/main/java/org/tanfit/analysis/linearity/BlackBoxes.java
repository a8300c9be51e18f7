package org.tanfit.analysis.linearity;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.tanfit.linalg.Complex;
import org.tanfit.linalg.LinearAlgebra;
import org.tanfit.recovery.residual.Curve.Sample;
import org.tanfit.recovery.shared.RollOff;
import org.tanfit.recovery.shared.VectorFit;

/**
 * Rational functions of rising order through one curve: stable ones, and ones whose poles may lie anywhere. On a finite
 * band enough stable poles can follow any curve, so what tells is which kind needs fewer, by Schwarz's criterion.
 */
final class BlackBoxes {
    /** A fit, with its real poles and the upper one of each pair. */
    record Box(Misses misses, List<Complex> poles) {
        List<Complex> unstablePoles() {
            return poles.stream().filter(pole -> pole.re() > 0).toList();
        }
    }

    /** The numbers of poles. The steps grow, and the list ends, as the time grows with their square. */
    private static final int[] ORDERS = {1, 2, 3, 4, 5, 6, 7, 8, 10, 12, 14, 16, 20, 24, 30, 36, 44};

    /** At least a third of the measured numbers are left over to show the noise. */
    private static final double MOST_UNKNOWNS_PER_SAMPLE = 4.0 / 3;

    /** Once the residuals are noise, so many orders without gain end the ascent. */
    private static final int MOST_STALLS = 2;

    /** Residuals with a lower mean cosine between neighbours are taken for noise, as those of a model are. */
    private static final double NOISY = 0.3;

    /** Poles a third of a decade apart follow any relaxation to well below 0.1 %; closer ones only follow noise. */
    private static final double[] RELAXATIONS_PER_DECADE = {1, 1.5, 2, 2.5, 3};

    /** An integrator gives a slope of 1, which noise and a zero nearby may lower to this. */
    private static final double INTEGRATING = 0.8;

    /** The steepest fall that is taken out of a curve before it is fitted. */
    private static final int STEEPEST_FALL = 20;

    private final List<Sample> samples;
    private final double floor;
    private final LinearAlgebra algebra;
    private final BooleanSupplier stop;
    private final List<Box> stable = new ArrayList<>();
    private final List<Box> unstable = new ArrayList<>();
    private final boolean delayed;

    /** Fits the samples, until {@code stop}. A whitened mean square of {@code floor} counts as exact. */
    BlackBoxes(List<Sample> samples, boolean impedance, double floor, LinearAlgebra algebra, BooleanSupplier stop) {
        this.samples = samples;
        this.floor = floor;
        this.algebra = algebra;
        this.stop = stop;
        if (impedance) {
            addKramersKronig();
        }
        List<Sample> finite = withoutIntegrators(samples);
        List<Sample> level =
                finite.stream().map(RollOff.of(finite, STEEPEST_FALL)::removed).toList();
        double delay = impedance ? 0 : DeadTime.of(level);
        delayed = delay > 0;
        List<List<Sample>> forms = new ArrayList<>(List.of(samples));
        if (!level.equals(samples)) {
            forms.add(level);
        }
        if (delayed) {
            forms.add(level.stream()
                    .map(sample -> DeadTime.removed(sample, delay))
                    .toList());
        }
        addVectorFits(forms);
    }

    /** Noise moves a pole at zero to either side, so such poles are taken out by the slope at the low end. */
    private static List<Sample> withoutIntegrators(List<Sample> samples) {
        Sample first = samples.get(0);
        Sample later = samples.get(1 + samples.size() / 10);
        double low = first.probe().s().im();
        double slope = Math.log(first.value().abs() / later.value().abs())
                / Math.log(later.probe().s().im() / low);
        List<Sample> level = samples;
        for (int k = 0; slope > INTEGRATING && slope < STEEPEST_FALL && k < Math.round(slope); k++) {
            level = level.stream()
                    .map(sample -> sample.times(sample.probe().s().times(1 / low)))
                    .toList();
        }
        return level;
    }

    /**
     * The linear Kramers-Kronig test (Boukamp, 1995; Schoenleber, Klotz and Ivers-Tiffee, 2014): RC elements whose time
     * constants are spread over the band, in series with a resistor, a capacitor and an inductor.
     */
    private void addKramersKronig() {
        double low = samples.get(0).probe().s().im();
        double ratio = samples.get(samples.size() - 1).probe().s().im() / low;
        for (double density : RELAXATIONS_PER_DECADE) {
            int steps = (int) Math.ceil(density * Math.log10(ratio));
            List<Complex> poles = new ArrayList<>(List.of(Complex.ZERO));
            IntStream.rangeClosed(0, steps)
                    .forEach(k -> poles.add(new Complex(-low * Math.pow(ratio, (double) k / steps), 0)));
            int unknowns = poles.size() + 2;
            if (unknowns <= MOST_UNKNOWNS_PER_SAMPLE * samples.size() && !stop.getAsBoolean()) {
                add(samples, VectorFit.withPoles(samples, poles, algebra), unknowns);
            }
        }
    }

    /** The forms of the curve differ by known stable factors, and have the same whitened residuals. */
    private void addVectorFits(List<List<Sample>> forms) {
        double lowest = Double.POSITIVE_INFINITY;
        int stalls = 0;
        for (int order : ORDERS) {
            if (2 * order + 2 > MOST_UNKNOWNS_PER_SAMPLE * samples.size() || stalls >= MOST_STALLS) {
                return;
            }
            for (List<Sample> form : forms) {
                if (!stop.getAsBoolean()) {
                    addVectorFit(form, order, !(delayed && form.equals(forms.get(forms.size() - 1))));
                }
            }
            Optional<Box> best = best(Stream.concat(stable.stream(), unstable.stream()));
            double reached = best.map(this::bic).orElse(lowest);
            boolean settled = reached >= lowest
                    && best.filter(box -> leavesNoise(box) && box.misses.unknowns() < 2 * order + 2)
                            .isPresent();
            stalls = settled ? stalls + 1 : 0;
            lowest = reached;
        }
    }

    /** Unstable poles would also undo a delay that was overestimated, so they are not tried beside one. */
    private void addVectorFit(List<Sample> form, int order, boolean mayBeUnstable) {
        try {
            VectorFit start = VectorFit.initial(form, order, algebra);
            VectorFit free = start.relocated(false);
            if (isStable(free)) {
                add(form, free, free.unknowns());
                return;
            }
            if (mayBeUnstable) {
                add(form, free, free.unknowns());
            }
            // The stable kind gets every chance, as its failure is what blames the data.
            List<Complex> mirrored = free.poles().stream()
                    .map(pole -> new Complex(-Math.abs(pole.re()), pole.im()))
                    .toList();
            VectorFit reflected = VectorFit.withPoles(form, mirrored, algebra);
            Stream.of(reflected, reflected.relocated(true), start.relocated(true))
                    .forEach(fit -> add(form, fit, fit.unknowns()));
        } catch (ArithmeticException breakdown) {
            // The other orders speak for this one.
        }
    }

    private static boolean isStable(VectorFit fit) {
        return fit.poles().stream().allMatch(pole -> pole.re() <= 0);
    }

    private void add(List<Sample> form, VectorFit fit, int unknowns) {
        Misses misses = Misses.of(form, k -> fit.at(form.get(k).probe().s()), unknowns);
        if (Double.isFinite(misses.variance())) {
            (isStable(fit) ? stable : unstable).add(new Box(misses, fit.poles()));
        }
    }

    private Optional<Box> best(Stream<Box> among) {
        return among.min(Comparator.comparingDouble(this::bic));
    }

    /** The best stable fit. */
    Optional<Box> stable() {
        return best(stable.stream());
    }

    /** The best stable fit that is no more complex than another. */
    Optional<Box> stableLike(Box other) {
        return best(stable.stream().filter(box -> box.misses.unknowns() <= other.misses.unknowns()));
    }

    /** Whether stable fits with twice its unknowns could be tried. If not, they may have failed for lack of poles. */
    boolean isSmall(Box box) {
        return 2 * box.misses.unknowns()
                <= Math.min(MOST_UNKNOWNS_PER_SAMPLE * samples.size(), 2 * ORDERS[ORDERS.length - 1]);
    }

    /** The best fit with an unstable pole. */
    Optional<Box> unstable() {
        return best(unstable.stream());
    }

    /** Whether the phase turns as with a long delay. */
    boolean isDelayed() {
        return delayed;
    }

    double bic(Box box) {
        return box.misses.bic(floor);
    }

    /** Whether nothing smooth is left. */
    boolean leavesNoise(Box box) {
        return box.misses.residuals().meanSquare() <= floor || box.misses.smoothness() < NOISY;
    }
}
