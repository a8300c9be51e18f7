package org.tanfit.rtim.shared;

import org.tanfit.input.InputException;
import org.tanfit.linalg.Complex;
import org.tanfit.rtim.NetworkParameters;

/**
 * A change of one port's variables: {@code input = a x + b y} and {@code output = c x + d y}. Each kind of network
 * parameters is such a change from the port's voltage x and current y.
 */
public record PortVariables(Complex a, Complex b, Complex c, Complex d) {
    private static final PortVariables VOLTAGE_DRIVEN =
            new PortVariables(Complex.ONE, Complex.ZERO, Complex.ZERO, Complex.ONE);
    private static final PortVariables CURRENT_DRIVEN =
            new PortVariables(Complex.ZERO, Complex.ONE, Complex.ONE, Complex.ZERO);

    /** From the voltage and the current of a port to the input and the output of these parameters. */
    static PortVariables of(NetworkParameters network, int port, double omega) {
        return switch (network.kind()) {
            case Y -> VOLTAGE_DRIVEN;
            case Z -> CURRENT_DRIVEN;
            case H -> port == 0 ? CURRENT_DRIVEN : VOLTAGE_DRIVEN;
            case G -> port == 0 ? VOLTAGE_DRIVEN : CURRENT_DRIVEN;
            case S -> waves(network.waves(), network.reference(port, omega), omega);
        };
    }

    private static PortVariables waves(NetworkParameters.Waves waves, Complex z, double omega) {
        Complex scale = switch (waves) {
            case TRAVELLING -> Complex.ONE.over(squareRoot(z));
            case PSEUDO -> new Complex(Math.sqrt(z.re()) / z.abs(), 0);
            case POWER -> new Complex(1 / Math.sqrt(z.re()), 0);
        };
        if (!(scale.abs() > 0 && Double.isFinite(scale.abs()))) {
            throw new InputException("the reference impedance at " + omega / (2 * Math.PI)
                    + " Hz defines no waves; leave this frequency out with --band-hz");
        }
        Complex reflected = waves == NetworkParameters.Waves.POWER ? z.conjugate() : z;
        return new PortVariables(
                scale, scale.times(z), scale, scale.times(reflected).times(-1));
    }

    private static Complex squareRoot(Complex z) {
        double angle = Math.atan2(z.im(), z.re()) / 2;
        return new Complex(Math.cos(angle), Math.sin(angle)).times(Math.sqrt(z.abs()));
    }

    /** This change after another. */
    PortVariables after(PortVariables first) {
        return new PortVariables(
                a.times(first.a).plus(b.times(first.c)),
                a.times(first.b).plus(b.times(first.d)),
                c.times(first.a).plus(d.times(first.c)),
                c.times(first.b).plus(d.times(first.d)));
    }

    /** The change that undoes this one. */
    public PortVariables inverse() {
        Complex det = determinant();
        return new PortVariables(d.over(det), b.over(det).times(-1), c.over(det).times(-1), a.over(det));
    }

    /** What the parameter h = y / x of a one-port becomes. */
    public Complex apply(Complex h) {
        return c.plus(d.times(h)).over(a.plus(b.times(h)));
    }

    /** The size of the derivative of {@link #apply}. */
    public double slope(Complex h) {
        return determinant().abs() / Math.pow(a.plus(b.times(h)).abs(), 2);
    }

    private Complex determinant() {
        return a.times(d).minus(b.times(c));
    }
}
