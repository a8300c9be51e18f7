package org.tanfit.recovery.residual;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;

/** The noise of a transient with several outputs, unless it is chosen or stated: a constant level for each output. */
final class OutputLevels {
    private OutputLevels() {}

    /** The block's residuals, in groups that each have a level of their own. */
    static List<int[]> groups(ResidualBlock block) {
        if (!block.hasLevelForEachOutput()) {
            return List.of(IntStream.range(0, block.size()).toArray());
        }
        int[] places = new int[block.deviations().length];
        Arrays.fill(places, -1);
        IntStream.range(0, block.size()).forEach(i -> places[block.number(i)] = i);
        return block.observation().tracks().stream()
                .map(track ->
                        track.all().map(k -> places[k]).filter(i -> i >= 0).toArray())
                .toList();
    }

    /** The block for noise that is so many times as large in each of its {@link #groups}. */
    static ResidualBlock scaled(ResidualBlock block, double[] factors) {
        if (!block.hasLevelForEachOutput()) {
            return block.scaled(factors[0]);
        }
        double[] deviations = block.without(new BitSet()).deviations();
        List<Track> tracks = block.observation().tracks();
        for (int g = 0; g < factors.length; g++) {
            double factor = factors[g];
            tracks.get(g).all().forEach(k -> deviations[k] *= factor);
        }
        return block.withDeviations(deviations);
    }
}
