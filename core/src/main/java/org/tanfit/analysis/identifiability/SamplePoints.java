package org.tanfit.analysis.identifiability;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.function.ToIntFunction;
import java.util.stream.IntStream;
import org.tanfit.lft.Parameter;
import org.tanfit.recovery.shared.Magnitudes;

/** The points that a check visits: a Latin hypercube sample of the bounds (McKay, Beckman and Conover, 1979). */
public final class SamplePoints {
    /** Few, as each point costs a whole search. */
    private static final int POINTS = 5;

    /** A sample keeps this share of its stratum from both edges, so that no parameter sits on a bound. */
    private static final double INSET = 0.1;

    /** The sizes that are tried for one point. Each costs a Jacobian. */
    private static final int SIZES = 32;

    private SamplePoints() {}

    /**
     * Bounds that include zero say little of a parameter's size, so it is drawn over many decades, as a search draws it.
     * The user never stated those sizes, and a verdict should not rest on them: of several draws, the first with the
     * fewest {@code undetermined} parameters is taken.
     */
    public static List<double[]> of(List<Parameter> parameters, long seed, ToIntFunction<double[]> undetermined) {
        Random random = new Random(new SplittableRandom(seed).nextLong());
        double[][] fractions = new double[POINTS][parameters.size()];
        for (int i = 0; i < parameters.size(); i++) {
            List<Integer> strata =
                    new ArrayList<>(IntStream.range(0, POINTS).boxed().toList());
            Collections.shuffle(strata, random);
            for (int k = 0; k < POINTS; k++) {
                fractions[k][i] = (strata.get(k) + random.nextDouble(INSET, 1 - INSET)) / POINTS;
            }
        }
        boolean sized = parameters.stream().allMatch(Parameter::isLogarithmic);
        List<double[]> points = new ArrayList<>();
        for (int k = 0; k < POINTS; k++) {
            // The points go ever further from the bounds' own size.
            double[] best = draw(parameters, fractions[k], Magnitudes.MAX_DECADES_TO_ZERO * k / (POINTS - 1), random);
            int fewest = sized ? 0 : undetermined.applyAsInt(best);
            for (int size = 1; size < SIZES && fewest > 0; size++) {
                double decades = size == 1 ? 0 : Magnitudes.MAX_DECADES_TO_ZERO * random.nextDouble();
                double[] other = draw(parameters, fractions[k], decades, random);
                int count = undetermined.applyAsInt(other);
                best = count < fewest ? other : best;
                fewest = Math.min(fewest, count);
            }
            points.add(best);
        }
        return points;
    }

    private static double[] draw(List<Parameter> parameters, double[] fractions, double decades, Random random) {
        return IntStream.range(0, fractions.length)
                .mapToDouble(i -> Magnitudes.draw(parameters.get(i), fractions[i], decades, random))
                .toArray();
    }
}
