package org.tanfit.solver.gradient.search;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.tanfit.lft.Parameter;
import org.tanfit.lft.shared.Phase;
import org.tanfit.lft.shared.Structured;
import org.tanfit.lft.shared.Terms;
import org.tanfit.linalg.Complex;
import org.tanfit.recovery.Problem;
import org.tanfit.recovery.residual.Blocks;
import org.tanfit.recovery.shared.Symmetries;

/**
 * The twins of a delay. If all frequencies are multiples of one step, as an FFT's are, delays that differ by a whole
 * period of that step give the same data. They are too many, and too far apart, to be left to the starts.
 */
final class DelayAliases {
    /** The step is looked for down to this fraction of the least gap between two frequencies. */
    private static final int FINEST_DIVISION = 128;

    /** In steps. A frequency that is further from a multiple turns the nearest alias by over two degrees. */
    private static final double OFF_GRID = 0.005;

    private final List<Parameter> parameters;
    private final List<Phase> phases;

    /** The period in a delay's angle at the highest frequency; infinite if the frequencies share no step. */
    private final double period;

    DelayAliases(Problem problem) {
        parameters = problem.parameters();
        Optional<Terms> terms = Structured.termsOf(problem.model()).filter(all -> !all.isRationalInS());
        double[] omega = terms.isEmpty()
                ? new double[0]
                : Blocks.of(problem).curves().stream()
                        .flatMap(curve -> curve.probes().stream())
                        .mapToDouble(probe -> Math.abs(probe.s().im()))
                        .filter(w -> w > 0)
                        .sorted()
                        .distinct()
                        .toArray();
        phases = omega.length == 0 ? List.of() : terms.orElseThrow().phases(new Complex(0, omega[omega.length - 1]));
        period =
                phases.isEmpty() ? Double.POSITIVE_INFINITY : 2 * Math.PI * omega[omega.length - 1] / commonStep(omega);
    }

    /** The largest step of which these rising frequencies are all multiples; 0 if there is none. */
    private static double commonStep(double[] omega) {
        double gap = IntStream.range(0, omega.length)
                .mapToDouble(k -> omega[k] - (k == 0 ? 0 : omega[k - 1]))
                .min()
                .orElseThrow();
        for (int division = 1; division <= FINEST_DIVISION; division++) {
            double step = gap / division;
            for (int k = 0; k < omega.length && step > 0; k++) {
                double multiple = Math.rint(omega[k] / step);
                // Each frequency refines the step, as the gap between two rounded ones has few digits.
                step = Math.abs(omega[k] / step - multiple) <= OFF_GRID ? omega[k] / multiple : 0;
            }
            if (step > 0) {
                return step;
            }
        }
        return 0;
    }

    /** The points within the bounds at which one delay is whole periods from this one's, to first order in its parameter. */
    List<double[]> of(double[] theta) {
        List<double[]> aliases = new ArrayList<>();
        for (Phase phase : Double.isFinite(period) ? phases : List.<Phase>of()) {
            ToDoubleFunction<double[]> angle = phase.angle();
            for (int i : phase.parameters()) {
                Parameter parameter = parameters.get(i);
                double range = angle.applyAsDouble(with(theta, i, parameter.max()))
                        - angle.applyAsDouble(with(theta, i, parameter.min()));
                double shift = Math.abs(period / range) * (parameter.max() - parameter.min());
                for (int sign : new int[] {-1, 1}) {
                    IntStream.rangeClosed(1, Symmetries.MOST_LISTED)
                            .mapToDouble(k -> theta[i] + sign * k * shift)
                            .takeWhile(value -> shift > 0 && value >= parameter.min() && value <= parameter.max())
                            .forEach(value -> aliases.add(with(theta, i, value)));
                }
            }
        }
        return aliases;
    }

    private static double[] with(double[] theta, int index, double value) {
        double[] point = theta.clone();
        point[index] = value;
        return point;
    }
}
