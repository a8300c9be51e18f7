package org.tanfit.solver.gradient.search;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.stream.IntStream;
import org.tanfit.lft.Probe;
import org.tanfit.lft.shared.Phase;
import org.tanfit.lft.shared.Structured;
import org.tanfit.lft.shared.Terms;
import org.tanfit.linalg.Complex;
import org.tanfit.recovery.Problem;
import org.tanfit.recovery.residual.Blocks;
import org.tanfit.recovery.residual.Curve.Sample;
import org.tanfit.recovery.shared.Thinning;
import org.tanfit.solver.gradient.search.RatioMisfit.Measure;

/** The ways to the real misfit for a model with unknown delays. */
final class DelayPaths {
    /** Enough for the right delay to stand out, as the mean of so many random phases is small. */
    private static final int SCAN_POINTS = 64;

    private DelayPaths() {}

    /**
     * Each path as often as it should be taken; none if the model has no such delay. A plain delay leaves the magnitudes
     * alone, so they are fitted before it is scanned. An echo does not, so one path scans first.
     */
    static List<List<Stage>> of(Stages stages, List<Sample> measured) {
        Problem problem = stages.problem();
        Optional<Terms> terms = Structured.termsOf(problem.model()).filter(all -> !all.isRationalInS());
        if (terms.isEmpty()) {
            return List.of();
        }
        List<Complex> points = IntStream.range(0, problem.data().size())
                .boxed()
                .flatMap(set -> Blocks.of(problem).get(set).observation().probes().stream())
                .map(Probe::s)
                .distinct()
                .toList();
        List<Phase> phases = points.stream()
                .max(Comparator.comparingDouble(s -> Math.abs(s.im())))
                .map(terms.get()::phases)
                .orElse(List.of());
        if (phases.isEmpty()) {
            return List.of();
        }
        if (measured.isEmpty()) {
            return List.of(
                    List.of(new DelayScan(phases, problem.parameters(), problem::misfit, points.size(), stages.run())));
        }
        // Evenly spaced samples would make many delays look alike.
        List<Sample> scattered = new ArrayList<>(measured);
        Collections.shuffle(scattered, new Random(0));
        Stage scan = new DelayScan(
                phases,
                problem.parameters(),
                stages.misfit(
                        scattered.subList(0, Math.min(scattered.size(), SCAN_POINTS * phases.size())),
                        Measure.LOGARITHM),
                points.size(),
                stages.run());
        List<Sample> samples = Thinning.evenly(measured, Stages.MAX_MEASURED_POINTS);
        Stage magnitudes = stages.fit(samples, Measure.MAGNITUDE);
        Stage logarithms = stages.fit(samples, Measure.LOGARITHM);
        List<Stage> usual = List.of(magnitudes, scan, logarithms);
        return List.of(usual, usual, List.of(scan, magnitudes, scan, logarithms));
    }
}
