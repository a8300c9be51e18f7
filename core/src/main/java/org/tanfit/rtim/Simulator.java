package org.tanfit.rtim;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.tanfit.input.InputException;
import org.tanfit.lft.Evaluator;
import org.tanfit.lft.Model;
import org.tanfit.lft.Parameter;
import org.tanfit.lft.Probe;
import org.tanfit.linalg.Complex;
import org.tanfit.linalg.LinearAlgebra;
import org.tanfit.linalg.Matrix;
import org.tanfit.linalg.SparseMatrix;
import org.tanfit.rtim.shared.NetworkConversion;

/** The numbers that a model gives in an experiment, and their exact Jacobian. Immutable. */
public final class Simulator {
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

    private final Model model;
    private final Function<List<Probe>, Supplier<Evaluator>> prepare;
    private final Readout readout;
    private final Supplier<Evaluator> probes;

    private Simulator(Model model, Readout readout, Function<List<Probe>, Supplier<Evaluator>> prepare) {
        this.model = model;
        this.prepare = prepare;
        this.readout = readout;
        probes = prepare.apply(readout.probes());
    }

    /**
     * Prepares the model for the experiment. A circuit gives the {@link NetworkParameters} that the experiment states.
     *
     * @throws InputException if their sizes do not fit, or a point lies on a pole whatever the parameters are
     */
    public static Simulator of(Model model, Experiment experiment, LinearAlgebra algebra) {
        Optional<NetworkConversion> conversion = NetworkConversion.of(model, experiment);
        Simulator simulator = new Simulator(
                model,
                Readout.of(experiment, model.outputs(), model.inputs()),
                rows -> conversion.isPresent()
                        ? conversion.get().prepare(rows, algebra)
                        : model.prepare(rows, algebra));
        simulator.pole(Parameter.generic(model.parameters())).ifPresent(s -> {
            throw new InputException(onPole(s) + ", whatever its parameters are; move or remove the point,"
                    + " or check that the model's equations are not singular");
        });
        return simulator;
    }

    /** The experiment as a map from probes. */
    public Readout readout() {
        return readout;
    }

    /** A new workspace that gives the experiment's numbers. */
    public Evaluator evaluator() {
        return readout.isIdentity()
                ? probes.get()
                : new Mapped(probes.get(), readout.map(), model.parameters().size());
    }

    /**
     * The experiment's numbers at {@code theta}.
     *
     * @throws InputException if a point lies on a pole
     */
    public double[] values(double[] theta) {
        return evaluate(theta, null);
    }

    /**
     * Their derivatives: numbers by parameters.
     *
     * @throws InputException if a point lies on a pole
     */
    public Matrix jacobian(double[] theta) {
        double[][] columns = new double[theta.length][readout.size()];
        return Matrix.of(evaluate(theta, columns).length, theta.length, (i, j) -> columns[j][i]);
    }

    private double[] evaluate(double[] theta, double @Nullable [][] jacobian) {
        if (theta.length != model.parameters().size()) {
            throw new IllegalArgumentException(
                    theta.length + " values for " + model.parameters().size() + " parameters");
        }
        pole(theta).ifPresent(s -> {
            throw new InputException(onPole(s) + " at these parameters; move the point or change the parameters");
        });
        double[] values = new double[readout.size()];
        evaluator().evaluate(theta, values, jacobian);
        return values;
    }

    /** A point where H is not finite, or the point where it is largest, if it falls steeply right beside it. */
    private Optional<Complex> pole(double[] theta) {
        List<Probe> all = readout.probes();
        double[] values = new double[2 * all.size()];
        probes.get().evaluate(theta, values, null);
        int top = -1;
        double peak = 0;
        for (int k = 0; k < all.size(); k++) {
            double size = Math.abs(values[2 * k]) + Math.abs(values[2 * k + 1]);
            if (!Double.isFinite(size)) {
                return Optional.of(all.get(k).s());
            }
            top = size > peak ? k : top;
            peak = Math.max(peak, size);
        }
        if (top < 0) {
            return Optional.empty();
        }
        Probe probe = all.get(top);
        double[] beside = new double[2];
        double slowest = all.stream()
                .mapToDouble(p -> Math.abs(p.s().re()) + Math.abs(p.s().im()))
                .filter(size -> size > 0)
                .min()
                .orElse(0);
        Complex near = probe.s().equals(Complex.ZERO)
                ? new Complex(POLE_TEST_STEP_AT_ZERO * slowest, 0)
                : probe.s().times(1 + POLE_TEST_STEP);
        Probe shifted = new Probe(near, probe.order(), probe.output(), probe.input());
        prepare.apply(List.of(shifted)).get().evaluate(theta, beside, null);
        return peak > POLE_RATIO * (Math.abs(beside[0]) + Math.abs(beside[1]))
                ? Optional.of(probe.s())
                : Optional.empty();
    }

    private static String onPole(Complex s) {
        return String.format(
                Locale.ROOT,
                "the point s = %.6g%+.6gj (%.6g Hz) lies on a pole of the model",
                s.re(),
                s.im(),
                s.im() / (2 * Math.PI));
    }

    /** Applies the readout's map to the probes and their derivatives. */
    private static final class Mapped implements Evaluator {
        private final Evaluator probes;
        private final SparseMatrix map;
        private final double[] raw;
        private final double[][] derivatives;

        Mapped(Evaluator probes, SparseMatrix map, int parameters) {
            this.probes = probes;
            this.map = map;
            raw = new double[probes.size()];
            derivatives = new double[parameters][probes.size()];
        }

        @Override
        public int size() {
            return map.rows();
        }

        @Override
        public boolean evaluate(double[] theta, double[] values, double @Nullable [][] jacobian) {
            boolean defined = probes.evaluate(theta, raw, jacobian == null ? null : derivatives);
            apply(raw, values);
            for (int i = 0; jacobian != null && i < derivatives.length; i++) {
                apply(derivatives[i], jacobian[i]);
            }
            return defined;
        }

        private void apply(double[] from, double[] to) {
            Arrays.fill(to, 0);
            for (int k = 0; k < map.count(); k++) {
                to[map.row(k)] += map.value(k) * from[map.column(k)];
            }
        }
    }
}
