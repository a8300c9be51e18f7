package org.tanfit.benchmarks;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.tanfit.lft.Probe;

/** The kinds of noise under which the intervals are calibrated. The level is a share of a magnitude of the response. */
enum NoiseKind {
    PROPORTIONAL("Proportional"),
    FLOOR("Proportional with a floor"),
    CONSTANT("Constant"),
    ONE_OUTPUT("One of four outputs ten times as noisy"),
    LOW_END("Ten times as noisy at low frequencies"),
    CORRELATED("Correlation 0.7 along the frequencies"),
    STEP_RESPONSE("Correlation 0.9 along a step response");

    private static final double LOUDER = 10;

    /** The share of the frequencies that is the low end. */
    private static final double LOW_SHARE = 0.25;

    final String title;

    NoiseKind(String title) {
        this.title = title;
    }

    /** Noise of unit variance, in which each number follows the one that is {@code stride} before it. */
    double[] unitNoise(int count, int stride, SplittableRandom random) {
        double rho = this == CORRELATED ? 0.7 : this == STEP_RESPONSE ? 0.9 : 0;
        double[] unit = new double[count];
        for (int i = 0; i < count; i++) {
            unit[i] = i < stride
                    ? random.nextGaussian()
                    : rho * unit[i - stride] + Math.sqrt(1 - rho * rho) * random.nextGaussian();
        }
        return unit;
    }

    /** A frequency response with this noise. The rows hold each of so many outputs at one frequency after another. */
    double[] added(double[] exact, List<Probe> rows, int outputs, double level, SplittableRandom random) {
        double[] sizes = IntStream.range(0, rows.size())
                .mapToDouble(k -> Math.hypot(exact[2 * k], exact[2 * k + 1]))
                .toArray();
        double median = Arrays.stream(sizes).sorted().toArray()[sizes.length / 2];
        int loud = random.nextInt(outputs);
        double[] unit = unitNoise(exact.length, 2 * outputs, random);
        double[] values = exact.clone();
        for (int i = 0; i < values.length; i++) {
            int k = i / 2;
            values[i] += level
                    * unit[i]
                    * switch (this) {
                        case PROPORTIONAL, CORRELATED -> sizes[k];
                        case FLOOR -> Math.hypot(sizes[k], median);
                        case CONSTANT, STEP_RESPONSE -> median;
                        case ONE_OUTPUT -> sizes[k] * (rows.get(k).output() == loud ? LOUDER : 1);
                        case LOW_END -> sizes[k] * (k < LOW_SHARE * rows.size() ? LOUDER : 1);
                    };
        }
        return values;
    }
}
