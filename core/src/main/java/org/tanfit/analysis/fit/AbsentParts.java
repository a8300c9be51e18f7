package org.tanfit.analysis.fit;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.tanfit.analysis.Interval;
import org.tanfit.lft.Parameter;
import org.tanfit.recovery.LocalFit;
import org.tanfit.recovery.Optimum;
import org.tanfit.recovery.Problem;
import org.tanfit.recovery.shared.Sensitivity;
import org.tanfit.recovery.shared.SolutionSet;

/**
 * The parts of a model that can be switched off within the margin. A mode that is not in the data still fits some bump
 * of the noise, and its frequency then looks well determined, as such a parameter exists only if the part does (Davies
 * 1977). So a parameter that has no effect once its part is off is undetermined.
 *
 * @param withoutEffect those parameters
 * @param witnesses points within the margin at which a part is off
 * @param switches for each witness, the parameter that switches the part off
 */
record AbsentParts(BitSet withoutEffect, List<Optimum> witnesses, List<Integer> switches) {
    /** A switch is tried if the linear model reaches it within so many times the margin's distance. */
    private static final double REACH = 2;

    /** Where in its range a parameter is tried. The inner ones are at no round share, where a sample might lie. */
    private static final double[] FRACTIONS = {0, 1, 0.13, 0.37, 0.61, 0.83};

    /** The share of the interval's level to which the rest of the model is refitted. */
    private static final double ACCURACY = 1e-3;

    /** The rest of the model moves little. */
    private static final int ITERATIONS = 100;

    static AbsentParts none() {
        return new AbsentParts(new BitSet(), List.of(), List.of());
    }

    static AbsentParts of(Problem problem, SolutionSet set, LocalFit fit, Optimum optimum, Sensitivity sensitivity) {
        List<Parameter> parameters = problem.parameters();
        double rise = set.intervalRise();
        double reach = REACH * set.marginInErrors();
        int[] weak = IntStream.range(0, parameters.size())
                .filter(i -> offValues(parameters.get(i), optimum.theta(i), reach * sensitivity.std(i))
                        .findAny()
                        .isPresent())
                .toArray();
        BitSet without = withoutEffect(parameters, fit, optimum, Arrays.stream(weak), rise);
        BitSet already = (BitSet) without.clone();
        List<Optimum> witnesses = new ArrayList<>();
        List<Integer> switches = new ArrayList<>();
        for (int i : Arrays.stream(weak).filter(i -> !already.get(i)).toArray()) {
            for (double value : offValues(parameters.get(i), optimum.theta(i), reach * sensitivity.std(i))
                    .toArray()) {
                double[] start = moved(optimum, i, value);
                Optimum off = fit.minimise(start, ACCURACY * rise / set.threshold(), ITERATIONS, i);
                if (off.cost() <= set.threshold()) {
                    BitSet freed = withoutEffect(
                            parameters,
                            fit,
                            off,
                            IntStream.range(0, start.length).filter(j -> j != i && !already.get(j)),
                            rise,
                            i);
                    if (!freed.isEmpty()) {
                        without.or(freed);
                        witnesses.add(off);
                        switches.add(i);
                    }
                }
            }
        }
        return new AbsentParts(without, witnesses, switches);
    }

    /** The bounds and zero, where they are within reach. To grow without end is as far as to vanish, for 1 / x. */
    private static DoubleStream offValues(Parameter parameter, double value, double reach) {
        return DoubleStream.of(parameter.min(), parameter.max(), 0)
                .filter(end -> end >= parameter.min() && end <= parameter.max())
                .filter(end -> Math.min(Math.abs(end - value), Math.abs(value)) < reach)
                .distinct();
    }

    /** The candidates that may take any value in their range for less than this rise in cost, with the switch held. */
    private static BitSet withoutEffect(
            List<Parameter> parameters, LocalFit fit, Optimum point, IntStream candidates, double rise, int... held) {
        double level = point.cost() + rise;
        BitSet found = new BitSet();
        candidates.forEach(j -> {
            List<double[]> showing = Arrays.stream(FRACTIONS)
                    .mapToObj(fraction -> moved(point, j, parameters.get(j).at(fraction)))
                    .filter(theta -> {
                        double cost = fit.at(theta).cost();
                        return cost > level
                                && !(theta[j] == 0 && Double.isInfinite(cost)); // It need not be defined at 0.
                    })
                    .limit(FRACTIONS.length / 2 + 1)
                    .toList();
            // What the bounds leave of a part can still show at a few values, as a sharp mode does right on a sample.
            int[] fixed = IntStream.concat(Arrays.stream(held), IntStream.of(j)).toArray();
            found.set(
                    j,
                    showing.size() <= FRACTIONS.length / 2
                            && showing.stream()
                                    .allMatch(theta -> fit.minimise(theta, ACCURACY * rise / level, ITERATIONS, fixed)
                                                    .cost()
                                            <= level));
        });
        return found;
    }

    private static double[] moved(Optimum point, int index, double value) {
        double[] theta = point.theta();
        theta[index] = value;
        return theta;
    }

    /** The best fits with one parameter held at each of several values across its range, from these starts. */
    static Stream<Optimum> acrossRange(
            Parameter parameter, int index, LocalFit fit, List<Optimum> starts, double tolerance) {
        return Arrays.stream(FRACTIONS)
                .mapToObj(fraction -> fit.minimise(
                        starts.stream()
                                .map(start -> fit.at(moved(start, index, parameter.at(fraction))))
                                .min(Comparator.comparingDouble(Optimum::cost))
                                .orElseThrow()
                                .theta(),
                        tolerance,
                        ITERATIONS,
                        index));
    }

    /** The interval, stretched to the values at which this parameter switches a part off. */
    Interval stretched(int index, Interval interval) {
        double low = interval.low();
        double high = interval.high();
        for (int k = 0; k < witnesses.size(); k++) {
            if (switches.get(k) == index) {
                low = Math.min(low, witnesses.get(k).theta(index));
                high = Math.max(high, witnesses.get(k).theta(index));
            }
        }
        return new Interval(low, high);
    }
}
