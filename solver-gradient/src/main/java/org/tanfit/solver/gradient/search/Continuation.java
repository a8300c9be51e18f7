package org.tanfit.solver.gradient.search;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Supplier;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.tanfit.lft.Evaluator;
import org.tanfit.recovery.Problem;
import org.tanfit.recovery.Run;
import org.tanfit.recovery.residual.Blocks;
import org.tanfit.recovery.residual.Curve;
import org.tanfit.recovery.residual.Curve.Sample;
import org.tanfit.recovery.shared.Residuals;

/**
 * Continuation, or graduated optimisation (Blake and Zisserman, Visual Reconstruction, 1987): smoother misfits that
 * lead towards the real one. A {@link Surrogate} of each measured curve is read at {@code s + a |s|} for falling a. Far
 * from the poles a lightly damped response has no resonance peaks, between which a local fit would be trapped.
 */
final class Continuation {
    /** One misfit: the model against these values, by their logarithms or by their ratio. */
    static final class Stage {
        private final Supplier<Evaluator> model;
        private final double[] targets;
        private final double[] weights;
        private final boolean logarithmic;

        private Stage(Supplier<Evaluator> model, double[] targets, double[] weights, boolean logarithmic) {
            this.weights = weights;
            this.model = model;
            this.targets = targets;
            this.logarithmic = logarithmic;
        }
    }

    /** The values of a, which acts like an added damping ratio: from no peaks at all, down by thirds. */
    private static final double[] SHIFTS = {1, 0.3, 0.1, 0.03};

    /** Bounds the time for vector fitting. The curves share their poles, so more of them add little. */
    private static final int MAX_CURVES = 12;

    /** The least number of points on each shifted curve, which is smooth and needs few. */
    private static final int MIN_SHIFTED_POINTS = 24;

    /** Keeps the stage on the measured values cheap, however many there are. */
    private static final int MAX_MEASURED_POINTS = 400;

    /** The usual three standard deviations. A false alarm only prolongs the search. */
    private static final double SIGNIFICANT_DEVIATIONS = 3;

    /** A value with this relative error gets half the weight, so that poor extrapolations cannot mislead a stage. */
    private static final double HALF_WEIGHT_ERROR = 0.03;

    /** Makes each stage well overdetermined. */
    private static final int POINTS_PER_PARAMETER = 4;

    /** A stage has two points for each pole, up to this order; beyond it, the shift has merged their peaks. */
    private static final int MAX_RESOLVED_ORDER = 50;

    private final Problem problem;
    private final List<Curve> curves;
    private final Map<Integer, Surrogate> surrogates = new TreeMap<>();
    private final List<List<Stage>> paths = new ArrayList<>();

    Continuation(Problem problem, Run run) {
        this.problem = problem;
        curves = Blocks.of(problem).curves();
        int[] chosen = Surrogate.evenIndices(curves.size(), MAX_CURVES);
        int order = problem.model().order();
        List<Optional<Surrogate>> fits = run.map(
                chosen.length,
                k -> run.shouldStop()
                        ? Optional.empty()
                        : Surrogate.of(curves.get(chosen[k]).samples(), order, problem.algebra()));
        IntStream.range(0, chosen.length).forEach(k -> fits.get(k).ifPresent(fit -> surrogates.put(chosen[k], fit)));
        if (!surrogates.isEmpty()) {
            int points = Math.max(
                    MIN_SHIFTED_POINTS,
                    (POINTS_PER_PARAMETER * problem.parameters().size() + 2 * Math.min(order, MAX_RESOLVED_ORDER))
                            / surrogates.size());
            List<List<Stage>> shifted = Arrays.stream(SHIFTS)
                    .mapToObj(a -> stages(shifted(a, points)))
                    .toList();
            List<Stage> logarithmic = shifted.stream().map(pair -> pair.get(0)).toList();
            paths.add(logarithmic);
            paths.add(logarithmic); // Listed twice, to be taken twice as often.
            paths.add(logarithmic.subList(1, SHIFTS.length));
            paths.add(shifted.stream().map(pair -> pair.get(1)).toList());
        }
        List<Sample> measured = curves.stream()
                .flatMap(curve -> curve.samples().stream())
                .map(sample -> new Sample(sample.probe(), sample.value(), 0))
                .filter(sample -> sample.value().abs() > 0)
                .toList();
        if (!measured.isEmpty()) {
            paths.add(stages(Arrays.stream(Surrogate.evenIndices(measured.size(), MAX_MEASURED_POINTS))
                            .mapToObj(measured::get)
                            .toList())
                    .subList(0, 1));
        }
        paths.add(List.of());
    }

    private List<Sample> shifted(double shift, int points) {
        return surrogates.values().stream()
                .flatMap(surrogate -> surrogate.shifted(shift, points).stream())
                .toList();
    }

    /** The logarithmic stage for these values, and the plain one. Values weigh the same unless their error is large. */
    private List<Stage> stages(List<Sample> samples) {
        Supplier<Evaluator> model =
                problem.model().prepare(samples.stream().map(Sample::probe).toList(), problem.algebra());
        double[] targets = samples.stream()
                .map(Sample::value)
                .flatMapToDouble(z -> DoubleStream.of(z.re(), z.im()))
                .toArray();
        double[] weights = samples.stream()
                .mapToDouble(sample -> 1
                        / (1
                                + Math.pow(
                                        sample.deviation()
                                                / (HALF_WEIGHT_ERROR
                                                        * sample.value().abs()),
                                        2)))
                .toArray();
        return List.of(new Stage(model, targets, weights, true), new Stage(model, targets, weights, false));
    }

    /** The ways to the real misfit, each as often as it should be taken. The last is the direct one. */
    List<List<Stage>> paths() {
        return paths;
    }

    Evaluator misfit(Stage stage) {
        return new RatioMisfit(stage.model.get(), stage.targets, stage.weights, stage.logarithmic);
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
