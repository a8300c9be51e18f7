package org.tanfit.lft.shared;

import java.util.List;
import java.util.function.ToDoubleFunction;
import org.tanfit.expression.Expr;
import org.tanfit.expression.Tape;
import org.tanfit.linalg.Complex;

/** The angle, at one point, of a term that turns with the frequency, as a delay or a transmission line does. Immutable. */
public final class Phase {
    /** Diffusion has equal real and imaginary parts, and dies out within a turn. A wave must turn faster than that. */
    private static final double LEAST_TURN_PER_DECAY = 2;

    private final Tape tape;
    private final boolean circular;
    private final Complex s;
    private final List<Integer> parameters;

    /** With {@code circular} the argument is that of a sine, and else that of an exponential. */
    Phase(Expr argument, boolean circular, Complex s) {
        tape = Tape.of(List.of(argument), 0);
        this.circular = circular;
        this.s = s;
        parameters = tape.partials().stream().map(Tape.Partial::parameter).toList();
    }

    /** The numbers of the parameters that it depends on. */
    public List<Integer> parameters() {
        return parameters;
    }

    /** A new workspace that gives the angle in radians, not reduced to one turn. */
    public ToDoubleFunction<double[]> angle() {
        Tape.Machine machine = tape.machine(1);
        return theta -> exponent(machine, theta).im();
    }

    /** Whether it turns by a right angle or more, and faster than it dies out. */
    boolean oscillates(double[] theta) {
        Complex exponent = exponent(tape.machine(1), theta);
        return Math.abs(exponent.im()) > Math.max(Math.PI / 2, LEAST_TURN_PER_DECAY * Math.abs(exponent.re()));
    }

    private Complex exponent(Tape.Machine machine, double[] theta) {
        machine.run(theta, new double[] {s.re()}, new double[] {s.im()}, 0, 1, false);
        double re = machine.re(tape.register(0, 0))[0];
        double im = machine.im(tape.register(0, 0))[0];
        return circular ? new Complex(-im, re) : new Complex(re, im);
    }
}
