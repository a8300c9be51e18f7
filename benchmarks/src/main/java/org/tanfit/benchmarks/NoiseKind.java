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
    STRONGLY_CORRELATED("Correlation 0.9 along the frequencies");

    private static final double LOUDER = 10;

    /** The share of the frequencies that is the low end. */
    private static final double LOW_SHARE = 0.25;

    final String title;

    NoiseKind(String title) {
        this.title = title;
    }

    /** The values with this noise. The rows hold each of so many outputs at one frequency after another. */
    double[] added(double[] exact, List<Probe> rows, int outputs, double level, SplittableRandom random) {
        double[] sizes = IntStream.range(0, rows.size())
                .mapToDouble(k -> Math.hypot(exact[2 * k], exact[2 * k + 1]))
                .toArray();
        double median = Arrays.stream(sizes).sorted().toArray()[sizes.length / 2];
        double rho = this == CORRELATED ? 0.7 : this == STRONGLY_CORRELATED ? 0.9 : 0;
        int loud = random.nextInt(outputs);
        double[] unit = new double[exact.length];
        double[] values = exact.clone();
        for (int i = 0; i < values.length; i++) {
            int k = i / 2;
            unit[i] = k < outputs
                    ? random.nextGaussian()
                    : rho * unit[i - 2 * outputs] + Math.sqrt(1 - rho * rho) * random.nextGaussian();
            values[i] += level
                    * unit[i]
                    * switch (this) {
                        case PROPORTIONAL, CORRELATED, STRONGLY_CORRELATED -> sizes[k];
                        case FLOOR -> Math.hypot(sizes[k], median);
                        case CONSTANT -> median;
                        case ONE_OUTPUT -> sizes[k] * (rows.get(k).output() == loud ? LOUDER : 1);
                        case LOW_END -> sizes[k] * (k < LOW_SHARE * rows.size() ? LOUDER : 1);
                    };
        }
        return values;
    }
}
