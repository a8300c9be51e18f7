package org.tanfit.recovery.residual;

import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.tanfit.lft.Probe;
import org.tanfit.rtim.Data;
import org.tanfit.rtim.FrequencyResponse;

/**
 * The measured magnitudes of one entry of H, sorted by frequency.
 *
 * @param whole the experiment that they are part of
 * @param rows their rows in it
 */
public record MagnitudeCurve(FrequencyResponse whole, List<Integer> rows) {
    /** The curves of a data set, less the rows of infinite deviation; none unless it is a response without phase. */
    public static List<MagnitudeCurve> of(Data data, double[] deviations) {
        if (data.transientRecord().isPresent()
                || !(data.experiment() instanceof FrequencyResponse response)
                || response.hasPhase()) {
            return List.of();
        }
        List<Probe> probes = response.rows();
        return IntStream.range(0, probes.size())
                .filter(row -> probes.get(row).order() == 0 && Double.isFinite(deviations[row]))
                .boxed()
                .sorted(Comparator.comparingDouble(row -> probes.get(row).s().im()))
                .collect(Collectors.groupingBy(
                        row -> List.of(probes.get(row).output(), probes.get(row).input()),
                        LinkedHashMap::new,
                        Collectors.toUnmodifiableList()))
                .values()
                .stream()
                .map(rows -> new MagnitudeCurve(response, rows))
                .toList();
    }

    /** Those of a block, at probes of the problem's model. */
    public static List<MagnitudeCurve> of(ResidualBlock block) {
        List<MagnitudeCurve> curves = of(block.data(), block.deviations());
        return block.observation() instanceof PickedObservation picked
                ? curves.stream()
                        .map(curve -> new MagnitudeCurve(curve.whole.withRows(picked.probes()), curve.rows))
                        .toList()
                : curves;
    }

    /** Where the samples are. */
    public List<Probe> probes() {
        return rows.stream().map(whole.rows()::get).toList();
    }

    /** Its part of a vector with a number for each row of the experiment. */
    public double[] select(double[] numbers) {
        return rows.stream().mapToDouble(row -> numbers[row]).toArray();
    }
}
