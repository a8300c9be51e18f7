package org.tanfit.analysis;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.tanfit.analysis.ExperimentDesign.Reading;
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

/** Writes a design as an RTIM, and predicts its errors by the route that a fit of those data would take. */
record Forecast(Model model, Reading reading, Lattice band, List<Scenario> scenarios, LinearAlgebra algebra, Run run) {
    /** Geometric means over the scenarios, at unit noise. */
    record Errors(double criterion, List<Double> parameters) {}

    /** A noise level, as a share of the fit's floor, at which no parameter counts as having no effect. */
    private static final double FAINT = 1e-30;

    Plan plan(List<Tone> best, List<Tone> even, List<String> warnings) {
        Rtim experiment = experiment(best);
        List<double[]> found = errors(experiment);
        int[] judged = IntStream.range(0, found.size())
                .filter(k -> Arrays.stream(found.get(k)).allMatch(Double::isFinite))
                .toArray();
        if (judged.length == 0) {
            throw new InputException(
                    "the best " + best.size() + " points lie on a pole or do not determine the parameters;"
                            + " move them off the poles with a real part, use more, or change the band");
        }
        List<double[]> plain = errors(experiment(even));
        return new Plan(
                experiment,
                best.stream().map(this::point).toList(),
                best.stream().map(Tone::direction).toList(),
                figures(figure -> mean(judged, k -> figure.applyAsDouble(found.get(k)))),
                // As a ratio, so that the few scenarios in which even spacing determines nothing do not flatter it.
                figures(figure -> mean(judged, k -> figure.applyAsDouble(found.get(k)))
                        * mean(judged, k -> figure.applyAsDouble(plain.get(k)) / figure.applyAsDouble(found.get(k)))),
                band.isLogarithmic(),
                judged.length == found.size() ? warnings : unjudged(warnings, found.size() - judged.length));
    }

    private static List<String> unjudged(List<String> warnings, int count) {
        String warning = "at " + count + " parameter sets within the bounds these points do not determine the"
                + " parameters, and the average leaves them out; use more points or narrow the bounds";
        return Stream.concat(warnings.stream(), Stream.of(warning)).toList();
    }

    private Complex point(Tone tone) {
        return new Complex(reading.realPart(), band.omega(tone.place()));
    }

    private Rtim experiment(List<Tone> tones) {
        int width = 2 * (reading.order() + 1);
        int m = width * tones.size();
        var xi = SparseMatrix.builder(m, m);
        for (int k = 0; k < m; k += 2) {
            Complex s = point(tones.get(k / width));
            xi.add(k, k, s.re()).add(k, k + 1, s.im()).add(k + 1, k, -s.im()).add(k + 1, k + 1, s.re());
            if ((k + 2) % width != 0) {
                xi.add(k, k + 2, 1).add(k + 1, k + 3, 1);
            }
        }
        return Rtim.of(xi.build(), Matrix.of(model.inputs(), m, (input, k) -> {
            Complex entry = tones.get(k / width).direction().get(input);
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
            Problem plain = Problem.of(model, List.of(data.withNoise(reading.noise())), algebra);
            Problem problem = plain.reweighted(theta).orElse(plain);
            double sigma = FAINT * problem.sigma(0);
            Sensitivity sensitivity = new Sensitivity(problem, problem.misfit(), theta, sigma);
            Arrays.setAll(errors, i -> sensitivity.std(i) / sigma / scenario.scales()[i]);
        } catch (InputException e) {
            Arrays.fill(errors, Double.POSITIVE_INFINITY);
        }
        return errors;
    }

    /** The criterion and each parameter's error, each as a function of what picks it from one scenario's errors. */
    private Errors figures(ToDoubleFunction<ToDoubleFunction<double[]>> mean) {
        return new Errors(
                mean.applyAsDouble(each -> Arrays.stream(each).reduce(0, Math::hypot)),
                IntStream.range(0, model.parameters().size())
                        .mapToObj(i -> mean.applyAsDouble(each -> each[i]))
                        .toList());
    }

    /** The geometric mean of the finite values; infinite unless they are the most. */
    private static double mean(int[] scenarios, IntToDoubleFunction value) {
        DoubleSummaryStatistics logs = Arrays.stream(scenarios)
                .mapToDouble(value)
                .map(Math::log)
                .filter(Double::isFinite)
                .summaryStatistics();
        return 2 * logs.getCount() > scenarios.length ? Math.exp(logs.getAverage()) : Double.POSITIVE_INFINITY;
    }
}
