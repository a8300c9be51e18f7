package org.tanfit.analysis.design;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.tanfit.analysis.design.DesignResult.Errors;
import org.tanfit.input.InputException;
import org.tanfit.lft.Model;
import org.tanfit.linalg.Complex;
import org.tanfit.linalg.LinearAlgebra;
import org.tanfit.linalg.Matrix;
import org.tanfit.linalg.SparseMatrix;
import org.tanfit.recovery.Problem;
import org.tanfit.recovery.Run;
import org.tanfit.recovery.shared.Sensitivity;
import org.tanfit.rtim.Data;
import org.tanfit.rtim.Rtim;
import org.tanfit.rtim.Simulator;

/** Writes a design as an RTIM, and predicts its errors from the linearised covariance, as a fit of those data would. */
record ErrorPrediction(
        Model model,
        Measurement measurement,
        DiscreteBand band,
        List<Scenario> scenarios,
        LinearAlgebra algebra,
        Run run) {
    /**
     * The covariance is taken at this share of the fit's noise floor and scaled back, as {@link Sensitivity} drops a
     * parameter whose effect is below the noise.
     */
    private static final double TINY_NOISE = 1e-30;

    DesignResult result(List<DesignPoint> best, List<DesignPoint> even, List<String> warnings) {
        Rtim experiment = experiment(best);
        List<double[]> bestErrors = errors(experiment);
        int[] determined = IntStream.range(0, bestErrors.size())
                .filter(k -> Arrays.stream(bestErrors.get(k)).allMatch(Double::isFinite))
                .toArray();
        if (determined.length == 0) {
            throw new InputException(
                    "the best " + best.size() + " points lie on a pole or do not determine the parameters;"
                            + " move them off the poles with a real part, use more, or change the band");
        }
        List<double[]> evenErrors = errors(experiment(even));
        return new DesignResult(
                experiment,
                best.stream().map(this::laplacePoint).toList(),
                best.stream().map(DesignPoint::direction).toList(),
                averaged(figure -> geometricMean(determined, k -> figure.applyAsDouble(bestErrors.get(k)))),
                // The best design's mean times the mean ratio. The even design's own mean would leave out the hard
                // scenarios, in which it determines nothing, and so look too good.
                averaged(figure -> geometricMean(determined, k -> figure.applyAsDouble(bestErrors.get(k)))
                        * geometricMean(
                                determined,
                                k -> figure.applyAsDouble(evenErrors.get(k))
                                        / figure.applyAsDouble(bestErrors.get(k)))),
                band.isLogarithmic(),
                determined.length == bestErrors.size()
                        ? List.copyOf(warnings)
                        : withLeftOutWarning(warnings, bestErrors.size() - determined.length));
    }

    private static List<String> withLeftOutWarning(List<String> warnings, int count) {
        String warning = "at " + count + " parameter sets within the bounds these points do not determine the"
                + " parameters, and the average leaves them out; use more points or narrow the bounds";
        return Stream.concat(warnings.stream(), Stream.of(warning)).toList();
    }

    private Complex laplacePoint(DesignPoint point) {
        return new Complex(measurement.realPart(), band.omega(point.position()));
    }

    /** Xi has a real Jordan block for each point, and Pi its direction in the first two columns of that block. */
    private Rtim experiment(List<DesignPoint> points) {
        int width = 2 * (measurement.order() + 1);
        int m = width * points.size();
        var xi = SparseMatrix.builder(m, m);
        for (int k = 0; k < m; k += 2) {
            Complex s = laplacePoint(points.get(k / width));
            xi.add(k, k, s.re()).add(k, k + 1, s.im()).add(k + 1, k, -s.im()).add(k + 1, k + 1, s.re());
            if ((k + 2) % width != 0) {
                xi.add(k, k + 2, 1).add(k + 1, k + 3, 1);
            }
        }
        return Rtim.of(xi.build(), Matrix.of(model.inputs(), m, (input, k) -> {
            Complex entry = points.get(k / width).direction().get(input);
            return k % width == 0 ? entry.re() : k % width == 1 ? entry.im() : 0;
        }));
    }

    private List<double[]> errors(Rtim experiment) {
        return run.map(scenarios.size(), k -> errors(experiment, scenarios.get(k)));
    }

    /** The relative standard errors; infinite where the data do not determine a parameter, or lie on a pole. */
    private double[] errors(Rtim experiment, Scenario scenario) {
        double[] theta = scenario.theta();
        double[] errors = new double[theta.length];
        try {
            Data data =
                    Data.of(experiment, Simulator.of(model, experiment, algebra).values(theta));
            Problem plain = Problem.of(model, List.of(data.withNoise(measurement.noise())), algebra);
            Problem problem = plain.reweighted(theta).orElse(plain);
            double sigma = TINY_NOISE * problem.sigma(0);
            Sensitivity sensitivity = new Sensitivity(problem, problem.misfit(), theta, sigma);
            Arrays.setAll(errors, i -> sensitivity.std(i) / sigma / scenario.scales()[i]);
        } catch (InputException e) {
            Arrays.fill(errors, Double.POSITIVE_INFINITY);
        }
        return errors;
    }

    /** Applies an average over the scenarios to the criterion, and to the error of each parameter. */
    private Errors averaged(ToDoubleFunction<ToDoubleFunction<double[]>> average) {
        return new Errors(
                average.applyAsDouble(each -> Arrays.stream(each).reduce(0, Math::hypot)),
                IntStream.range(0, model.parameters().size())
                        .mapToObj(i -> average.applyAsDouble(each -> each[i]))
                        .toList());
    }

    /** The geometric mean of the finite values; infinite unless more than half are finite. */
    private static double geometricMean(int[] scenarios, IntToDoubleFunction value) {
        DoubleSummaryStatistics logs = Arrays.stream(scenarios)
                .mapToDouble(value)
                .map(Math::log)
                .filter(Double::isFinite)
                .summaryStatistics();
        return 2 * logs.getCount() > scenarios.length ? Math.exp(logs.getAverage()) : Double.POSITIVE_INFINITY;
    }
}
