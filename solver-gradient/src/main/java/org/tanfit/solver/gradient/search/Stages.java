package org.tanfit.solver.gradient.search;

import java.util.List;
import java.util.function.Supplier;
import java.util.stream.DoubleStream;
import org.tanfit.lft.Evaluator;
import org.tanfit.recovery.LocalFit;
import org.tanfit.recovery.Problem;
import org.tanfit.recovery.Run;
import org.tanfit.recovery.residual.Curve.Sample;
import org.tanfit.solver.gradient.search.RatioMisfit.Measure;

/** Makes the stages that are local fits. */
record Stages(Problem problem, Run run) {
    /** Keeps the stage on the measured values cheap, however many there are. */
    static final int MAX_MEASURED_POINTS = 400;

    /** A value with this relative error gets half the weight, so that poor extrapolations cannot mislead a stage. */
    private static final double HALF_WEIGHT_ERROR = 0.03;

    /** Loose, as a stage only has to bring the point into the basin of the next. */
    private static final double STAGE_TOLERANCE = 1e-3;

    /** Caps a stage: a start that crawls is better replaced by a new one. */
    private static final int STAGE_ITERATIONS = 60;

    /** A local fit to these values. */
    Stage fit(List<Sample> samples, Measure measure) {
        return fit(misfit(samples, measure));
    }

    /** A local fit of any misfit. */
    Stage fit(Supplier<Evaluator> misfit) {
        return () -> {
            LocalFit fit = new LocalFit(misfit.get(), problem.parameters(), run::shouldStop);
            return (theta, goal) -> fit.minimise(theta, STAGE_TOLERANCE, STAGE_ITERATIONS, goal);
        };
    }

    /** Values weigh the same unless their error is large. */
    Supplier<Evaluator> misfit(List<Sample> samples, Measure measure) {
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
        return () -> new RatioMisfit(model.get(), targets, weights, measure);
    }
}
