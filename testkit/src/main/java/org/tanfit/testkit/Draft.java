package org.tanfit.testkit;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.tanfit.lft.Model;
import org.tanfit.lft.ModelBuilder;
import org.tanfit.lft.Parameter;
import org.tanfit.lft.Probe;
import org.tanfit.linalg.Complex;

/** A random problem while it is drawn: its parameters, and the band in which its dynamics lie. */
final class Draft {
    private static final double HIGHEST_Q = 20_000;

    final SplittableRandom random;

    /** The number of parameters to aim at. */
    final int size;

    /** A typical angular frequency. */
    final double omega;

    private final double decades;
    private final double topQuality;
    private final List<Parameter> parameters = new ArrayList<>();
    private final List<Double> values = new ArrayList<>();
    private double low = Double.POSITIVE_INFINITY;
    private double high;
    private boolean resonant;

    Draft(SplittableRandom random) {
        this.random = random;
        size = random.nextInt(2, 13);
        omega = decades(-2, 8);
        decades = random.nextDouble(2, 12);
        topQuality = 2 * Math.pow(HIGHEST_Q / 2, random.nextDouble());
    }

    /** Log-uniform between these powers of ten. */
    double decades(double from, double to) {
        return Math.pow(10, random.nextDouble(from, to));
    }

    int count() {
        return values.size();
    }

    int room() {
        return size - count();
    }

    /** A positive parameter anywhere within its bounds; one in twenty has bounds about zero. */
    String positive(String prefix, double value) {
        if (random.nextInt(20) == 0) {
            return signed(prefix, value);
        }
        double min = value * Math.pow(10, -decades * random.nextDouble(0.05, 0.95));
        return add(prefix, value, min, min * Math.pow(10, decades));
    }

    /** A parameter with bounds about zero. */
    String signed(String prefix, double value) {
        double reach = Math.abs(value) * decades(0.2, 3);
        return add(prefix, value, -reach, reach);
    }

    /** A delay that turns the phase up to 50 times over the band so far, with bounds from zero or over decades. */
    String delay() {
        double value = 2 * Math.PI * decades(-1, 1.7) / (high * (resonant ? 2 : 10));
        return random.nextBoolean() ? add("L", value, 0, value * decades(0.1, 2)) : positive("L", value);
    }

    /** The values of parameters that a circuit brings itself, in the order of its text. */
    void undeclared(double... truth) {
        Arrays.stream(truth).forEach(values::add);
    }

    /** A parameter within these bounds. */
    String add(String prefix, double value, double min, double max) {
        String name = prefix + (count() + 1);
        parameters.add(Parameter.of(name, min, max));
        values.add(value);
        return name;
    }

    /** A corner frequency within so many decades of the typical one; the band will hold it. */
    double corner(double spread) {
        return cover(omega * decades(-spread, spread));
    }

    double cover(double frequency) {
        low = Math.min(low, frequency);
        high = Math.max(high, frequency);
        return frequency;
    }

    double quality() {
        resonant = true;
        return topQuality * decades(-0.5, 0);
    }

    Model finish(ModelBuilder builder) {
        parameters.forEach(builder::parameter);
        return builder.build();
    }

    double[] truth() {
        return values.stream().mapToDouble(Double::doubleValue).toArray();
    }

    /** Every channel at 30 to 150 frequencies, evenly or logarithmically spaced. */
    List<Probe> probes(Model model) {
        double margin = resonant ? random.nextDouble(1.2, 3) : 10;
        double from = low / margin;
        double to = high * margin;
        boolean even = resonant && to < 50 * from && random.nextBoolean();
        int points = random.nextInt(Math.max(30, 6 * count()), 151);
        List<Probe> probes = new ArrayList<>();
        for (int k = 0; k < points; k++) {
            double share = k / (points - 1.0);
            Complex s = new Complex(0, even ? from + share * (to - from) : from * Math.pow(to / from, share));
            IntStream.range(0, model.outputs()).forEach(output -> probes.add(new Probe(s, 0, output, 0)));
        }
        return probes;
    }
}
