package org.tanfit.rtim.simulation;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.tanfit.input.InputException;
import org.tanfit.lft.Evaluator;
import org.tanfit.lft.Model;
import org.tanfit.lft.Probe;
import org.tanfit.lft.system.Quantities;
import org.tanfit.linalg.Complex;
import org.tanfit.linalg.LinearAlgebra;

/** The outputs {@code H(0) u} of a system that starts in equilibrium with its first input. Immutable. */
final class Equilibrium {
    /** H(0) is read at this s times the span, as {@code tanh(x)/x} has only a limit there. Even s^0.3 is then 1e-12. */
    private static final double NEARLY_ZERO = 1e-40;

    /** A gain that is so many times the one over the record's span is an integrator's, to rounding. */
    private static final double UNBOUNDED = 1e10;

    private final double[] input;
    private final int[] active;
    private final Supplier<Evaluator> gains;

    /** Refuses a model that has no equilibrium at {@code theta}. */
    Equilibrium(Model model, Stimulus stimulus, double[] theta, LinearAlgebra algebra) {
        input = stimulus.steady;
        active = IntStream.range(0, input.length).filter(j -> input[j] != 0).toArray();
        if (active.length == 0) {
            gains = new Quantities(List.of())::evaluator;
            return;
        }
        gains = at(model, new Complex(NEARLY_ZERO / stimulus.span(), 0), algebra);
        Buffered limit = new Buffered(gains.get());
        Buffered slow = new Buffered(
                at(model, new Complex(0, 1 / stimulus.span()), algebra).get());
        if (!limit.evaluate(theta, false)
                || (slow.evaluate(theta, false)
                        && IntStream.range(0, limit.values.length / 2)
                                .anyMatch(k -> Math.abs(limit.values[2 * k])
                                        > UNBOUNDED * Math.hypot(slow.values[2 * k], slow.values[2 * k + 1])))) {
            throw new InputException(
                    "the model integrates, so it has no equilibrium with a first input that is not zero;"
                            + " use --initial rest or free, or give the input as the departure from its steady value");
        }
    }

    private Supplier<Evaluator> at(Model model, Complex s, LinearAlgebra algebra) {
        List<Probe> probes = new ArrayList<>();
        for (int o = 0; o < model.outputs(); o++) {
            for (int j : active) {
                probes.add(new Probe(s, 0, o, j));
            }
        }
        return model.prepare(probes, algebra);
    }

    /** A new workspace for the gains that matter. */
    Evaluator evaluator() {
        return gains.get();
    }

    /** One output, from those gains; or its derivative, from theirs. */
    double output(double[] values, int output) {
        double sum = 0;
        for (int k = 0; k < active.length; k++) {
            sum += values[2 * (output * active.length + k)] * input[active[k]];
        }
        return sum;
    }
}
