package org.tanfit.rtim;

import java.util.Arrays;
import java.util.List;
import org.tanfit.input.InputException;
import org.tanfit.lft.Probe;
import org.tanfit.linalg.Complex;

/** Single entries of H or of its derivatives. The values are the real and the imaginary part of each row in turn. */
public final class FrequencyResponse implements Experiment {
    private final List<Probe> rows;

    private FrequencyResponse(List<Probe> rows) {
        this.rows = List.copyOf(rows);
    }

    /** The experiment with these rows. */
    public static FrequencyResponse of(List<Probe> rows) {
        return new FrequencyResponse(rows);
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
        return Data.of(
                of(Arrays.stream(omega)
                        .mapToObj(w -> new Probe(new Complex(0, w), 0, 0, 0))
                        .toList()),
                values);
    }

    /** The rows. */
    public List<Probe> rows() {
        return rows;
    }
}
