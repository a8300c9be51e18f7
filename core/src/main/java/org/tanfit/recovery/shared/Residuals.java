package org.tanfit.recovery.shared;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.tanfit.lft.Evaluator;
import org.tanfit.lft.Probe;
import org.tanfit.linalg.Complex;
import org.tanfit.recovery.Problem;

/** The whitened differences between a fitted model and measured curves. */
public final class Residuals {
    private static final double TREND_SCORE = 4;
    private static final double TREND = 0.3;

    private final List<Complex[]> errors = new ArrayList<>();

    /** Those of the problem's model at {@code theta}. */
    public Residuals(Problem problem, List<Curve> curves, double[] theta) {
        Map<Integer, double[]> responses = new HashMap<>();
        double[] others = values(problem, curves, theta);
        int next = 0;
        for (Curve curve : curves) {
            Complex[] error = new Complex[curve.samples().size()];
            boolean table = isTable(curve);
            double[] fitted = table
                    ? responses.computeIfAbsent(
                            curve.set(), set -> values(problem.simulator(set).evaluator(), theta))
                    : others;
            for (int i = 0; i < error.length; i++) {
                Curve.Sample sample = curve.samples().get(i);
                int k = 2 * (table ? sample.row() : next++);
                error[i] = new Complex(fitted[k], fitted[k + 1])
                        .minus(sample.value())
                        .times(1 / sample.deviation());
            }
            errors.add(error);
        }
    }

    /** The problem has prepared its model for the rows of a table already, which for a large model is most of a fit. */
    private static boolean isTable(Curve curve) {
        return curve.samples().stream().allMatch(sample -> sample.row() >= 0);
    }

    /** The model's values along the curves that are not from tables. */
    private static double[] values(Problem problem, List<Curve> curves, double[] theta) {
        List<Probe> probes = curves.stream()
                .filter(curve -> !isTable(curve))
                .flatMap(curve -> curve.probes().stream())
                .toList();
        return probes.isEmpty()
                ? new double[0]
                : values(problem.model().prepare(probes, problem.algebra()).get(), theta);
    }

    private static double[] values(Evaluator model, double[] theta) {
        double[] fitted = new double[model.size()];
        model.evaluate(theta, fitted, null);
        return fitted;
    }

    /** The mean square of the real and imaginary parts along one curve. */
    public double meanSquare(int curve) {
        return Arrays.stream(errors.get(curve))
                        .mapToDouble(Residuals::square)
                        .average()
                        .orElse(0)
                / 2;
    }

    /** Whether neighbours clearly point the same way. For noise, the cosine between them has mean 0 and variance 1/2. */
    public boolean haveTrend() {
        double alike = 0;
        int pairs = 0;
        for (Complex[] error : errors) {
            for (int i = 1; i < error.length; i++) {
                double cosine = error[i].times(error[i - 1].conjugate()).re()
                        / Math.sqrt(square(error[i]) * square(error[i - 1]));
                alike += Double.isFinite(cosine) ? cosine : 0;
                pairs += Double.isFinite(cosine) ? 1 : 0;
            }
        }
        return alike > TREND * pairs && alike > TREND_SCORE * Math.sqrt(pairs / 2.0);
    }

    private static double square(Complex z) {
        return z.re() * z.re() + z.im() * z.im();
    }
}
