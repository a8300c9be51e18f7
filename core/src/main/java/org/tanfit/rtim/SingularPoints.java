package org.tanfit.rtim;

import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.tanfit.input.InputException;
import org.tanfit.lft.Evaluator;
import org.tanfit.lft.Model;
import org.tanfit.lft.Parameter;
import org.tanfit.lft.Probe;
import org.tanfit.lft.shared.Structured;
import org.tanfit.lft.shared.Terms;
import org.tanfit.linalg.Complex;

/** Refuses the points of an experiment that lie on a pole, another singularity or a branch cut. Immutable. */
final class SingularPoints {
    /**
     * The relative step off a point, to see whether H falls steeply: far above rounding, far below any real damping.
     */
    private static final double POLE_TEST_STEP = 1e-7;

    /** The step off s = 0, as a share of the smallest other point. */
    private static final double POLE_TEST_STEP_AT_ZERO = 1e-4;

    /**
     * H falls by this factor over the step only if the point is within 1e-12 of a simple pole, relative to its size.
     */
    private static final double POLE_RATIO = 1e5;

    /** H jumps at a cut if a step across changes it this many times more than an equal step beside it. */
    private static final double JUMP_RATIO = 100;

    /** And by more than this share, which rounding cannot reach. */
    private static final double LEAST_JUMP = 1e-9;

    private final Model model;
    private final List<Probe> probes;
    private final Supplier<Evaluator> prepared;
    private final Function<List<Probe>, Supplier<Evaluator>> prepare;

    /** Empty for a rational model. */
    private final Optional<Terms> terms;

    SingularPoints(
            Model model,
            List<Probe> probes,
            Supplier<Evaluator> prepared,
            Function<List<Probe>, Supplier<Evaluator>> prepare) {
        this.model = model;
        this.probes = probes;
        this.prepared = prepared;
        this.prepare = prepare;
        terms = Structured.termsOf(model).filter(all -> !all.isRational());
    }

    /** Throws an {@link InputException} for a point that no parameters can mend, or that is on a branch cut. */
    void requireRegular() {
        // A function may overflow in one part of the bounds and serve in another.
        List<double[]> samples =
                terms.map(Terms::samples).orElseGet(() -> List.of(Parameter.generic(model.parameters())));
        if (samples.stream().allMatch(theta -> singular(theta).isPresent())) {
            throw new InputException(describe(singular(samples.get(0)).orElseThrow(), samples.get(0))
                    + ", whatever its parameters are; move or remove the point,"
                    + " or check that the model's equations are not singular");
        }
        terms.ifPresent(this::requireOffCuts);
    }

    /** Throws an {@link InputException} if H is not defined at some point for these parameters. */
    void requireRegular(double[] theta) {
        singular(theta).ifPresent(probe -> {
            throw new InputException(
                    describe(probe, theta) + " at these parameters; move the point or change the parameters");
        });
    }

    private void requireOffCuts(Terms all) {
        for (Terms.CutPoint cut :
                all.cutPoints(probes.stream().map(Probe::s).distinct().toList())) {
            if (jumps(cut.s(), cut.theta())) {
                throw new InputException(point(cut.s()) + " lies on the branch cut of '"
                        + cut.term().text() + "', where the model has two values; move the point, or take s out of the"
                        + " term, as in s*sqrt(L*C) for sqrt(s^2*L*C)");
            }
        }
    }

    /** An even function of a root, such as {@code cosh(sqrt(x))}, has the same value on both sides. */
    private boolean jumps(Complex s, double[] theta) {
        Complex step = new Complex(1, 1).times(POLE_TEST_STEP * s.abs());
        return probes.stream().filter(probe -> probe.s().equals(s)).anyMatch(probe -> {
            List<Complex> h = IntStream.of(-1, 1, 3)
                    .mapToObj(k -> valueAt(s.plus(step.times(k)), probe, theta))
                    .toList();
            return h.get(1).minus(h.get(0)).abs()
                    > JUMP_RATIO * h.get(2).minus(h.get(1)).abs()
                            + LEAST_JUMP * h.get(1).abs();
        });
    }

    /** A probe where H is not finite, or the one where it is largest, if it falls steeply right beside it. */
    private Optional<Probe> singular(double[] theta) {
        double[] values = new double[2 * probes.size()];
        prepared.get().evaluate(theta, values, null);
        int top = -1;
        double peak = 0;
        for (int k = 0; k < probes.size(); k++) {
            double size = Math.abs(values[2 * k]) + Math.abs(values[2 * k + 1]);
            if (!Double.isFinite(size)) {
                return Optional.of(probes.get(k));
            }
            top = size > peak ? k : top;
            peak = Math.max(peak, size);
        }
        if (top < 0) {
            return Optional.empty();
        }
        Probe probe = probes.get(top);
        boolean atZero = probe.s().equals(Complex.ZERO);
        if (atZero && terms.filter(all -> !all.isRationalInS()).isPresent()) {
            return Optional.empty(); // A long delay falls as steeply along the real axis as a pole does.
        }
        Complex near = atZero
                ? new Complex(POLE_TEST_STEP_AT_ZERO * slowest(), 0)
                : probe.s().times(1 + POLE_TEST_STEP);
        Complex beside = valueAt(near, probe, theta);
        return peak > POLE_RATIO * (Math.abs(beside.re()) + Math.abs(beside.im()))
                ? Optional.of(probe)
                : Optional.empty();
    }

    private double slowest() {
        return probes.stream()
                .mapToDouble(p -> Math.abs(p.s().re()) + Math.abs(p.s().im()))
                .filter(size -> size > 0)
                .min()
                .orElse(0);
    }

    private Complex valueAt(Complex s, Probe like, double[] theta) {
        double[] value = new double[2];
        prepare.apply(List.of(new Probe(s, like.order(), like.output(), like.input())))
                .get()
                .evaluate(theta, value, null);
        return new Complex(value[0], value[1]);
    }

    private String describe(Probe probe, double[] theta) {
        return point(probe.s()) + " lies on "
                + terms.flatMap(all -> all.singularAt(probe.s(), probe.order(), theta))
                        .map(term -> "a singularity of '" + term.text() + "'")
                        .orElse("a pole of the model");
    }

    private static String point(Complex s) {
        return String.format(Locale.ROOT, "the point s = %.6g%+.6gj (%.6g Hz)", s.re(), s.im(), s.im() / (2 * Math.PI));
    }
}
