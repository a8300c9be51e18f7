package org.tanfit.formats.table;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.tanfit.formats.text.Limits;
import org.tanfit.formats.text.Numbers;
import org.tanfit.input.InputException;
import org.tanfit.lft.Probe;
import org.tanfit.linalg.Complex;
import org.tanfit.rtim.Data;
import org.tanfit.rtim.FrequencyResponse;

/** Collects the rows of a frequency response, within the limit on their number. */
public final class ResponseBuilder {
    private final List<Probe> probes = new ArrayList<>();
    private final DoubleStream.Builder values = DoubleStream.builder();
    private final IntStream.Builder lines = IntStream.builder();
    private final IntStream.Builder sections = IntStream.builder();
    private int section;
    private boolean phase = true;

    /** The value with a magnitude and a phase in radians. */
    public static Complex polar(double size, double angle) {
        return new Complex(size * Math.cos(angle), size * Math.sin(angle));
    }

    /** The value from two numbers in the roles of {@code first} and {@code second}. */
    static Complex value(Role first, double a, Role second, double b) {
        if (first == Role.RE) {
            return new Complex(a, b);
        }
        double size = first == Role.MAG_DB ? Math.pow(10, a / 20) : a;
        if (!Double.isFinite(size)) {
            throw new InputException(Numbers.format(a) + " dB is not finite as a magnitude; check the unit");
        }
        return polar(size, second == Role.PHASE_DEG ? Math.toRadians(b) : b);
    }

    /** The probe of an entry, counted from 0, at a frequency in hertz. */
    public static Probe atHertz(double hertz, int output, int input) {
        return new Probe(new Complex(0, Numbers.RADIANS_PER_CYCLE * hertz), 0, output, input);
    }

    /** Refuses more rows than a response may have. */
    public static void requireWithinLimit(long rows) {
        Limits.require(rows, Limits.RESPONSE_ROWS, "values of a frequency response", "keep fewer frequencies");
    }

    /** The next rows belong to this part of the file. Rows of different parts are different sweeps. */
    public void section(int number) {
        section = number;
    }

    /** Adds a row, which stands on this line. */
    public void add(Probe probe, Complex value, int line) {
        add(probe);
        values.add(value.re()).add(value.im());
        lines.add(line).add(line);
    }

    /** Adds a row without phase. Either all rows have one, or none. */
    void addMagnitude(Probe probe, double magnitude, int line) {
        add(probe);
        values.add(magnitude);
        lines.add(line);
        phase = false;
    }

    /** Adds a row of an experiment with no values. */
    void add(Probe probe) {
        requireWithinLimit(probes.size() + 1L);
        probes.add(probe);
        sections.add(section);
    }

    /** The number of rows so far. */
    public int size() {
        return probes.size();
    }

    /** Makes these rows the file's content. */
    public void finish(ParsedContent parsed) {
        FrequencyResponse response = FrequencyResponse.of(probes);
        parsed.set(Data.of(
                        phase ? response : response.withoutPhase(),
                        values.build().toArray())
                .withRows(lines.build().toArray()));
        parsed.setSections(sections.build().toArray());
    }

    void finishWithoutValues(ParsedContent parsed) {
        parsed.set(FrequencyResponse.of(probes));
        parsed.setSections(sections.build().toArray());
    }
}
