package org.tanfit.rtim;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.tanfit.input.InputException;
import org.tanfit.lft.Probe;
import org.tanfit.linalg.Complex;

/**
 * Single entries of H or of its derivatives. The values are the real and the imaginary part of each row in turn; or,
 * {@link #withoutPhase}, the magnitude of each row.
 */
public final class FrequencyResponse implements Experiment {
    private final List<Probe> rows;

    private final Optional<NetworkParameters> network;

    private final boolean phase;

    private FrequencyResponse(List<Probe> rows, Optional<NetworkParameters> network, boolean phase) {
        this.phase = phase;
        this.rows = List.copyOf(rows);
        this.network = network;
    }

    /** The experiment with these rows. */
    public static FrequencyResponse of(List<Probe> rows) {
        return new FrequencyResponse(rows, Optional.empty(), true);
    }

    /** This experiment as one that measures these parameters of a network. */
    public FrequencyResponse withNetwork(NetworkParameters parameters) {
        return new FrequencyResponse(rows, Optional.of(parameters), phase);
    }

    /** An experiment that measures the same quantity in other rows. */
    public FrequencyResponse withRows(List<Probe> others) {
        return new FrequencyResponse(others, network, phase);
    }

    /** This experiment as one that measures only the magnitude of each row. */
    public FrequencyResponse withoutPhase() {
        return new FrequencyResponse(rows, network, false);
    }

    /** Whether each row has a complex value, rather than a magnitude. */
    public boolean hasPhase() {
        return phase;
    }

    /** Which parameters of a network the values are, if that is stated. */
    public Optional<NetworkParameters> network() {
        return network;
    }

    /** The measured response of one output to one input, at frequencies in hertz. */
    public static Data ofHertz(double[] hertz, double[] re, double[] im) {
        return ofOmega(Arrays.stream(hertz).map(f -> 2 * Math.PI * f).toArray(), re, im);
    }

    /** The measured response of one output to one input, at frequencies in radians per second. */
    public static Data ofOmega(double[] omega, double[] re, double[] im) {
        if (re.length != omega.length || im.length != omega.length) {
            throw new InputException(omega.length + " frequencies have " + re.length + " real and " + im.length
                    + " imaginary parts; give one of each for every frequency");
        }
        double[] values = new double[2 * omega.length];
        Arrays.setAll(values, i -> i % 2 == 0 ? re[i / 2] : im[i / 2]);
        return Data.of(onAxis(omega), values);
    }

    /** The measured magnitudes of one output's response to one input, at frequencies in hertz. */
    public static Data ofMagnitudes(double[] hertz, double[] magnitudes) {
        if (magnitudes.length != hertz.length) {
            throw new InputException(hertz.length + " frequencies have " + magnitudes.length
                    + " magnitudes; give one for every frequency");
        }
        return Data.of(
                onAxis(Arrays.stream(hertz).map(f -> 2 * Math.PI * f).toArray()).withoutPhase(), magnitudes);
    }

    /** As {@link #ofMagnitudes}, from {@code 20 log10 |H|}. The data hold the linear magnitudes. */
    public static Data ofDecibels(double[] hertz, double[] decibels) {
        return ofMagnitudes(
                hertz,
                Arrays.stream(decibels).map(level -> Math.pow(10, level / 20)).toArray());
    }

    private static FrequencyResponse onAxis(double[] omega) {
        return of(Arrays.stream(omega)
                .mapToObj(w -> new Probe(new Complex(0, w), 0, 0, 0))
                .toList());
    }

    /** The rows. */
    public List<Probe> rows() {
        return rows;
    }
}
