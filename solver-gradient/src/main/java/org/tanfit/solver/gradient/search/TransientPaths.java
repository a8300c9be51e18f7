package org.tanfit.solver.gradient.search;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.tanfit.recovery.Problem;
import org.tanfit.recovery.residual.Blocks;
import org.tanfit.recovery.residual.Curve.Sample;
import org.tanfit.solver.gradient.search.RatioMisfit.Measure;

/** The ways to the misfit of transients: through their {@link LaplaceRatio transforms}, and through {@link Horizons}. */
final class TransientPaths {
    /** Bounds the time. The records are of one system, so more of them add little. */
    private static final int MOST_TRANSFORMED = 4;

    private final Stages stages;

    /** For each shift, the values of H that the records give. */
    private final List<List<Sample>> transforms;

    /** With so many points for each shift off the axis. */
    TransientPaths(Stages stages, double[] shifts, int points) {
        this.stages = stages;
        List<LaplaceRatio> ratios = Blocks.of(stages.problem()).list().stream()
                .flatMap(block -> LaplaceRatio.of(stages.problem().model(), block).stream())
                .limit(MOST_TRANSFORMED)
                .toList();
        transforms = Arrays.stream(shifts)
                .mapToObj(shift -> ratios.stream()
                        .flatMap(ratio -> ratio.shifted(shift, points).stream())
                        .toList())
                .toList();
    }

    /** Rough values of H, from which to size a circuit. */
    List<Sample> samples() {
        return transforms.get(0);
    }

    /** None if there is no transient. One begins with a later horizon, in case the shortest show only noise. */
    List<List<Stage>> paths() {
        Problem problem = stages.problem();
        List<Stage> horizons = Horizons.of(problem).stream()
                .map(part -> stages.fit(part::misfit))
                .toList();
        List<List<Stage>> paths = new ArrayList<>();
        if (transforms.stream()
                .allMatch(samples -> 2 * samples.size() > problem.parameters().size())) {
            List<Stage> shifted = transforms.stream()
                    .map(samples -> stages.fit(samples, Measure.LOGARITHM))
                    .toList();
            paths.add(shifted);
            paths.add(Stream.concat(shifted.stream().limit(2), horizons.stream().skip(horizons.size() / 2))
                    .toList());
        }
        if (!horizons.isEmpty()) {
            paths.add(horizons);
            paths.add(horizons.subList(horizons.size() / 3, horizons.size()));
        }
        return paths;
    }
}
