package org.tanfit.recovery.residual;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.tanfit.statistics.Quantiles;
import org.tanfit.statistics.VarianceFunction;

/**
 * Fits the variance {@code a^2 + b^2 |H|^2} to one data set's residuals, for all its curves together and for each, and
 * tests the data's noise model against that by the likelihood ratio. H is the fitted response.
 */
public final class VarianceFit {
    /** Fewer residuals than this show no variance: its estimate would be off by half. Such curves are pooled. */
    public static final int FEWEST_NUMBERS = 8;

    /** Curves get their own functions if chance would make them differ so much this rarely. */
    private static final double CURVES_DIFFER = 0.01;

    /** The squares of errors, and of the sizes at which they were made. */
    @SuppressWarnings("ArrayRecordComponent") // Private, and never compared.
    private record Errors(List<String> curves, double[] squares, double[] sizeSquares) {
        double deviance(VarianceFunction function) {
            return function.deviance(squares, sizeSquares);
        }

        VarianceFunction fit() {
            return VarianceFunction.fit(squares, sizeSquares);
        }
    }

    private final ResidualBlock block;
    private final double[] sizeSquares;
    private final VarianceFunction shared;
    private final Map<String, VarianceFunction> own = new LinkedHashMap<>();
    private final int groups;
    private final double sharedGain;
    private final double ownGain;

    /** For a set that does not state its noise; {@code fitted} are its numbers as the model predicts them there. */
    public VarianceFit(Linearisation fit, int set, double[] fitted) {
        block = fit.blocks().get(set);
        sizeSquares = squaresOf(Whitening.magnitudes(fitted, block.observation()));
        double[] deviations = block.deviations();
        double[] squares = new double[fitted.length];
        int[] numbers = new int[block.size()];
        for (int i = 0, index = fit.indices(set).findFirst().orElse(0); i < numbers.length; i++, index++) {
            int k = block.number(i);
            double error = fit.residuals()[index] * deviations[k];
            numbers[i] = k;
            squares[k] = error * error / fit.freedom(index) + Blocks.NOISE_FLOOR * Blocks.NOISE_FLOOR * sizeSquares[k];
        }
        Errors all = new Errors(List.of(), select(squares, numbers), select(sizeSquares, numbers));
        double assumed = switch (block.data().noise()) {
            case ABSOLUTE ->
                hasOutputs()
                        ? byCurve(squares).stream()
                                .mapToDouble(curve -> curve.deviance(new VarianceFunction(1, 0)))
                                .sum()
                        : all.deviance(new VarianceFunction(1, 0));
            case RELATIVE -> all.deviance(new VarianceFunction(0, 1));
            case ENTRYWISE ->
                new VarianceFunction(0, 1)
                        .deviance(
                                all.squares,
                                Arrays.stream(numbers)
                                        .mapToDouble(k -> deviations[k] * deviations[k])
                                        .toArray());
        };
        shared = all.fit();
        sharedGain = assumed - all.deviance(shared);
        List<Track> tracks = block.observation().tracks();
        List<Errors> curves = tracks.size() == 1 ? List.of() : byCurve(squares);
        groups = Math.max(1, curves.size());
        double gain = groups == 1 ? sharedGain : assumed;
        if (groups == 1) {
            tracks.forEach(track -> own.put(track.curve(), shared));
        } else {
            for (Errors curve : curves) {
                VarianceFunction function = curve.fit();
                curve.curves.forEach(name -> own.put(name, function));
                gain -= curve.deviance(function);
            }
        }
        ownGain = gain;
    }

    /** In place. A size below the rounding of the largest counts as that rounding. */
    private static double[] squaresOf(double[] sizes) {
        double least = Math.sqrt(Double.MIN_NORMAL);
        for (double size : sizes) {
            least = Blocks.NOISE_FLOOR * size > least ? Blocks.NOISE_FLOOR * size : least;
        }
        for (int k = 0; k < sizes.length; k++) {
            sizes[k] = sizes[k] < least ? least * least : sizes[k] * sizes[k];
        }
        return sizes;
    }

    /** Short curves make one group, which joins the first long one if it is still short. */
    private List<Errors> byCurve(double[] squares) {
        Map<String, List<Track>> curves = new LinkedHashMap<>();
        block.observation()
                .tracks()
                .forEach(track -> curves.computeIfAbsent(track.curve(), name -> new ArrayList<>())
                        .add(track));
        List<List<Track>> groupsOfTracks = new ArrayList<>();
        List<Track> rest = new ArrayList<>();
        for (List<Track> curve : curves.values()) {
            if (fittedNumbers(curve).length >= FEWEST_NUMBERS) {
                groupsOfTracks.add(curve);
            } else {
                rest.addAll(curve);
            }
        }
        if (groupsOfTracks.isEmpty() || fittedNumbers(rest).length >= FEWEST_NUMBERS) {
            groupsOfTracks.add(rest);
        } else {
            groupsOfTracks.get(0).addAll(rest);
        }
        return groupsOfTracks.stream()
                .map(group -> {
                    int[] numbers = fittedNumbers(group);
                    return new Errors(
                            group.stream().map(Track::curve).toList(),
                            select(squares, numbers),
                            select(sizeSquares, numbers));
                })
                .toList();
    }

    private int[] fittedNumbers(List<Track> tracks) {
        return tracks.stream()
                .flatMapToInt(Track::all)
                .filter(k -> !block.leavesOut(k))
                .toArray();
    }

    private static double[] select(double[] values, int[] numbers) {
        double[] selected = new double[numbers.length];
        for (int i = 0; i < selected.length; i++) {
            selected[i] = values[numbers[i]];
        }
        return selected;
    }

    /**
     * The probability that the data's noise model would leave residuals which suit another so much better.
     *
     * @param redundancy how many residuals tell as much about a variance as one independent number
     */
    public double chance(double redundancy) {
        if (hasOutputs()) {
            return tail(groups, ownGain / redundancy);
        }
        double together = tail(1, sharedGain / redundancy);
        return groups == 1 ? together : 2 * Math.min(together, tail(2 * groups - 1, ownGain / redundancy));
    }

    /** Whether the curves need a function each. */
    public boolean curvesDiffer(double redundancy) {
        return hasOutputs()
                || (groups > 1 && tail(2 * groups - 2, (ownGain - sharedGain) / redundancy) < CURVES_DIFFER);
    }

    /** Whether the data's noise model has a level for each output. */
    private boolean hasOutputs() {
        return block.observation().tracks().size() > 1
                && block.withOwnNoiseModel().hasLevelForEachOutput();
    }

    private static double tail(int parameters, double gain) {
        return Quantiles.tail(parameters, Double.POSITIVE_INFINITY, gain);
    }

    /** The fitted functions. */
    public VarianceModel model(boolean perCurve) {
        Map<String, VarianceFunction> functions = new LinkedHashMap<>(own);
        functions.replaceAll((name, function) -> perCurve ? function : shared);
        return new VarianceModel(perCurve, Collections.unmodifiableMap(functions));
    }

    /** The data set's block with the weights of these functions. */
    public ResidualBlock weighted(boolean perCurve) {
        double[] deviations = new double[sizeSquares.length];
        for (Track track : block.observation().tracks()) {
            VarianceFunction function = perCurve ? own.getOrDefault(track.curve(), shared) : shared;
            track.all().forEach(k -> deviations[k] = Math.sqrt(function.at(sizeSquares[k])));
        }
        return block.withVariance(model(perCurve), deviations);
    }
}
