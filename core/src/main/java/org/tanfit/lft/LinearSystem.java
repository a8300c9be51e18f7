package org.tanfit.lft;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.tanfit.expression.ExprBuilder;
import org.tanfit.input.InputException;
import org.tanfit.lft.shared.Structured;
import org.tanfit.lft.shared.Terms;
import org.tanfit.lft.system.DescriptorSystem;
import org.tanfit.lft.system.ExplicitSystem;
import org.tanfit.lft.system.Poles;
import org.tanfit.linalg.Complex;
import org.tanfit.linalg.LinearAlgebra;

/**
 * A model at given parameters: its matrices, poles and response. Immutable.
 *
 * <p>Matrices are dense, so they and the poles are given for up to 2,000 variables. Every method throws {@link
 * InputException} for a larger system, or one that is not defined at these parameters. A model with j or a
 * function of s has only its response.
 */
public final class LinearSystem {
    /** A dense matrix of this size takes 32 MB, and its eigenvalues take cubic time. */
    private static final int MAX_DENSE_VARIABLES = 2000;

    private final Model model;
    private final double[] theta;
    private final LinearAlgebra algebra;
    private final Form form;

    private LinearSystem(Model model, double[] theta, LinearAlgebra algebra) {
        this.model = model;
        this.theta = theta.clone();
        this.algebra = algebra;
        form = model instanceof ExpressionModel own ? own.form() : Form.LFT;
    }

    /** The model at these values of its unknown parameters, in its order. */
    public static LinearSystem of(Model model, double[] theta, LinearAlgebra algebra) {
        if (theta.length != model.parameters().size() || !Arrays.stream(theta).allMatch(Double::isFinite)) {
            throw new InputException(
                    "the parameters are " + Arrays.toString(theta) + "; give a finite number for each of the model's "
                            + model.parameters().size());
        }
        return new LinearSystem(model, theta, algebra);
    }

    /**
     * A, B, C, D and E. A state-space model or an LFT keeps the states and the E that it was written with. Any other
     * has those of {@link #explicit}, and, if it is improper, further variables for the input's derivatives.
     */
    public StateSpace stateSpace() {
        return defined(() -> {
            DescriptorSystem descriptor = descriptor();
            if (form == Form.LFT) {
                return model.lft().at(theta, algebra);
            }
            Optional<StateSpace> written = form == Form.STATE_SPACE ? descriptor.matrices() : Optional.empty();
            return written.orElseGet(() -> reduced(descriptor).matrices());
        });
    }

    /**
     * The form whose E is the identity; empty if H is improper, as an impedance with a series inductor is. A transfer
     * function or a circuit gets as few states as can be. Other models keep their own, without any that an algebraic
     * equation fixes; those of a second-order model are the displacements and then the velocities.
     */
    public Optional<StateSpace> explicit() {
        return defined(() -> Optional.of(reduced(descriptor()))
                .filter(ExplicitSystem::isProper)
                .map(ExplicitSystem::matrices));
    }

    /**
     * The finite poles in radians per second, from the smallest magnitude up. For a transfer function or a circuit they
     * are those of H. For other models they are all the modes of the equations, whether H shows them or not.
     */
    public List<Complex> poles() {
        return defined(() -> Poles.of(reduced(descriptor()), algebra));
    }

    /** H(s), outputs by inputs, at a point in radians per second. It takes a system of any size. */
    public Complex[][] response(Complex s) {
        int inputs = model.inputs();
        List<Probe> probes = IntStream.range(0, model.outputs() * inputs)
                .mapToObj(k -> new Probe(s, 0, k / inputs, k % inputs))
                .toList();
        double[] values = new double[2 * probes.size()];
        if (!model.prepare(probes, algebra).get().evaluate(theta, values, null)) {
            throw new InputException("the model has no finite response at s = " + s.re() + " + " + s.im()
                    + " i; move the point off the pole");
        }
        Complex[][] h = new Complex[model.outputs()][inputs];
        for (int k = 0; k < probes.size(); k++) {
            h[k / inputs][k % inputs] = new Complex(values[2 * k], values[2 * k + 1]);
        }
        return h;
    }

    /** H(2 pi i f), outputs by inputs. */
    public Complex[][] responseAtHertz(double frequency) {
        return response(new Complex(0, 2 * Math.PI * frequency));
    }

    private DescriptorSystem descriptor() {
        Structured.termsOf(model).ifPresent(Terms::requireStateSpace);
        DescriptorSystem descriptor = DescriptorSystem.of(
                model instanceof ExpressionModel own ? own.system() : Equations.system(model.lft(), new ExprBuilder()),
                theta);
        if (descriptor.size() > MAX_DENSE_VARIABLES) {
            throw new InputException(
                    "the system has " + descriptor.size() + " variables, and dense matrices are made for up to "
                            + MAX_DENSE_VARIABLES + "; use its response, or the sparse blocks of its LFT");
        }
        return descriptor;
    }

    private ExplicitSystem reduced(DescriptorSystem descriptor) {
        ExplicitSystem explicit = descriptor.explicit();
        return form == Form.TRANSFER_FUNCTION || form == Form.CIRCUIT ? explicit.minimal() : explicit;
    }

    private <T> T defined(Supplier<T> work) {
        try {
            return work.get();
        } catch (ArithmeticException e) {
            throw new InputException("the model is not defined at " + Arrays.toString(theta) + " (" + e.getMessage()
                    + "); use other parameters");
        }
    }
}
