package org.tanfit.solver.gradient.search;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.tanfit.lft.shared.Structured;
import org.tanfit.lft.shared.Terms;
import org.tanfit.linalg.Complex;
import org.tanfit.recovery.Problem;
import org.tanfit.recovery.Run;
import org.tanfit.recovery.residual.Blocks;
import org.tanfit.recovery.residual.Curve;
import org.tanfit.recovery.residual.Curve.Sample;
import org.tanfit.recovery.shared.Residuals;
import org.tanfit.recovery.shared.Thinning;
import org.tanfit.solver.gradient.search.RatioMisfit.Measure;

/**
 * Continuation, or graduated optimisation (Blake and Zisserman, Visual Reconstruction, 1987): smoother misfits that
 * lead towards the real one. A {@link Surrogate} of each measured curve is read at {@code s + a |s|} for falling a. Far
 * from the poles a lightly damped response has no resonance peaks, between which a local fit would be trapped.
 */
final class Continuation {
    /** The values of a, which acts like an added damping ratio: from no peaks at all, down by thirds. */
    private static final double[] SHIFTS = {1, 0.3, 0.1, 0.03};

    /** Bounds the time for vector fitting. The curves share their poles, so more of them add little. */
    private static final int MAX_CURVES = 12;

    /** The least number of points on each shifted curve, which is smooth and needs few. */
    private static final int MIN_SHIFTED_POINTS = 12;

    /** For each parameter and pole. A surrogate has averaged the noise, so twice as many lead no more starts to the goal. */
    private static final int SHIFTED_POINTS_PER_UNKNOWN = 2;

    /** The least number of points on the transform of a transient, which has the record's noise. */
    private static final int MIN_TRANSFORM_POINTS = 24;

    /** The usual three standard deviations. A false alarm only prolongs the search. */
    private static final double SIGNIFICANT_DEVIATIONS = 3;

    /** Makes a stage on measured values well overdetermined. */
    private static final int POINTS_PER_PARAMETER = 4;

    /** A stage has points for each pole, up to this order; beyond it, the shift has merged their peaks. */
    private static final int MAX_RESOLVED_ORDER = 50;

    /** The poles that stand in for the functions of s. A power of s is a smooth spread of poles, which two to a decade follow closely. */
    private static final double POLES_PER_DECADE = 2;

    /** The samples that show whether a circuit resonates, and that a stage needs if it does not. */
    private static final int SMOOTH_POINTS = 40;

    /** A resonance turns the phase by 2 Q radians for each unit of log frequency, so this allows a Q of 1. */
    private static final double STEEPEST_SMOOTH_PHASE = 2;

    /** Or by this many radians from one sample to the next, if it lies between them. */
    private static final double LARGEST_SMOOTH_STEP = 0.7;

    private final Problem problem;
    private final Stages stages;
    private final List<Curve> curves;
    private final List<Sample> measured;
    private final Optional<CircuitStarts> circuit;
    private final Map<Integer, Surrogate> surrogates = new TreeMap<>();
    private final List<List<Stage>> paths = new ArrayList<>();

    Continuation(Problem problem, Run run) {
        this.problem = problem;
        stages = new Stages(problem, run);
        curves = Blocks.of(problem).curves();
        measured = curves.stream()
                .flatMap(curve -> curve.samples().stream())
                .map(sample -> new Sample(sample.probe(), sample.value(), 0))
                .filter(sample -> sample.value().abs() > 0)
                .toList();
        SmoothedMagnitudes magnitudes = new SmoothedMagnitudes(problem);
        TransientPaths transients = new TransientPaths(
                stages,
                SHIFTS,
                Math.max(
                        MIN_TRANSFORM_POINTS,
                        POINTS_PER_PARAMETER * problem.parameters().size()));
        circuit = CircuitStarts.of(
                problem.model(),
                !measured.isEmpty() ? measured : magnitudes.isEmpty() ? transients.samples() : magnitudes.samples());
        int order = surrogateOrder();
        int[] chosen = Thinning.evenIndices(curves.size(), MAX_CURVES);
        List<Optional<Surrogate>> fits = run.map(
                chosen.length,
                k -> run.shouldStop()
                        ? Optional.empty()
                        : Surrogate.of(curves.get(chosen[k]).samples(), order, problem.algebra()));
        IntStream.range(0, chosen.length).forEach(k -> fits.get(k).ifPresent(fit -> surrogates.put(chosen[k], fit)));
        List<List<Stage>> scans = DelayPaths.of(stages, measured);
        if (!scans.isEmpty()) {
            paths.addAll(scans);
            shiftedPaths(order).stream().limit(1).forEach(paths::add);
        } else if (circuit.isPresent() && !measured.isEmpty() && curves.stream().allMatch(Continuation::isSmooth)) {
            int points = Math.max(
                    SMOOTH_POINTS, POINTS_PER_PARAMETER * problem.parameters().size());
            paths.addAll(
                    Collections.nCopies(3, List.of(stages.fit(Thinning.evenly(measured, points), Measure.LOGARITHM))));
        } else {
            paths.addAll(shiftedPaths(order));
            if (!measured.isEmpty()) {
                paths.add(
                        List.of(stages.fit(Thinning.evenly(measured, Stages.MAX_MEASURED_POINTS), Measure.LOGARITHM)));
            }
        }
        addMagnitudePaths(magnitudes);
        paths.addAll(transients.paths());
        paths.add(List.of());
    }

    /** For data without phase: from the smoothest misfit, from a finer one, and by the plain logarithms. */
    private void addMagnitudePaths(SmoothedMagnitudes magnitudes) {
        if (!magnitudes.isEmpty()) {
            List<Stage> path = DoubleStream.concat(Arrays.stream(SHIFTS), DoubleStream.of(0))
                    .mapToObj(shift -> stages.fit(magnitudes.misfit(shift)))
                    .toList();
            paths.addAll(List.of(path, path, path.subList(1, path.size()), path.subList(SHIFTS.length, path.size())));
        }
    }

    /** The model's number of poles; if it has infinitely many, enough to follow it over the band. */
    private int surrogateOrder() {
        int order = problem.model().order();
        if (order < Integer.MAX_VALUE) {
            return order;
        }
        DoubleSummaryStatistics band = measured.stream()
                .mapToDouble(sample -> Math.log10(sample.probe().s().abs()))
                .filter(Double::isFinite)
                .summaryStatistics();
        return Structured.termsOf(problem.model()).map(Terms::rationalOrder).orElse(0)
                + (int) Math.ceil(POLES_PER_DECADE * Math.max(1, band.getMax() - band.getMin()));
    }

    /** Whether it has no resonance, so that moving off the axis would smooth nothing. */
    private static boolean isSmooth(Curve curve) {
        List<Sample> samples = Thinning.evenly(curve.samples(), SMOOTH_POINTS);
        return IntStream.range(1, samples.size()).allMatch(k -> {
            Complex ratio = samples.get(k).value().over(samples.get(k - 1).value());
            double span = Math.log(samples.get(k).probe().s().abs()
                    / samples.get(k - 1).probe().s().abs());
            return Math.abs(Math.atan2(ratio.im(), ratio.re()))
                    <= Math.min(LARGEST_SMOOTH_STEP, STEEPEST_SMOOTH_PHASE * Math.abs(span));
        });
    }

    private List<List<Stage>> shiftedPaths(int order) {
        if (surrogates.isEmpty()) {
            return List.of();
        }
        int unknowns = problem.parameters().size() + Math.min(order, MAX_RESOLVED_ORDER);
        int points = Math.max(MIN_SHIFTED_POINTS, SHIFTED_POINTS_PER_UNKNOWN * unknowns / surrogates.size());
        List<List<Sample>> shifted =
                Arrays.stream(SHIFTS).mapToObj(a -> shifted(a, points)).toList();
        List<Stage> logarithmic = shifted.stream()
                .map(samples -> stages.fit(samples, Measure.LOGARITHM))
                .toList();
        // The first is listed twice, to be taken twice as often.
        return List.of(
                logarithmic,
                logarithmic,
                logarithmic.subList(1, SHIFTS.length),
                shifted.stream()
                        .map(samples -> stages.fit(samples, Measure.RATIO))
                        .toList());
    }

    private List<Sample> shifted(double shift, int points) {
        return surrogates.values().stream()
                .flatMap(surrogate -> surrogate.shifted(shift, points).stream())
                .toList();
    }

    /** The ways to the real misfit, each as often as it should be taken. The last is the direct one. */
    List<List<Stage>> paths() {
        return paths;
    }

    /** The starts that the measured impedance suggests, if the model is a circuit that needs them. */
    Optional<CircuitStarts> circuit() {
        return circuit;
    }

    /** Whether the surrogates fit better than the model with these residuals, by more than chance explains. */
    boolean surrogatesFitBetterThan(Residuals residuals) {
        double model = 0;
        double noise = 0;
        double squaredError = 0;
        for (var entry : surrogates.entrySet()) {
            model += residuals.meanSquare(entry.getKey());
            noise += entry.getValue().variance();
            squaredError += Math.pow(
                    entry.getValue()
                            .varianceError(curves.get(entry.getKey()).samples().size()),
                    2);
        }
        return model > noise + SIGNIFICANT_DEVIATIONS * Math.sqrt(squaredError);
    }
}
