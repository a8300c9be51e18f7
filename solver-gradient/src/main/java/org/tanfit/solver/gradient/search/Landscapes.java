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
import org.tanfit.recovery.shared.Curve;
import org.tanfit.recovery.shared.Curve.Sample;
import org.tanfit.recovery.shared.Residuals;

/**
 * Smoother misfits that lead towards the real one. A black-box rational function is fitted to each measured curve and
 * read at {@code s + a |s|} for falling a. Far from the poles a lightly damped response has no peaks to be caught between.
 */
final class Landscapes {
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

    private static final double[] SHIFTS = {1, 0.3, 0.1, 0.03};
    private static final int MOST_CURVES = 12;
    private static final int FEWEST_POINTS = 24;
    private static final int MOST_POINTS = 400;
    private static final double SIGNIFICANT = 3;
    private static final double TRUSTED = 0.03;

    private final Problem problem;
    private final List<Curve> curves;
    private final Map<Integer, Surrogate> surrogates = new TreeMap<>();
    private final List<List<Stage>> paths = new ArrayList<>();

    Landscapes(Problem problem, Run run) {
        this.problem = problem;
        curves = Curve.of(problem);
        int[] chosen = Surrogate.spread(curves.size(), MOST_CURVES);
        int order = problem.model().order();
        List<Optional<Surrogate>> fits = run.map(
                chosen.length,
                k -> run.shouldStop()
                        ? Optional.empty()
                        : Surrogate.of(curves.get(chosen[k]).samples(), order, problem.algebra()));
        IntStream.range(0, chosen.length).forEach(k -> fits.get(k).ifPresent(fit -> surrogates.put(chosen[k], fit)));
        if (!surrogates.isEmpty()) {
            int points = Math.max(
                    FEWEST_POINTS, (4 * problem.parameters().size() + 2 * Math.min(order, 50)) / surrogates.size());
            List<List<Stage>> shifted = Arrays.stream(SHIFTS)
                    .mapToObj(a -> stages(shifted(a, points)))
                    .toList();
            List<Stage> logarithmic = shifted.stream().map(pair -> pair.get(0)).toList();
            paths.add(logarithmic);
            paths.add(logarithmic);
            paths.add(logarithmic.subList(1, SHIFTS.length));
            paths.add(shifted.stream().map(pair -> pair.get(1)).toList());
        }
        List<Sample> measured = curves.stream()
                .flatMap(curve -> curve.samples().stream())
                .map(sample -> new Sample(sample.probe(), sample.value(), 0))
                .filter(sample -> sample.value().abs() > 0)
                .toList();
        if (!measured.isEmpty()) {
            paths.add(stages(Arrays.stream(Surrogate.spread(measured.size(), MOST_POINTS))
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
                                                / (TRUSTED * sample.value().abs()),
                                        2)))
                .toArray();
        return List.of(new Stage(model, targets, weights, true), new Stage(model, targets, weights, false));
    }

    /** The ways to the real misfit, each as often as it should be taken. The last is the direct one. */
    List<List<Stage>> paths() {
        return paths;
    }

    List<Curve> curves() {
        return curves;
    }

    Evaluator misfit(Stage stage) {
        return new RatioMisfit(stage.model.get(), stage.targets, stage.weights, stage.logarithmic);
    }

    /** Whether the black boxes leave less than these residuals, by more than their greater freedom explains. */
    boolean fitsBetterThan(Residuals residuals) {
        double model = 0;
        double noise = 0;
        double spread = 0;
        for (var entry : surrogates.entrySet()) {
            model += residuals.meanSquare(entry.getKey());
            noise += entry.getValue().variance();
            spread += Math.pow(
                    entry.getValue()
                            .varianceError(curves.get(entry.getKey()).samples().size()),
                    2);
        }
        return model > noise + SIGNIFICANT * Math.sqrt(spread);
    }
}
