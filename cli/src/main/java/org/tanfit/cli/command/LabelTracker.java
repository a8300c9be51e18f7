package org.tanfit.cli.command;

import java.util.List;
import java.util.stream.IntStream;
import org.tanfit.analysis.Estimate;
import org.tanfit.analysis.Solution;
import org.tanfit.formats.results.ReportedResult;
import org.tanfit.lft.Model;
import org.tanfit.lft.Parameter;

/**
 * Keeps the labels of interchangeable parameters through a series of fits. Of solutions that the noise cannot tell
 * apart, it puts first the one nearest to the values seen last; at the beginning, to the parameters' starts.
 */
final class LabelTracker {
    /** Distances that differ by less than this share are equal, as those of exact twins differ by rounding. */
    private static final double TIE = 1e-3;

    /** A misfit above this share of the data marks a failed measurement. */
    private static final double FAILED = 0.25;

    private final List<Parameter> parameters;
    private final double[] last;
    private boolean seen;

    LabelTracker(Model model) {
        parameters = model.parameters();
        last = parameters.stream().mapToDouble(Parameter::start).toArray();
    }

    ReportedResult keep(ReportedResult findings) {
        double least =
                findings.solutions().stream().mapToDouble(this::distance).min().orElseThrow();
        Solution nearest = findings.solutions().stream()
                .filter(solution -> distance(solution) <= least * (1 + TIE))
                .min(LabelTracker::smallerFirst)
                .orElseThrow();
        remember(nearest, findings);
        return findings.leading(nearest);
    }

    /** A failed measurement must not mislabel the rest, so only values that the data fix count. */
    private void remember(Solution solution, ReportedResult findings) {
        if (seen && solution.relativeRms() > FAILED) {
            return;
        }
        seen = findings.complete();
        for (int i = 0; i < last.length; i++) {
            if (solution.estimates().get(i).kind() == Estimate.Kind.DETERMINED) {
                last[i] = solution.estimates().get(i).value();
            }
        }
    }

    private double distance(Solution solution) {
        double[] theta = solution.theta();
        double squares = 0;
        for (int i = 0; i < last.length; i++) {
            Parameter parameter = parameters.get(i);
            double step = parameter.isLogarithmic() && theta[i] / last[i] > 0
                    ? Math.log(theta[i] / last[i])
                    : (theta[i] - last[i]) / (parameter.max() - parameter.min());
            squares += step * step;
        }
        return squares;
    }

    /** By the first parameter that differs. */
    private static int smallerFirst(Solution a, Solution b) {
        double[] x = a.theta();
        double[] y = b.theta();
        return IntStream.range(0, x.length)
                .filter(i -> Math.abs(x[i] - y[i]) > TIE * Math.abs(x[i]))
                .map(i -> Double.compare(x[i], y[i]))
                .findFirst()
                .orElse(0);
    }
}
