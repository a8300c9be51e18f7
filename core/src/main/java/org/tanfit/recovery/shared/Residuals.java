package org.tanfit.recovery.shared;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.tanfit.lft.Evaluator;
import org.tanfit.linalg.Complex;
import org.tanfit.recovery.Problem;

/** The whitened differences between a fitted model and measured curves. */
public final class Residuals {
    private static final double TREND_SCORE = 4;
    private static final double TREND = 0.3;

    private final List<Complex[]> errors = new ArrayList<>();

    /** Those of the problem's model at {@code theta}. */
    public Residuals(Problem problem, List<Curve> curves, double[] theta) {
        Evaluator model = problem.model()
                .prepare(
                        curves.stream()
                                .flatMap(curve -> curve.probes().stream())
                                .toList(),
                        problem.algebra())
                .get();
        double[] fitted = new double[model.size()];
        model.evaluate(theta, fitted, null);
        int k = 0;
        for (Curve curve : curves) {
            Complex[] error = new Complex[curve.samples().size()];
            for (int i = 0; i < error.length; i++, k += 2) {
                Curve.Sample sample = curve.samples().get(i);
                error[i] = new Complex(fitted[k], fitted[k + 1])
                        .minus(sample.value())
                        .times(1 / sample.deviation());
            }
            errors.add(error);
        }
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
