package org.tanfit.tests;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.tanfit.lft.Model;
import org.tanfit.lft.ModelBuilder;
import org.tanfit.linalg.Complex;
import org.tanfit.rtim.Data;
import org.tanfit.rtim.FrequencyResponse;
import org.tanfit.rtim.NoiseModel;

/** Data from closed forms. */
public final class Cases {
    private Cases() {}

    /** H at {@code count} angular frequencies spaced logarithmically, with no noise. */
    public static Data response(double from, double to, int count, UnaryOperator<Complex> h) {
        double[] omega = IntStream.range(0, count)
                .mapToDouble(k -> from * Math.pow(to / from, k / (count - 1.0)))
                .toArray();
        List<Complex> values =
                Arrays.stream(omega).mapToObj(w -> h.apply(new Complex(0, w))).toList();
        return FrequencyResponse.ofOmega(
                omega,
                values.stream().mapToDouble(Complex::re).toArray(),
                values.stream().mapToDouble(Complex::im).toArray());
    }

    /** {@code gain / (c0 + c1 s + ...)}. */
    public static UnaryOperator<Complex> over(double gain, double... c) {
        return s -> {
            Complex sum = Complex.ZERO;
            for (int k = c.length - 1; k >= 0; k--) {
                sum = sum.times(s).plus(new Complex(c[k], 0));
            }
            return new Complex(gain, 0).over(sum);
        };
    }

    public static Data noisy(Data exact, NoiseModel model, double level, Random random) {
        double[] clean = exact.values();
        double[] values = clean.clone();
        Arrays.setAll(
                values,
                i -> clean[i]
                        + level
                                * random.nextGaussian()
                                * switch (model) {
                                    case ABSOLUTE -> 1;
                                    case RELATIVE -> Math.hypot(clean[i], clean[i ^ 1]);
                                    case ENTRYWISE -> clean[i];
                                });
        return Data.of(exact.experiment(), values).withNoise(model);
    }

    public static Data noisy(Data exact, double level) {
        return noisy(exact, NoiseModel.RELATIVE, level, new Random(1));
    }

    /** Gives each named parameter the same bounds. */
    public static Model within(ModelBuilder builder, double min, double max, String... names) {
        Arrays.stream(names).forEach(name -> builder.parameter(name, min, max));
        return builder.build();
    }
}
