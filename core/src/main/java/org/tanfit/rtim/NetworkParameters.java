package org.tanfit.rtim;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.tanfit.input.InputException;
import org.tanfit.linalg.Complex;

/**
 * Which parameters of an electrical network a frequency response holds. A circuit is compared with such data in their
 * own kind and reference; any other model is taken to give these parameters itself. Immutable.
 */
public final class NetworkParameters {
    /** Scattering, admittance, impedance, hybrid and inverse hybrid parameters. */
    public enum Kind {
        S,
        Y,
        Z,
        H,
        G
    }

    /** The definitions of the waves of S parameters, which differ only for a complex reference Zr. */
    public enum Waves {
        /** {@code (V +- Zr I) / sqrt(Zr)}, as field solvers use them. */
        TRAVELLING,
        /** {@code (V +- Zr I) sqrt(Re Zr) / |Zr|}, of Marks and Williams (1992). */
        PSEUDO,
        /** {@code (V + Zr I) / sqrt(Re Zr)} and {@code (V - conj(Zr) I) / sqrt(Re Zr)}, of Kurokawa (1965). */
        POWER
    }

    private final Kind kind;
    private final int ports;
    private final Waves waves;
    private final double[] omega;
    private final List<Complex> references;
    private final int firstOutput;
    private final int firstInput;

    private NetworkParameters(
            Kind kind, int ports, Waves waves, double[] omega, List<Complex> references, int output, int input) {
        if (ports < 1 || ((kind == Kind.H || kind == Kind.G) && ports != 2)) {
            throw new InputException(kind + " parameters cannot have " + ports + " ports; correct their number");
        }
        this.kind = kind;
        this.ports = ports;
        this.waves = waves;
        this.omega = omega;
        this.references = references;
        firstOutput = output;
        firstInput = input;
    }

    /** Parameters in ohms and siemens, or S parameters whose reference is not known. */
    public static NetworkParameters of(Kind kind, int ports) {
        return new NetworkParameters(kind, ports, Waves.TRAVELLING, new double[0], List.of(), 0, 0);
    }

    /** S parameters with a reference resistance for each port. */
    public static NetworkParameters scattering(double... ohms) {
        return scattering(
                new double[1],
                Arrays.stream(ohms).mapToObj(r -> new Complex(r, 0)).toList(),
                Waves.TRAVELLING);
    }

    /**
     * S parameters whose references change with frequency.
     *
     * @param omega the frequencies, in radians per second
     * @param ohms the reference of each port at the first frequency, then at the second, and so on
     */
    public static NetworkParameters scattering(double[] omega, List<Complex> ohms, Waves waves) {
        if (omega.length == 0 || ohms.size() % omega.length != 0) {
            throw new InputException(ohms.size() + " references do not fit " + omega.length
                    + " frequencies; give one for each port at each frequency");
        }
        int ports = ohms.size() / omega.length;
        int[] order = IntStream.range(0, omega.length)
                .boxed()
                .sorted(Comparator.comparingDouble(k -> omega[k]))
                .mapToInt(k -> k)
                .toArray();
        return new NetworkParameters(
                Kind.S,
                ports,
                waves,
                Arrays.stream(order).mapToDouble(k -> omega[k]).toArray(),
                IntStream.range(0, ohms.size())
                        .mapToObj(k -> ohms.get(order[k / ports] * ports + k % ports))
                        .toList(),
                0,
                0);
    }

    /** For a response that holds only this entry, counted from 0, as that of its one output to its one input. */
    public NetworkParameters entry(int output, int input) {
        return new NetworkParameters(kind, ports, waves, omega, references, firstOutput + output, firstInput + input);
    }

    /** The kind. */
    public Kind kind() {
        return kind;
    }

    /** The number of the network's ports. */
    public int ports() {
        return ports;
    }

    /** The waves of S parameters. */
    public Waves waves() {
        return waves;
    }

    /** The port, counted from 0, that an output of the response stands for. */
    public int outputPort(int output) {
        return firstOutput + output;
    }

    /** The port that an input stands for. */
    public int inputPort(int input) {
        return firstInput + input;
    }

    /** Whether these are S parameters with known references. */
    public boolean hasReferences() {
        return !references.isEmpty();
    }

    /**
     * A port's reference impedance at the nearest frequency for which it is stated.
     *
     * @throws InputException if it is not known
     */
    public Complex reference(int port, double radiansPerSecond) {
        if (!hasReferences()) {
            throw new InputException("the reference impedance of these S parameters is not known; export them"
                    + " renormalised, or state it as in --columns reference=50");
        }
        int found = Arrays.binarySearch(omega, radiansPerSecond);
        int above = Math.min(omega.length - 1, found < 0 ? -found - 1 : found);
        boolean below = above > 0 && radiansPerSecond - omega[above - 1] < omega[above] - radiansPerSecond;
        return references.get((below ? above - 1 : above) * ports + port);
    }
}
