package org.tanfit.rtim;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.tanfit.input.InputException;
import org.tanfit.lft.Evaluator;
import org.tanfit.lft.Model;
import org.tanfit.lft.Probe;
import org.tanfit.linalg.LinearAlgebra;
import org.tanfit.linalg.Matrix;
import org.tanfit.linalg.SparseMatrix;
import org.tanfit.rtim.shared.NetworkConversion;
import org.tanfit.rtim.shared.PortSources;

/** The numbers that a model gives in an experiment, and their exact Jacobian. Immutable. */
public final class Simulator {
    private final Model model;
    private final Readout readout;
    private final Supplier<Evaluator> probes;
    private final SingularPoints singularPoints;

    private Simulator(Model model, Readout readout, Function<List<Probe>, Supplier<Evaluator>> prepare) {
        this.model = model;
        this.readout = readout;
        probes = prepare.apply(readout.probes());
        singularPoints = new SingularPoints(model, readout.probes(), probes, prepare);
    }

    /**
     * Prepares the model for the experiment. A circuit gives the {@link NetworkParameters} that the experiment states.
     *
     * @throws InputException if their sizes do not fit, a point lies on a branch cut, or on a singularity whatever the
     *     parameters are, or the model is complex and interpolation data are not at positive frequencies
     */
    public static Simulator of(Model given, Experiment experiment, LinearAlgebra algebra) {
        Model model = PortSources.matched(given, experiment);
        Readout readout = Readout.of(experiment, model.outputs(), model.inputs());
        if (!model.isReal() && !suitsComplexModel(experiment, readout)) {
            throw new InputException(
                    "interpolation data on or below the real axis describe a system with real"
                            + " coefficients, and the model's are complex; use positive frequencies, or give a frequency response");
        }
        Optional<NetworkConversion> conversion = NetworkConversion.of(model, experiment);
        Simulator simulator = new Simulator(
                model,
                readout,
                rows -> conversion.isPresent()
                        ? conversion.get().prepare(rows, algebra)
                        : model.prepare(rows, algebra));
        simulator.singularPoints.requireRegular();
        return simulator;
    }

    /** A complex model, such as one with hysteretic damping, holds at positive frequencies; its mirror image does not. */
    private static boolean suitsComplexModel(Experiment experiment, Readout readout) {
        if (experiment instanceof TangentialSamples tangential) {
            return tangential.samples().stream().allMatch(sample -> sample.s().im() > 0);
        }
        return experiment instanceof FrequencyResponse
                || readout.probes().stream().allMatch(probe -> probe.s().im() > 0);
    }

    /** The experiment as a map from probes. */
    public Readout readout() {
        return readout;
    }

    /** A new workspace that gives the experiment's numbers. */
    public Evaluator evaluator() {
        if (!readout.hasPhase()) {
            return new MagnitudeEvaluator(probes.get(), model.parameters().size());
        }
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
        singularPoints.requireRegular(theta);
        double[] values = new double[readout.size()];
        evaluator().evaluate(theta, values, jacobian);
        return values;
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
